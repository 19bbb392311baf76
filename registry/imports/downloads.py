"""Blank templates, and the rejected rows of an import."""

from collections.abc import Collection, Sequence
from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from registry.access import SignedInRequest
from registry.imports.kinds import FAULTY, kind_named
from registry.imports.views import own_import
from registry.tables.layout import REJECTION_HEADINGS
from registry.tables.writing import Rows, as_csv, as_xlsx

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_WORKBOOK_CELLS = 200_000  # a workbook is made in memory, so more go out as CSV


@require_safe
@login_required
def template(request: SignedInRequest, name: str, extension: str) -> HttpResponseBase:
    if name not in settings.IMPORT_KINDS or extension not in ("csv", "xlsx"):
        raise Http404
    columns = [column for column in kind_named(name).layout.columns if column.in_template]
    texts = [index for index, column in enumerate(columns) if column.is_text]
    return _download(f"{name}.{extension}", [column.caption for column in columns], [], texts)


@require_safe
@login_required
def rejected_rows(request: SignedInRequest, pk: UUID) -> HttpResponseBase:
    job, kind = own_import(request, pk)
    titles = job.outline.get("titles", [])
    # A file that was itself made of rejected rows has its old reasons replaced.
    stale = {at for at, title in enumerate(titles) if title in kind.layout.rejection_headings}

    def kept(cells: Sequence[str]) -> list[str]:
        return [cell for at, cell in enumerate(cells) if at not in stale]

    def reasons(remarks: list[list[str]]) -> str:
        errors = [(heading, message) for heading, message, is_error in remarks if is_error]
        return " ".join(": ".join(filter(None, error)) for error in errors)

    rows = (
        [str(report.number), reasons(report.remarks), *kept(report.written)]
        for report in job.reports.filter(has_errors=True).iterator()
    )
    headings = [*map(str, REJECTION_HEADINGS), *kept(titles)]
    if job.counts.get(FAULTY, 0) * len(headings) <= MAX_WORKBOOK_CELLS:
        return _download("rejected-rows.xlsx", headings, rows, range(len(headings)))
    padded = (row + [""] * (len(headings) - len(row)) for row in rows)
    return _download("rejected-rows.csv", headings, padded, ())


def _download(
    name: str, headings: list[str], rows: Rows, text_columns: Collection[int]
) -> HttpResponseBase:
    headers = {"Content-Disposition": str(content_disposition_header(True, name))}
    if name.endswith(".csv"):
        return StreamingHttpResponse(
            as_csv(headings, rows), content_type="text/csv; charset=utf-8", headers=headers
        )
    return HttpResponse(as_xlsx(headings, rows, text_columns=text_columns), XLSX, headers=headers)
