from django.urls import path

from . import views

urlpatterns = [
    path("sites/import/", views.bring_site, name="site-import"),
    path("sites/import/<uuid:pk>/", views.preview_site, name="site-import-preview"),
]
