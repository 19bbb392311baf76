"""A program's request as a survey entry. The browser's forms judge it, not a serializer."""

from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.request import Request

from inspections import documents
from inspections.entry import SurveyEntry
from inspections.forms.survey import WithdrawalForm
from inspections.models import Doubt, Survey
from registry.models import Building, Role, User


def inspector_from(request: Request) -> User:
    if not isinstance(request.user, User) or request.user.role != Role.INSPECTOR:
        raise exceptions.PermissionDenied(_("Only an inspector can do this."))
    return request.user


def building_from(pk: Any, inspector: User) -> Building:
    visible = Building.objects.visible_to(inspector)
    building = visible.filter(pk=pk).first() if type(pk) is int else None
    if building is None:
        raise exceptions.ValidationError({"building": [_("Give the id of a building.")]})
    return building


def valid_entry(body: Any, inspector: User) -> tuple[SurveyEntry, list[str]]:
    """The entry, and the doubts that its sender confirms."""
    if not isinstance(body, dict):
        raise exceptions.ValidationError({"body": [_("Must be a JSON object.")]})
    values = dict(body)
    confirmed = values.pop("confirmed", [])
    if not isinstance(confirmed, list) or any(item not in Doubt.values for item in confirmed):
        message = _("Must be a list of any of: %s.") % ", ".join(Doubt.values)
        raise exceptions.ValidationError({"confirmed": [message]})
    building = building_from(values.pop("building", None), inspector)
    follows, replaces = (
        _earlier(key, values.pop(key, None), building, inspector) for key in ("follows", "replaces")
    )
    if replaces and follows and follows != replaces.follows:
        message = _("A correction follows the same survey as the one that it replaces.")
        raise exceptions.ValidationError({"follows": [message]})
    try:
        document = documents.from_json(values)
    except DjangoValidationError as error:
        raise exceptions.ValidationError(error.message_dict) from error

    entry = SurveyEntry(building, document, inspector=inspector, follows=follows, replaces=replaces)
    errors: dict[str, Any] = {}
    for problem in entry.problems:
        errors.setdefault(problem.path, []).append(problem.message)
    if errors:
        raise exceptions.ValidationError(errors)
    return entry, confirmed


def withdrawal_reason(request: Request) -> str:
    reason = request.data.get("reason") if isinstance(request.data, dict) else None
    form = WithdrawalForm({"reason": reason if isinstance(reason, str) else None})
    if not form.is_valid():
        raise exceptions.ValidationError({"reason": list(map(str, form.errors["reason"]))})
    return str(form.cleaned_data["reason"])


def _earlier(key: str, pk: Any, building: Building, inspector: User) -> Survey | None:
    if pk is None:
        return None
    own = building.surveys.changeable_by(inspector)
    survey = own.filter(pk=pk).first() if type(pk) is int else None
    if survey is None:
        message = _("Give the id of one of your organisation’s surveys of this building.")
        raise exceptions.ValidationError({key: [message]})
    return survey
