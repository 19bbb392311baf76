"""The PDF report of a survey. Everything reaches Typst as JSON data, never as markup."""

import json
import shutil
from dataclasses import asdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from django.conf import settings
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from assessment.history import HistoryEntry, history_of
from inspections.models import Attachment, Survey
from portal.reports.charts import beta_chart, history_chart
from portal.reports.content import SurveyContent, index_text
from portal.reports.fieldwork import FindingPart
from portal.reports.tables import Table
from registry.figures import decimal, moment

CHART_WIDTH = "720"
BARS_PER_CHART = 24  # an image cannot break across pages

Block = dict[str, Any]


def survey_report(survey: Survey) -> bytes:
    content = SurveyContent(survey)
    demo = _("Demo. This is not an official report.") if settings.DEMO else ""
    data = {
        "language": (get_language() or "en").split("-")[0],
        "title": _("Structural survey report"),
        "building": survey.building.name,
        "subtitle": _("%(address)s. Surveyed on %(day)s.")
        % {"address": survey.building.address, "day": date_format(survey.surveyed_on)},
        "footer": _("Building registry, survey %d") % survey.pk,
        "banner": f"{demo} {content.revision.stamp}".strip(),
        "blocks": [
            *_verdict(content),
            *_correction(content),
            *_stage_one(content),
            *_elements(content),
            *_systems(content),
            *_history(history_of(survey.building_id)),
            *_improvements(content),
            *_assumptions(content),
            *_files(content),
            *_filing(content),
        ],
    }
    photos = [photo for finding in content.fieldwork.findings for photo in finding.photos]
    return _typeset(data, photos)


def _typeset(data: dict[str, Any], photos: list[Attachment]) -> bytes:
    """Typst reads files only under one folder, and the photos' storage may not be a folder."""
    with TemporaryDirectory(prefix="report-") as name:
        root = Path(name)
        template = shutil.copy(settings.ASSETS_DIR / "templates" / "reports" / "survey.typ", root)
        shutil.copytree(settings.ASSETS_DIR / "static" / "lights", root / "lights")
        for photo in photos:
            with photo.medium.open() as file:
                (root / f"{photo.pk}.jpg").write_bytes(file.read())
        return typst.compile(
            Path(template),
            root=root,
            font_paths=_fonts(),
            ignore_system_fonts=True,
            sys_inputs={"report": json.dumps(data)},
        )


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def _block(kind: str, content: Any) -> Block:
    return {"kind": kind, "content": content}


def _verdict(content: SurveyContent) -> list[Block]:
    survey, building = content.survey, content.survey.building
    place = f"{decimal(building.latitude, 5)} N, {decimal(building.longitude, 5)} E"
    facts = [
        (_("Address"), building.address),
        (_("Cadastral designation"), building.cadastral_designation),
        (_("Place"), place + (" " + _("(approximate)")) * building.location_is_approximate),
        (_("Use"), str(building.get_use_display())),
        (_("Year built"), str(building.year_built or "")),
        (_("Consequence class"), str(survey.get_consequence_class_display())),
        (_("Owner"), str(building.owner or "")),
        (_("Note"), building.public_note),
    ]
    revision = content.revision
    return [
        _block("warning", revision.stamp and f"{revision.stamp} {revision.explanation}"),
        *(_block("verdict", asdict(verdict)) for verdict in content.verdicts),
        *(_block("warning", warning) for warning in content.warnings),
        _block("figures", content.figures),
        _block("note", _("These results support an engineer’s judgement. They do not replace it.")),
        _block("heading", _("The building")),
        _block("facts", [fact for fact in facts if fact[1]] + content.fieldwork.background),
    ]


def _correction(content: SurveyContent) -> list[Block]:
    if not content.survey.replaces:
        return []
    return [
        _block("heading", _("What this correction changed")),
        _block("lead", _("Reason: %s") % content.survey.correction_reason),
        _block("differences", [(_("What"), _("Before"), _("Now")), *content.revision.differences]),
    ]


