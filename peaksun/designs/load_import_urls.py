from django.urls import path

from .importing import views

urlpatterns = [
    path("load-sheet-template.csv", views.template, name="load-sheet-template"),
    path("projects/<int:pk>/loads/files/", views.leave_step, name="loads-files"),
    path("projects/<int:pk>/loads/import/<slug:kind>/", views.upload, name="loads-import"),
    path(
        "projects/<int:pk>/loads/import/<slug:kind>/<uuid:upload_pk>/",
        views.preview,
        name="loads-preview",
    ),
]
