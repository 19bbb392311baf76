"""A file read into a series' box, where its author can check it before the study is run.

Nothing is stored. While a question is open, the file travels in the form.
"""

import base64
import binascii
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from assessment.studies.forms import StudyForm
from assessment.studies.series import SeriesField
from registry.tables import Question
from registry.tables.series import MAX_FILE_BYTES, read_series


@dataclass
class Upload:
    name: str  # of the field
    text: str  # for its box
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    question: Question | None = None
    answers: dict[str, str] = field(default_factory=dict)
    kept: str = ""


def uploads_to(form: StudyForm, files: Mapping[str, Any]) -> dict[str, Upload]:
    found = {}
    for name, series in form.fields.items():
        if isinstance(series, SeriesField) and (upload := _upload(form, name, series, files)):
            found[name] = upload
    return found


def _upload(
    form: StudyForm, name: str, series: SeriesField, files: Mapping[str, Any]
) -> Upload | None:
    upload, prefix = Upload(name, form[name].data or ""), f"{name}-answer-"
    if file := files.get(f"{name}-file"):
        content = file.read(MAX_FILE_BYTES + 1)  # enough for the reader to refuse a larger one
    elif (kept := form.data.get(f"{name}-kept")) and not form.data.get(f"{name}-forget"):
        keys = (key for key in form.data if key.startswith(prefix))
        upload.answers = {key.removeprefix(prefix): form.data[key] for key in keys}
        try:
            content = base64.b64decode(kept)
        except (binascii.Error, ValueError):
            content = b""
    else:
        return None

    try:
        _read(upload, series, content)
    except Question as question:
        upload.question, upload.kept = question, base64.b64encode(content).decode()
    except ValidationError as error:
        upload.errors = error.messages
    return upload


def _read(upload: Upload, series: SeriesField, content: bytes) -> None:
    read = read_series(
        io.BytesIO(content),
        series.columns,
        dates=series.dates,
        max_rows=series.max_rows,
        answers=upload.answers,
    )
    # Counted twice, test results would claim a certainty that they lack.
    if upload.text.strip() and upload.answers.get("typed") not in ("replace", "add"):
        raise Question(
            "typed",
            _("The box already holds values. What should happen to them?"),
            {
                "replace": _("Replace them with the file’s"),
                "add": _("Keep them, and add the file’s"),
            },
        )
    before = upload.text.strip() if upload.answers.get("typed") == "add" else ""
    rows = [
        {name: text if name in series.dates else float(text) for name, text in row.items()}
        for row in read.rows
    ]
    upload.text = f"{before}\n{series.prepare_value(rows)}".strip()
    upload.notes = [
        _("Rows read from the file: %d. Check them, and then run the study.") % len(rows),
        *(
            _("The file gives “%(column)s” in %(unit)s. Nothing is converted.")
            % {"column": column.label, "unit": read.units[column.name]}
            for column in series.columns
            if read.units.get(column.name)
        ),
        *read.notes,
    ]
