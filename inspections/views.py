"""The pages on which an inspector writes a survey."""

from typing import IO
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST

from inspections import documents, drafts
from inspections.element_files import MAX_FILE_BYTES, read_element_file
from inspections.entry import Problem, SurveyEntry
from inspections.forms.tables import MAX_ELEMENTS, ElementFormSet
from inspections.models import Draft
from registry.access import SignedInRequest, role_required
from registry.models import Building, Role

MAIN_ELEMENT_FIELDS = (
    "name",
    "count",
    "collapse_volume",
    "permanent_load",
    "variable_load",
    "resistance",
    "unit",
    "wear_percent",
)


@require_POST
@role_required(Role.INSPECTOR)
def start_survey(request: SignedInRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building.objects.visible_to(request.user), pk=pk)
    return redirect(drafts.open_draft(building=building, inspector=request.user))


@require_http_methods(["GET", "HEAD", "POST"])
@role_required(Role.INSPECTOR)
def edit_draft(request: SignedInRequest, pk: UUID) -> HttpResponse:
    draft = get_object_or_404(Draft.objects.of(request.user), pk=pk)
    if request.method == "HEAD":
        return HttpResponse()  # the form asks before each post whether it will be let in
    if request.method == "GET":
        return redirect(draft.survey) if draft.survey else _form_page(request, draft)

    document = documents.from_post(request.POST)
    upload = request.FILES.get("element_file")
    upload_errors = []
    if upload:
        try:
            document["elements"] = _with_uploaded(request, document["elements"], upload)
        except ValidationError as error:
            upload_errors = error.messages
    elif request.POST.get("action") == "upload":
        upload_errors = [_("Choose a CSV file first.")]

    # A file that was chosen but not yet loaded is shown first, never filed unseen.
    filing = request.POST.get("action") == "file" and not upload
    revision = request.POST.get("revision", "")
    if filing:
        confirmed = request.POST.getlist("confirmed")
        saved = drafts.file_draft(
            draft=draft, document=document, revision=revision, confirmed=confirmed
        )
    else:
        saved = drafts.save_draft(draft=draft, document=document, revision=revision)

    if saved.survey:
        return redirect(saved.survey)
    if saved != draft:
        messages.warning(
            request,
            _(
                "Nothing was filed: that draft had been changed or filed elsewhere since this page "
                "was opened. What you typed here is in this new draft. Compare them in My surveys."
            ),
        )
        return redirect(saved)
    if filing or upload_errors:
        return _form_page(request, saved, validate=filing, upload_errors=upload_errors)
    if request.POST.get("action") == "import":
        return redirect(f"{saved.get_absolute_url()}elements/import/")
    if upload:
        return redirect(f"{saved.get_absolute_url()}?loaded#elements")
    messages.success(request, _("The draft is saved. You can return to it from My surveys."))
    return redirect(saved)


@require_http_methods(["GET", "HEAD", "POST"])
@role_required(Role.INSPECTOR)
def discard_draft(request: SignedInRequest, pk: UUID) -> HttpResponse:
    unfiled = Draft.objects.of(request.user).filter(survey=None)
    draft = get_object_or_404(unfiled, pk=pk)
    if request.method != "POST":
        return render(request, "inspections/discard.html", {"draft": draft})
    unfiled.filter(pk=pk).delete()
    messages.success(request, _("The draft was discarded."))
    return redirect(draft.building)


def _with_uploaded(
    request: SignedInRequest, typed: list[dict[str, str]], upload: IO[bytes]
) -> list[dict[str, str]]:
    """The file's rows, and those of the typed ones that the file has no row of that name for."""
    file = read_element_file(upload)
    names = {row.cells["name"].casefold() for row in file.rows} - {""}
    kept = [row for row in typed if row["name"].strip().casefold() not in names]
    if len(kept) + len(file.rows) > MAX_ELEMENTS:
        raise ValidationError(_("The table would have more than %d rows.") % MAX_ELEMENTS)

    loaded, replaced = len(file.rows), len(typed) - len(kept)
    report = (
        ngettext("%d element type was loaded.", "%d element types were loaded.", loaded) % loaded
    )
    if replaced:
        report += " " + _("Earlier rows of the same name were replaced: %d.") % replaced
    messages.success(request, report + " " + _("Check the table, then file the survey."))
    for note in file.notes:
        messages.warning(request, note)
    return kept + [row.cells for row in file.rows]


def _form_page(
    request: SignedInRequest,
    draft: Draft,
    *,
    validate: bool = False,
    upload_errors: list[str] | None = None,
) -> HttpResponse:
    entry = SurveyEntry(draft.building, draft.document, validate=validate)
    problems = entry.problems()
    problems += [Problem("", _("CSV file"), "element_file", text) for text in upload_errors or []]
    doubts, confirmed = entry.doubts(), request.POST.getlist("confirmed")
    problems += [
        Problem("", "", doubt, text) for doubt, text in doubts.items() if doubt not in confirmed
    ]
    is_just_loaded = "loaded" in request.GET
    if is_just_loaded:
        # Mark the file's bad values now, without scolding for the parts not yet filled in.
        entry.elements = ElementFormSet.holding(draft.document.get("elements", []))
    context = {
        "doubts": doubts,
        "confirmed": confirmed,
        "is_just_loaded": is_just_loaded,
        "draft": draft,
        "entry": entry,
        "problems": problems,
        "upload_errors": upload_errors,
        "max_file_bytes": MAX_FILE_BYTES,
        "main_fields": MAIN_ELEMENT_FIELDS,
    }
    return render(request, "inspections/draft.html", context)
