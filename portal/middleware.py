from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.defaultfilters import filesizeformat
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _

Handler = Callable[[HttpRequest], HttpResponse]


def never_stale(get_response: Handler) -> Handler:
    """No cache may keep a green that has since turned red, or one person's page for another."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        patch_cache_control(response, private=True, no_cache=True)
        return response

    return middleware


def limit_request_size(get_response: Handler) -> Handler:
    """Django limits form fields, but would spool a file of any size to disk."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if not length.isdecimal() or int(length) <= settings.MAX_REQUEST_BYTES:
            return get_response(request)
        detail = _("The request is larger than %s.") % filesizeformat(settings.MAX_REQUEST_BYTES)
        if request.content_type == "application/json":
            return JsonResponse({"detail": detail}, status=413)
        return render(request, "400.html", {"detail": detail}, status=413)

    return middleware
