from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.defaultfilters import filesizeformat
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from registry.access import View, request_limit

Handler = Callable[[HttpRequest], HttpResponse]


def never_stale(get_response: Handler) -> Handler:
    """No cache may keep a green that has since turned red, or one person's page for another."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        patch_cache_control(response, private=True, no_cache=True)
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
