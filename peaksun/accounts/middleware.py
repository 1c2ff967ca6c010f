"""Requiring a sign-in for every page, and keeping pages out of caches."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers, patch_vary_headers

from . import interrupted


def is_htmx(request: HttpRequest) -> bool:
    """Whether htmx sent this request from a page that stays open."""
    return bool(getattr(request, "htmx", False))


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Django's middleware, except that what was typed into a form is not lost."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if is_htmx(request):
            # Leaving the page would lose what was typed. The page shows a notice instead.
            return HttpResponse(status=401)
        if request.method == "POST":
            packed = interrupted.pack(request)
            if packed:
                return interrupted.ask_to_sign_in(request, packed, status=401)
            # Many addresses that take a form cannot be opened, so lead back to the form's page.
            form_page = _referring_path(request)
            if form_page:
                return redirect_to_login(form_page)
        return super().handle_no_permission(request, view_func)


def _referring_path(request: HttpRequest) -> str | None:
    """The path of the page that sent this request, if that page is on this site."""
    referrer = request.headers.get("Referer", "")
    site = request.build_absolute_uri("/")
    return "/" + referrer.removeprefix(site) if referrer.startswith(site) else None


def page_defaults(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """No page is cached, so Back shows what is saved and nothing outlives signing out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if "Cache-Control" not in response:
            add_never_cache_headers(response)
        patch_vary_headers(response, ["HX-Request"])
        return response

    return middleware
