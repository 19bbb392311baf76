"""The pages of an import: upload, columns, questions, progress, preview and result."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from registry.access import SignedInRequest, View, accepts_uploads, role_required
from registry.imports import columns, jobs, uploads
from registry.imports.forms import AnswerForm, ColumnsForm, ReadingForm, UploadForm
from registry.imports.kinds import FAULTY, Kind, kind_named, kind_of
from registry.models import Import

Status = Import.Status
ROWS_A_PAGE = 50
page_and_form = require_http_methods(["GET", "HEAD", "POST"])


def upload_view(name: str) -> View:
    """The first page for a kind. Its route may give a `target`."""
    kind_class = kind_named(name)

    @accepts_uploads(kind_class.layout.limits.file_bytes)
    @page_and_form
    @role_required(*kind_class.roles)
    def upload(request: SignedInRequest, target: object = "") -> HttpResponse:
        kind = kind_class(request.user, str(target))
        sent = (request.POST, request.FILES) if request.method == "POST" else ()
        form = UploadForm(*sent, layout=kind.layout)
        if form.is_valid():
            file = form.cleaned_data["file"]
            job = uploads.receive(file=file, kind=name, target=str(target), user=request.user)
            jobs.start(job)
            return redirect(job)
        earlier = request.user.imports.filter(kind=name, target=target).defer("preview", "outline")
        context = {"kind": kind, "name": name, "form": form, "earlier": earlier[:10]}
        return render(request, "imports/upload.html", context)

    return upload


def own_import(request: SignedInRequest, pk: UUID) -> tuple[Import, Kind]:
    job = get_object_or_404(request.user.imports, pk=pk)
    kind = kind_of(job)
    if request.user.role not in kind.roles:
        raise PermissionDenied
    return job, kind


@page_and_form
@login_required
def import_page(request: SignedInRequest, pk: UUID) -> HttpResponse:
    job, kind = own_import(request, pk)
    context: dict[str, Any] = {"job": job, "kind": kind}
    if "progress" in request.GET and not job.is_under_way:
        return HttpResponse(status=204)  # the script then reloads, and no message is used up unseen
    if job.status == Status.NEEDS_COLUMNS:
        return redirect("import-columns", pk)
    if job.status == Status.NEEDS_ANSWER and job.question:
        form = AnswerForm(request.POST or None, job=job)
        if form.is_valid():
            answers = job.answers | {job.question["key"]: form.cleaned_data["answer"]}
            return _go_on(request, job, Status.CHECKING, answers=answers)
        return render(request, "imports/question.html", context | {"form": form})
    if job.is_under_way:
        return render(request, "imports/progress.html", context)
    if job.status == Status.DONE and (farewell := kind.farewell(job)):
        level = messages.WARNING if job.counts.get(FAULTY) else messages.SUCCESS
        messages.add_message(request, level, farewell)
        return redirect(kind.leave_url)
    if job.status == Status.FAILED and not job.was_confirmed:
        return render(request, "imports/refused.html", context)
    return render(request, "imports/report.html", context | _report(request, job, kind))


@page_and_form
@login_required
def choose_columns(request: SignedInRequest, pk: UUID) -> HttpResponse:
    job, kind = own_import(request, pk)
    if job.is_under_way or job.was_confirmed or not job.outline:
        return redirect(job)
    rereads = "reread" in request.POST
    reading = ReadingForm(request.POST if rereads else None, job=job)
    form = ColumnsForm(None if rereads else request.POST or None, job=job, layout=kind.layout)
    # An answer about numbers was given for other cells than those that will now be read.
    if reading.is_valid():
        return _go_on(request, job, Status.CHECKING, answers=reading.answers(), columns=None)
    if form.is_valid():
        kept = {key: value for key, value in job.answers.items() if key in reading.fields}
        return _go_on(request, job, Status.CHECKING, answers=kept, columns=form.chosen())
    context = {"job": job, "kind": kind, "form": form, "reading": reading}
    return render(request, "imports/columns.html", context)


@require_POST
@login_required
def confirm(request: SignedInRequest, pk: UUID) -> HttpResponse:
    job, _kind = own_import(request, pk)
    if job.status != Status.CHECKED:
        return redirect(job)
    return _go_on(request, job, Status.IMPORTING, was_confirmed=True)


@require_POST
@login_required
def stop(request: SignedInRequest, pk: UUID) -> HttpResponse:
    job, _kind = own_import(request, pk)
    if job.is_under_way:
        with suppress(jobs.Overtaken):
            jobs.move(job, Status.FAILED, errors=[_("You stopped the work on this file.")])
    return redirect(job)


def _go_on(
    request: SignedInRequest, job: Import, status: Import.Status, **fields: Any
) -> HttpResponse:
    """Act on a form only if it came from the page that the import would show now."""
    if request.POST.get("revision") != str(job.revision):
        messages.warning(request, _("The import had changed in another tab. Check it again."))
        return redirect(job)
    with suppress(jobs.Overtaken):
        with transaction.atomic():
            jobs.move(job, status, language=translation.get_language(), **fields)
            if fields.get("columns"):
                columns.remember(job)
        jobs.start(job)
    return redirect(job)


def _report(request: SignedInRequest, job: Import, kind: Kind) -> dict[str, Any]:
    given = {name for row in job.preview for name, text in row["cells"].items() if text}
    shown = [column for column in kind.layout.columns if column.name in given]
    faulty = job.counts.get(FAULTY, 0)
    return {
        "counts": [
            (text, job.counts[key]) for key, text in kind.outcomes.items() if key in job.counts
        ],
        "faulty": faulty,
        "can_confirm": kind.keeps_faulty_rows or faulty < job.rows_total,
        "page": Paginator(job.reports.all(), ROWS_A_PAGE).get_page(request.GET.get("page")),
        "shown": shown,
        "preview": [
            row
            | {
                "label": kind.outcomes[row["outcome"]],
                "cells": [row["cells"].get(column.name, "") for column in shown],
            }
            for row in job.preview
        ],
    }
