from collections.abc import Callable
from typing import Any

from django.contrib.auth import logout, user_logged_out
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.defaultfilters import filesizeformat
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from registry.access import View, request_limit

Handler = Callable[[HttpRequest], HttpResponse]

# The page sets this before it signs out, in case the request never arrives.
SIGNING_OUT_COOKIE = "signing_out"


def clear_device_on_sign_out(get_response: Handler) -> Handler:
    """Have the browser drop its drafts, photos and cached pages, however the person signs out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if SIGNING_OUT_COOKIE in request.COOKIES:
            logout(request)
        response = get_response(request)
        if getattr(request, "has_signed_out", False):
            response["Clear-Site-Data"] = '"storage"'
            response.delete_cookie(SIGNING_OUT_COOKIE)
        return response

    return middleware


@receiver(user_logged_out)
def _note_sign_out(request: Any, **kwargs: Any) -> None:
    request.has_signed_out = True


def never_stale(get_response: Handler) -> Handler:
    """No cache may keep a green that has since turned red, or a private page after sign-out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        add_never_cache_headers(response)
        return response

    return middleware


class RequestSizeLimit(MiddlewareMixin):
    """Django limits form fields, but would spool a file of any size to disk.

    It must come before the CSRF middleware, which reads the body.
    """

    def process_view(self, request: HttpRequest, view: View, *args: Any) -> HttpResponse | None:
        length = request.META.get("CONTENT_LENGTH") or ""
        limit = request_limit(request, view)
        if not length.isdecimal() or int(length) <= limit:
            return None
        detail = _("The request is larger than %s.") % filesizeformat(limit)
        if request.path.startswith("/api/") or not request.accepts("text/html"):
            return JsonResponse({"detail": detail}, status=413)
        return render(request, "400.html", {"detail": detail}, status=413)
