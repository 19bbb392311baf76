"""Studies without a database, on the invented school or on rows of a test's own."""

import json
import re
from functools import cache

from django.utils import translation

from assessment.calculation import calculate, inputs_from
from assessment.models import Study
from assessment.policy import DEFAULT_RULES
from assessment.studies import programs, running
from assessment.studies.basis import element_named
from assessment.studies.kinds import all_kinds, kind_of
from assessment.studies.proposed import ProposedStudy
from inspections.forms.elements import ElementForm
from tests.builders import ROOT, filed

SCHOOL = json.loads((ROOT / "examples" / "school.json").read_text())["surveys"]
TEXT_FIELDS = ("unit", "role", "knowledge_level", "falls_with", "estimated_from")


def example(kind):
    return json.loads((ROOT / "examples" / "studies" / f"{kind}.json").read_text())


def file_the_school(building, inspector):
    building.year_built = 1975
    building.save()
    return [filed(building, inspector, **survey) for survey in SCHOOL][-1]


def study_of(building, author, kind, inputs, *, calculate=True, **subject):
    proposed = ProposedStudy(all_kinds()[kind], building, author, **subject)
    study, _ = running.start_study(proposed.study(programs.bound_form(proposed.form, inputs)))
    if calculate:
        running.run(study.pk)
    return Study.objects.get(pk=study.pk)


@cache
def _calculated(rows, consequence_class):
    blank = dict.fromkeys(ElementForm.base_fields) | dict.fromkeys(TEXT_FIELDS, "")
    inputs = inputs_from(
        [blank | row for row in json.loads(rows)], consequence_class=consequence_class
    )
    return inputs["elements"], calculate(inputs, DEFAULT_RULES)


def calculated_rows(rows, consequence_class="CC2"):
    given, result = _calculated(json.dumps(rows), consequence_class)
    return [
        row | {key: found[key] for key in ("weight", "beta", "beta_bound")}
        for row, found in zip(given, result.elements, strict=True)
    ]


def basis(rows=None, *, earlier=None, **changes):
    """The school's, or that of `rows` as a survey gives them. `earlier` is {date: rows}."""
    if rows is None:
        rows, earlier = SCHOOL[1]["elements"], {SCHOOL[0]["surveyed_on"]: SCHOOL[0]["elements"]}
    consequence_class = changes.get("consequence_class") or "CC2"
    reasons = _calculated(json.dumps(rows), consequence_class)[1].rating.reasons if rows else []
    return {
        "today": "2026-01-15",
        "consequence_class": "CC2",
        "rules": DEFAULT_RULES,
        "year_built": 1975,
        "building_light": reasons[0]["light"] if reasons else "grey",
        "building_reasons": reasons,
        "surveyed_on": "2025-09-18" if rows else "",
        "elements": calculated_rows(rows, consequence_class) if rows else [],
        "history": [
            {"surveyed_on": day, "elements": calculated_rows(old)}
            for day, old in (earlier or {}).items()
        ],
    } | changes


def _form(kind, inputs, element, on):
    row = element_named(element, on["elements"])
    assert bool(row) == bool(element)
    form_class = all_kinds()[kind].form
    return programs.bound_form(lambda data=None: form_class(data, basis=on, element=row), inputs)


def errors(kind, inputs, *, element="", on=None):
    return programs.errors_of(_form(kind, inputs, element, on or basis()))


def studied(kind, inputs, *, element="", on=None):
    """A calculated study, which has been worded and drawn in both languages without a fault."""
    on = on or basis()
    form = _form(kind, inputs, element, on)
    assert programs.errors_of(form) == {}
    study = Study(kind=kind, element=element, basis=on)
    study.inputs = json.loads(json.dumps(form.cleaned_data))
    running.calculate(study)
    for language in ("lv", "en-gb"):
        with translation.override(language):
            assert verdict(study)
            drawn = [part.content.svg() for part in kind_of(study).blocks() if part.kind == "chart"]
            assert not re.search(r"\b(nan|inf)\b", " ".join([*drawn, verdict(study)]))
            assert not study.proposal or kind_of(study).origin()
    return study


def studied_example(kind, **changes):
    body = example(kind)
    return studied(kind, body["inputs"] | changes, element=body.get("element", ""))


def verdict(study):
    return " ".join(kind_of(study).verdict())