def _stage_one(content: SurveyContent) -> list[Block]:
    fieldwork = content.fieldwork
    findings = list(map(_finding, fieldwork.findings))
    checks = [
        (str(label), _("Yes"), "red") if failed else (str(label), _("No"), "")
        for label, failed in content.survey.stop_checks
    ]
    return [
        _block("heading", _("Findings")),
        *(findings or [_block("text", _("No findings were recorded."))]),
        _block("heading", _("Loads and stop checks")),
        _block("facts", [*fieldwork.loads, *checks]),
        _block("heading", _("Conclusion and recommendations")),
        _block("facts", fieldwork.outcome),
    ]


def _finding(part: FindingPart) -> Block:
    caption = _("Finding %(finding)d, photo %(photo)d")
    photos = [
        (str(photo.pk), caption % {"finding": part.number, "photo": number})
        for number, photo in enumerate(part.photos, start=1)
    ]
    return _block("finding", vars(part) | {"photos": photos})


def _improvements(content: SurveyContent) -> list[Block]:
    return [
        block
        for title, text in content.fieldwork.improvements
        for block in (_block("heading", title), _block("text", text))
    ]


def _files(content: SurveyContent) -> list[Block]:
    facts = [
        (str(file.get_kind_display()), f"{file.name}\nSHA-256: {file.sha256}")
        for file in content.fieldwork.files
    ]
    if not facts:
        return []
    return [
        _block("heading", _("Attached files")),
        _block("lead", _("These can be downloaded from the survey’s page in the registry.")),
        _block("facts", facts),
    ]


def _elements(content: SurveyContent) -> list[Block]:
    if not content.rows:
        return []
    starts = range(0, len(content.rows), BARS_PER_CHART)
    groups = [content.rows[start : start + BARS_PER_CHART] for start in starts]
    blocks = [
        _block("heading", _("Elements")),
        _block("lead", content.notes["results"]),
        _block("table", asdict(content.results)),
        *(_block("chart", beta_chart(g, content.assessment, width=CHART_WIDTH)) for g in groups),
    ]
    if content.has_loads:
        blocks += [
            _block("heading", _("Check by FORM and SORM")),
            _block("lead", content.notes["checks"]),
            _block("table", asdict(content.checks)),
        ]
    return blocks


def _systems(content: SurveyContent) -> list[Block]:
    if not content.systems:
        return []
    blocks = [
        _block("heading", _("The building as a system")),
        _block("lead", content.notes["systems"]),
    ]
    for system in content.systems:
        blocks += [
            _block("subheading", system.title),
            _block("lead", system.summary),
            _block("chart", system.chart(CHART_WIDTH)),
            _block("table", asdict(system.table)),
        ]
    return blocks


def _history(history: list[HistoryEntry]) -> list[Block]:
    if not history:
        return []
    table = Table(
        headings=[_("Surveyed"), _("Class"), _("Light of the building"), "Λ", "Λ_GRI (%)"],
        rows=[
            [
                date_format(entry.assessment.survey.surveyed_on),
                entry.assessment.survey.consequence_class,
                str(entry.standing.light.label),
                index_text(entry.assessment),
                decimal(entry.lambda_gri, 1),
            ]
            for entry in history
        ],
        marks=[""] * len(history),
        text_columns=(0, 1, 2),
    )
    return [
        _block("heading", _("Λ and its history")),
        _block(
            "lead",
            _(
                "Λ is the reliability index of the whole structure, and Λ_GRI the share of it that "
                "is lost against a new building. The light can be worse than Λ alone would make "
                "it, because of a finding or one weak element."
            ),
        ),
        _block("table", asdict(table)),
        _block("chart", history_chart(history, width=CHART_WIDTH)),
    ]


def _assumptions(content: SurveyContent) -> list[Block]:
    blocks = [
        _block("heading", _("Assumptions")),
        _block("facts", content.fieldwork.study),
        _block("list", content.method_assumptions),
    ]
    if content.rows:
        blocks += [_block("heading", _("Input values")), _block("table", asdict(content.inputs))]
    if content.element_notes:
        blocks += [
            _block("heading", _("Notes on the elements")),
            _block("facts", content.element_notes),
        ]
    return blocks


def _filing(content: SurveyContent) -> list[Block]:
    made = (_("Report made on"), moment(timezone.now()))
    return [_block("heading", _("Who filed it")), _block("facts", [*content.filing, made])]
