from django.urls import path

from . import views

urlpatterns = [path("uploads/<uuid:pk>/progress/", views.progress, name="upload-progress")]
