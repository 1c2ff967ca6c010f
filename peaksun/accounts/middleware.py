from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers, patch_vary_headers

from . import interrupted


def is_htmx(request: HttpRequest) -> bool:
    return bool(getattr(request, "htmx", False))


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if is_htmx(request):
            # Leaving the page would lose what was typed. The page shows a notice instead.
            return HttpResponse(status=401)
        if request.method != "POST":
            return super().handle_no_permission(request, view_func)
        if packed := interrupted.pack(request):
            return interrupted.ask_to_sign_in(request, packed, status=401)
        # Many addresses that take a form cannot be opened as a page, so signing in leads back to
        # the form's page.
        referrer, here = request.headers.get("Referer", ""), request.build_absolute_uri("/")
        back = "/" + referrer.removeprefix(here) if referrer.startswith(here) else None
        return redirect_to_login(back) if back else super().handle_no_permission(request, view_func)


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
