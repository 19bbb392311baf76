"""Which column of an element table a heading names, and which unknown ones must be asked about."""

import difflib
import re
from collections.abc import Collection, Mapping, Sequence

from django.utils.translation import gettext as _

from inspections.forms.elements import LOAD_FIELDS, ElementForm
from inspections.forms.tables import MAX_ELEMENTS
from registry.fields import NumberField
from registry.numbers import is_number
from registry.tables import Column, Layout, Limits, UnclearColumns
from registry.tables.layout import heading_key
from registry.tables.units import has_force, split_unit
from registry.text import fold
from reliability import DEFAULT_COV

MAX_FILE_BYTES = 10 * 1024 * 1024
FORCE_COLUMNS = ("permanent_load", "variable_load", "resistance")

# Beside each column's own name and its label on the form. None may mean a design value.
_OTHER_HEADINGS = {
    "name": (
        "element, elements, element name, structural element, nosaukums, konstruktīvais elements, "
        "konstrukcijas elements, elementa nosaukums, konstrukcijas nosaukums"
    ),
    "count": "skaits, elementu skaits, number of elements",
    "collapse_volume": "collapse vol, sabrukuma tilpums, sabrukuma apjoms",
    "permanent_load": "G, Gk, EGk, permanent load, dead load, pastāvīgā slodze, pašsvara slodze",
    "variable_load": (
        "Q, Qk, EQk, variable load, live load, imposed load, mainīgā slodze, lietderīgā slodze"
    ),
    "resistance": (
        "R₀, R, Rk, capacity, load capacity, bearing capacity, load-bearing capacity, nestspēja"
    ),
    "unit": "units, mērvienība, mērvienības, mērv",
    "wear_percent": "Δ, wear, wear pct, deterioration, nolietojums, fiziskais nolietojums",
    "weight": "W, ietekmes koeficients, svara koeficients",
    "cov_resistance": "V_R, cov_R",
    "cov_permanent": "V_G, cov_G",
    "cov_variable": "V_Q, cov_Q",
    "beta": "β, reliability index, drošuma indekss",
}
OTHER_HEADINGS = {name: headings.split(", ") for name, headings in _OTHER_HEADINGS.items()}
_LOOSE_HEADINGS = {
    "name": ["member", "component", "description", "konstrukcija", "elementi"],
    "count": ["qty", "quantity", "daudzums"],
}
_IDLE_WORDS = "characteristic initial units raksturiga sakotneja nosacitais"
_A_LOAD = re.compile(r"\b(loads?|slodzes?|snow|wind|sniegs|vejs|passvars|self weight)\b")
_A_SUM = re.compile(r"\b(total|sum|design|factor|type|kopej|summ|aprekin|koeficient|veids)")
NUMBER_COLUMNS = [
    name for name, field in ElementForm.base_fields.items() if isinstance(field, NumberField)
]


class ElementLayout(Layout):
    limits = Limits(MAX_FILE_BYTES, unpacked_bytes=50 * 1024 * 1024, rows=MAX_ELEMENTS)
    columns = [
        Column(
            name,
            field.label or name,
            OTHER_HEADINGS.get(name, []),
            _LOOSE_HEADINGS.get(name, []),
            unit="%" if name == "wear_percent" else "",
            is_text=name not in NUMBER_COLUMNS,
        )
        for name, field in ElementForm.base_fields.items()
    ]
    idle_words = frozenset(_IDLE_WORDS.split())
    # A hidden row may be a discarded variant or a filtered one, and either changes Λ.
    asks_about_hidden_rows = True

    def missing(self, present: Collection[str]) -> list[str]:
        needed = [
            "name",
            *([] if "weight" in present else ["collapse_volume"]),
            *([] if "beta" in present else LOAD_FIELDS),
        ]
        return [name for name in needed if name not in present]

    def takes_unit(self, name: str, unit: str) -> bool:
        if name in FORCE_COLUMNS:
            return has_force(unit)
        if name in ("wear_percent", "weight", *DEFAULT_COV):
            return unit == "%"
        return name != "beta" and (name == "count" or not has_force(unit))

    def check_unknown(self, unknown: Mapping[str, Sequence[str]], present: Collection[str]) -> None:
        for heading, values in unknown.items():
            if heading.startswith("["):
                continue
            if close := self._close_to(heading, present):
                raise UnclearColumns(
                    _("The column “%(heading)s” is not known. Is it “%(column)s”?")
                    % {"heading": heading, "column": close}
                )
            if any(map(is_number, values)) and self._may_change_beta(heading, present):
                raise UnclearColumns(
                    _(
                        "The column “%(heading)s” would be left out, but may hold a further load, "
                        "or another resistance or wear. Say whether it is to be used."
                    )
                    % {"heading": heading}
                )

    def _close_to(self, heading: str, present: Collection[str]) -> str:
        """Passing over a misspelt variation would silently put the default in its place."""
        text, unit = split_unit(heading)
        absent = {
            key: name
            for key, name in self.by_heading.items()
            if name not in present and (not unit or self.takes_unit(name, unit))
        }
        close = difflib.get_close_matches(heading_key(text), absent, n=1, cutoff=0.8)
        return absent[close[0]] if close else ""

    def _may_change_beta(self, heading: str, present: Collection[str]) -> bool:
        """Such as “Snow load”, or “Wear 2024” beside an older “Wear”."""
        words = fold(heading)
        if self.missing(present) or _A_SUM.search(words):
            return False
        first = words.partition(" ")[0]
        return bool(_A_LOAD.search(words)) or (
            len(first) > 3 and self.by_heading.get(first) in ("resistance", "wear_percent")
        )


ELEMENTS = ElementLayout()
