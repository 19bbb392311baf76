"""Who may open a page, and how much they may send to it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from registry.models import Role, User

View = Callable[..., HttpResponseBase]


class SignedInRequest(HttpRequest):
    """For annotating views behind `role_required`."""

    user: User


def role_required(*roles: Role) -> Callable[[View], View]:
    """Send visitors to the sign-in page, and refuse people in other roles."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if request.user.role not in roles:
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return login_required(guarded)

    return decorate


def accepts_uploads(max_bytes: int) -> Callable[[View], View]:
    """Let a signed-in person send this view a file larger than a request may usually be."""

    def decorate(view: View) -> View:
        view.max_upload_bytes = max_bytes  # type: ignore[attr-defined]
        return view

    return decorate


def request_limit(request: HttpRequest, view: View) -> int:
    upload = getattr(view, "max_upload_bytes", 0)
    # A view checks a token before it reads the body, but the CSRF check reads it for anyone.
    is_vetted = upload and (request.user.is_authenticated or getattr(view, "csrf_exempt", False))
    allowed = upload if is_vetted else 0
    return int(settings.MAX_REQUEST_BYTES + allowed)
