from django.contrib.auth.views import LogoutView
from django.urls import path

from . import history_views, password_views, user_views, views

urlpatterns = [
    path("sign-in/", views.SignInView.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("setup/<slug:token>/", views.setup, name="setup"),
    path("password/", views.ChangePasswordView.as_view(), name="change-password"),
    path("password/forgotten/", password_views.forgotten, name="forgotten-password"),
    path("password/set/<slug:token>/", password_views.set_password, name="set-password"),
    path("signed-in/", views.signed_in, name="signed-in"),
    path("users/", user_views.user_list, name="users"),
    path("users/<int:user_pk>/link/", user_views.new_link, name="user-link"),
    path(
        "users/<int:user_pk>/deactivate/",
        user_views.set_active,
        {"is_active": False},
        name="user-deactivate",
    ),
    path(
        "users/<int:user_pk>/reactivate/",
        user_views.set_active,
        {"is_active": True},
        name="user-reactivate",
    ),
    path("users/<int:user_pk>/unlock/", user_views.unlock, name="user-unlock"),
    path("history/", history_views.history, name="history"),
]
