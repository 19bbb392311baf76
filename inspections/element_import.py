"""Element tables, as the import pages need them."""

from collections.abc import Iterator

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from inspections.drafts import add_elements
from inspections.element_files import element_rows_of
from inspections.element_layout import ELEMENTS, NUMBER_COLUMNS
from inspections.forms.tables import ElementFormSet
from inspections.models import Draft
from registry.figures import local
from registry.imports.kinds import FAULTY, Entry, Kind
from registry.models import Import, Role, User
from registry.numbers import is_number
from registry.tables import Table
from registry.tables.cells import formula_fault

READY = "ready"


class ElementImport(Kind):
    layout = ELEMENTS
    roles = (Role.INSPECTOR,)
    title = _("Load the element table")
    guide = "imports/guides/elements.html"
    confirm_label = _("Add to the draft")
    # Left out, a weak element would leave the building looking sound.
    keeps_faulty_rows = True
    faulty_advice = _("Rows with errors go into the draft as they are, for you to mend there.")
    outcomes = {READY: _("Ready"), FAULTY: _("To be mended")}

    def __init__(self, user: User, target: str) -> None:
        super().__init__(user, target)
        self.draft = get_object_or_404(Draft.objects.of(user).open(), pk=target)
        self.caption = self.draft.building.name
        self.upload_url = reverse("import-elements", args=[target])
        self.leave_url = f"{self.draft.get_absolute_url()}#stage-2"

    def read(self, table: Table) -> Iterator[list[Entry]]:
        entries = [Entry(row, row.cells, outcome=READY) for row in element_rows_of(table)]
        forms = ElementFormSet.holding([entry.values for entry in entries])
        for message in forms.non_form_errors():
            table.note(message)
        for entry, form in zip(entries, forms, strict=True):
            for column, messages in form.errors.items():
                fault = formula_fault(entry.values.get(column, ""))
                entry.refuse(column if column in form.fields else "", fault or " ".join(messages))
        yield entries

    def apply(self, entries: list[Entry], *, write: bool) -> None:
        if write:
            add_elements(draft=self.draft, rows=[entry.values for entry in entries])
            return
        typed = {
            row.get("name", "").strip().casefold()
            for row in self.draft.document.get("elements", [])
        }
        for entry in entries:
            if entry.values["name"].casefold() in typed - {""}:
                entry.warn("name", str(_("This replaces the draft’s row of the same name.")))

    def shown(self, entry: Entry) -> dict[str, str]:
        return {
            name: local(text) if name in NUMBER_COLUMNS and is_number(text) else text
            for name, text in entry.values.items()
        }

    def farewell(self, job: Import) -> str:
        loaded, faulty = job.rows_total, job.counts.get(FAULTY, 0)
        message = ngettext(
            "%(count)d element type was loaded.", "%(count)d element types were loaded.", loaded
        ) % {"count": loaded}
        if faulty:
            message += " " + ngettext(
                "%(count)d row has errors to mend before filing.",
                "%(count)d rows have errors to mend before filing.",
                faulty,
            ) % {"count": faulty}
        return message
