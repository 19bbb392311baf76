"""A survey that starts from an earlier one must account for each finding that was left open."""

from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from inspections.models import Change, Survey


def check_old_findings(findings: Any, earlier: Survey | None) -> list[str]:
    """Mark the rows of a cleaned formset that break the rule. Return what is wrong beyond them."""
    waiting = {finding.pk: finding for finding in earlier.open_findings} if earlier else {}
    for form in findings:
        values = form.cleaned_data
        if values.get("follows") is None:
            if values.get("change"):
                form.add_error("change", _("Only a finding of an earlier survey has this."))
        elif (old := waiting.pop(values["follows"], None)) is None:
            message = _("Must be an open finding of the earlier survey, named once.")
            form.add_error("follows", message)
        elif values.get("change") == "":
            form.add_error("change", _("Say whether it is repaired, unchanged or worse."))
        elif (
            values.get("change") != Change.REPAIRED
            and values.get("risk_factor", old.risk_factor) < old.risk_factor
        ):
            message = _(
                "It was %s, and is not repaired. If it is partly repaired, mark it as repaired "
                "and add what is left as a new finding."
            )
            form.add_error("risk_factor", message % old.risk_factor)
    return [
        _("Finding %(number)d of the survey of %(day)s (id %(id)d) is not accounted for.")
        % {"number": old.position + 1, "day": date_format(old.survey.surveyed_on), "id": old.pk}
        for old in waiting.values()
    ]
