"""What the element table asks the server while an inspector types. None of it is stored."""

from uuid import UUID

from django import forms
from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from assessment.models import RatingPolicy
from assessment.preview import preview_table
from inspections import collapse_drawing, old_code
from inspections.documents import written_rows
from inspections.forms.element_helpers import OldCodeForm, WeightForm
from inspections.forms.quantities import for_cell
from inspections.models import Draft
from inspections.typical_weights import weight_warning
from portal.reports.preview import row_content, whole_content
from registry.access import SignedInRequest, role_required
from registry.figures import brief
from registry.models import Role


@require_POST
@role_required(Role.INSPECTOR)
def preview(request: SignedInRequest, pk: UUID) -> JsonResponse:
    draft = _own_draft(request, pk)
    rules, typed = RatingPolicy.current().rules, written_rows(request.POST, "elements")
    found = preview_table(
        draft,
        list(typed.values()),
        consequence_class=request.POST.get("consequence_class", ""),
        total_volume=request.POST.get("total_volume", ""),
        rules=rules,
    )
    # Of far too many rows, the formset reads only the first.
    rows = zip(typed, found.rows, strict=False)
    return JsonResponse(
        {
            "rows": {
                index: row_content(row, found.consequence_class, rules) for index, row in rows
            },
            "total_volume_error": " ".join(found.total_volume_errors),
            **whole_content(found, rules),
        }
    )


@require_POST
@role_required(Role.INSPECTOR)
def propose_weight(request: SignedInRequest, pk: UUID) -> JsonResponse:
    _own_draft(request, pk)
    form = WeightForm(request.POST)
    if not form.is_valid():
        return _refusal(form)
    frame, collapse, element = form.frame, form.collapse, form.cleaned_data["element"]
    height = collapse.top - collapse.bottom
    sides = [collapse.along * frame.units_along, collapse.across * frame.units_across, height]
    factors = sides if collapse.share == 1 else [collapse.share, *sides]
    values = {
        "collapse_volume": for_cell(collapse.volume),
        "total_volume": for_cell(frame.volume),
        "weight": for_cell(float(f"{collapse.weight:.3g}")),
        "role": collapse.role,
    }
    context = values | {
        "product": " × ".join(map(brief, factors)),
        "along": brief(collapse.along),
        "across": brief(collapse.across),
        "height": brief(height),
        "storey": brief(collapse.bottom + 1),
        "percent": brief(collapse.share * 100) if collapse.share < 1 else "",
        "warning": weight_warning(collapse.role, collapse.weight),
        "plan": collapse_drawing.plan(frame, collapse, element),
        "section": collapse_drawing.section(frame, collapse, element),
    }
    html = render_to_string("inspections/elements/weight_proposal.html", context)
    return JsonResponse({"errors": {}, "values": values, "html": html})


@require_POST
@role_required(Role.INSPECTOR)
def estimate(request: SignedInRequest, pk: UUID) -> JsonResponse:
    _own_draft(request, pk)
    form = OldCodeForm(request.POST)
    if not form.is_valid():
        return _refusal(form)
    values = {
        "resistance": for_cell(old_code.rounded_resistance(form.loads)),
        "estimated_from": old_code.write_loads(form.loads),
    }
    context = values | {"words": old_code.in_words(form.loads)}
    html = render_to_string("inspections/elements/estimate_proposal.html", context)
    return JsonResponse({"errors": {}, "values": values, "html": html})


def _own_draft(request: SignedInRequest, pk: UUID) -> Draft:
    return get_object_or_404(Draft.objects.of(request.user), pk=pk)


def _refusal(form: forms.Form) -> JsonResponse:
    """An unfinished helper is the usual case while typing, so it is no failed request."""
    return JsonResponse(
        {"errors": {name: " ".join(map(str, e)) for name, e in form.errors.items()}}
    )
