"""The pages on which a study is made, or made again with changes."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from assessment.models import Study
from assessment.studies.basis import calculated_surveys, has_loads
from assessment.studies.kind import Kind, Subject
from assessment.studies.kinds import all_kinds
from assessment.studies.proposed import ProposedStudy, may_study
from assessment.studies.running import NotInForce, start_study
from assessment.studies.uploads import uploads_to
from inspections.models import Survey
from portal.reports.elements import element_rows
from registry.access import SignedInRequest, role_required
from registry.models import Building, Role


@require_http_methods(["GET", "HEAD", "POST"])
@role_required(*Role)
def new_study(request: SignedInRequest, pk: int, name: str) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), pk=pk)
    if not (kind := all_kinds().get(name)):
        raise Http404
    survey, element = request.GET.get("survey", ""), request.GET.get("element")
    must_choose = element is None and kind.subject.takes_element
    surveys = calculated_surveys(building, request.user) if must_choose else []
    if surveys and may_study(kind, building, request.user):
        return _choice_of_element(request, kind, surveys[-1])
    try:
        proposed = ProposedStudy(
            kind,
            building,
            request.user,
            survey=int(survey[:18]) if element and survey.isdecimal() else None,
            element=element or "",
        )
    except ValidationError as error:
        return _refusal(request, kind, building, error)
    return _form_page(request, proposed)


@require_http_methods(["GET", "HEAD", "POST"])
@role_required(*Role)
def change_study(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study.objects.changeable_by(request.user), pk=pk)
    if request.method != "POST" and not study.is_in_force:
        messages.warning(request, str(NotInForce()))
        return redirect(study)
    try:
        proposed = ProposedStudy.in_place_of(study, request.user)
    except ValidationError as error:
        return _refusal(request, all_kinds()[study.kind], study.building, error)
    return _form_page(request, proposed)


def _form_page(request: SignedInRequest, proposed: ProposedStudy) -> HttpResponse:
    uploads = {}
    if request.method != "POST":
        form = proposed.form(initial=proposed.replaces.inputs if proposed.replaces else None)
    else:
        form = proposed.form(request.POST)
        if uploads := uploads_to(form, request.FILES):
            typed = {field.name: field.data for field in form}
            form = proposed.form(initial=typed | {name: u.text for name, u in uploads.items()})
        elif form.is_valid():
            try:
                return redirect(start_study(proposed.study(form))[0])
            except NotInForce as error:
                form.add_error(None, str(error))
    context = {
        "proposed": proposed,
        "kind": proposed.kind,
        "building": proposed.building,
        "form": form,
        "parts": [(heading, field, uploads.get(field.name)) for heading, field in form.parts()],
    }
    return render(request, "studies/form.html", context)


def _choice_of_element(request: SignedInRequest, kind: type[Kind], survey: Survey) -> HttpResponse:
    assessment, needs_loads = survey.assessment, kind.subject == Subject.LOADED_ELEMENT
    rows = element_rows(assessment.elements, survey.consequence_class, assessment.policy.rules)
    for row, given in zip(rows, assessment.inputs["elements"], strict=True):
        row["is_possible"] = has_loads(given) or not needs_loads
    context = {
        "kind": kind,
        "building": survey.building,
        "survey": survey,
        "rows": sorted(rows, key=lambda row: row["value"]),
        "is_optional": not needs_loads,
    }
    return render(request, "studies/element.html", context)


def _refusal(
    request: SignedInRequest, kind: type[Kind], building: Building, error: ValidationError
) -> HttpResponse:
    context = {"kind": kind, "building": building, "reasons": error.messages}
    return render(request, "studies/refusal.html", context)
