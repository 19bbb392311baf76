"""What a browser needs to keep a draft open with no connection."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe


@require_safe
def offline_page(request: HttpRequest) -> HttpResponse:
    return render(request, "device/offline.html")


@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """A worker serves only the pages under its own address, so it cannot lie in /static/."""
    script = settings.ASSETS_DIR / "static" / "js" / "device" / "service-worker.js"
    return HttpResponse(script.read_bytes(), content_type="text/javascript")
