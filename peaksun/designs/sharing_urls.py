from django.urls import path

from peaksun.catalog import browsing

from . import sharing_views

urlpatterns = [
    path("projects/<int:pk>/sharing/", sharing_views.sharing, name="project-sharing"),
    path(
        "projects/<int:pk>/sharing/<int:user_pk>/remove/",
        sharing_views.unshare,
        name="project-unshare",
    ),
    path("projects/<int:pk>/reassign/", sharing_views.reassign_project, name="project-reassign"),
    path("users/<int:user_pk>/projects/", sharing_views.reassign_all, name="user-projects"),
    path("catalog/", browsing.browse, name="catalog"),
    path("catalog/list/<slug:kind>/", browsing.browse, name="catalog-list"),
]
