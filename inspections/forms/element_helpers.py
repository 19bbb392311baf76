"""What the element table's helpers ask. Nothing here is filed."""

import math
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from inspections.old_code import LOAD_NAMES, Loads
from registry.fields import NumberField
from registry.figures import brief
from reliability import OLD_LOAD_FACTORS, Collapse, Frame

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

CHOOSE = ("", _("Choose"))
FRAME_FIELDS = ("bays_along", "bays_across", "storeys", "units_along", "units_across")
ELEMENTS = {
    "corner_column": _("Corner column"),
    "edge_column": _("Edge column"),
    "inner_column": _("Inner column"),
    "slab": _("Slab"),
    "beam": _("Floor beam"),
    "stair": _("Flight of stairs"),
    "facade": _("Facade element"),
    "roof_truss": _("Roof truss"),
    "bracing": _("Bracing, shear wall or core"),
    "long_tie": _("Tie on the long side"),
    "short_tie": _("Tie on the short side"),
}
# The questions that are put only for some elements.
ASKED_FOR = {
    "storey": [element for element in ELEMENTS if element != "roof_truss"],
    "share": ["bracing", "long_tie", "short_tie"],
    "span": ["roof_truss"],
}


def _number(label: "StrOrPromise", low: float, high: float, **kwargs: Any) -> NumberField:
    kwargs.setdefault("required", True)
    limits = [MinValueValidator(low), MaxValueValidator(high)]
    return NumberField(label=label, validators=limits, **kwargs)


class WeightForm(forms.Form):
    bays_along = _number(_("Bays along"), 1, 200)
    bays_across = _number(_("Bays across"), 1, 200)
    storeys = _number(_("Storeys"), 0.1, 100)
    units_along = _number(_("Unit volumes along a bay"), 1, 20, initial=1)
    units_across = _number(_("Unit volumes across a bay"), 1, 20, initial=1)
    element = forms.ChoiceField(label=_("Element"), choices=[CHOOSE, *ELEMENTS.items()])
    storey = _number(_("Its storey, from 1 for the lowest"), 1, 100, initial=1)
    share = _number(_("Its share of the horizontal load"), 1, 100, unit="%")
    span = _number(_("Bays that it spans across"), 1, 200, initial=1)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, elements in ASKED_FOR.items():
            self.fields[name].widget.attrs["data-for"] = " ".join(elements)
            if self.is_bound and self["element"].data not in elements:
                del self.fields[name]

    def clean_storey(self) -> int:
        storey: float = self.cleaned_data["storey"]
        top = math.ceil(self.cleaned_data.get("storeys", storey))
        if not storey.is_integer() or storey > top:
            raise ValidationError(_("Must be a whole number from 1 to %(top)d.") % {"top": top})
        return int(storey)

    def clean_span(self) -> float:
        span: float = self.cleaned_data["span"]
        if span > self.cleaned_data.get("bays_across", span):
            raise ValidationError(_("The building has fewer bays across."))
        return span

    def clean_element(self) -> str:
        element: str = self.cleaned_data["element"]
        single = [self.cleaned_data.get(name) == 1 for name in ("bays_along", "bays_across")]
        if element == "inner_column" and any(single):
            raise ValidationError(_("A building that is one bay wide has no inner columns."))
        if element == "edge_column" and all(single):
            raise ValidationError(_("A building of one bay has only corner columns."))
        return element

    @property
    def frame(self) -> Frame:
        return Frame(**{name: self.cleaned_data[name] for name in FRAME_FIELDS})

    @property
    def collapse(self) -> Collapse:
        place = {name: self.cleaned_data[name] for name in ASKED_FOR if name in self.fields}
        if "share" in place:
            place["share"] /= 100
        return self.frame.collapse(self.cleaned_data["element"], **place)


class OldCodeForm(forms.Form):
    overload = forms.ChoiceField(
        label=_("Does the element show signs of overload, such as sag or cracks?"),
        choices=[CHOOSE, ("no", _("No")), ("yes", _("Yes"))],
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for kind, factor in OLD_LOAD_FACTORS.items():
            self.fields[kind] = _number(
                LOAD_NAMES[kind], 0, 10**9, required=False, unit=f"×\xa0{brief(factor)}"
            )

    def clean_overload(self) -> str:
        if self.cleaned_data["overload"] == "yes":
            raise ValidationError(
                _("Then the estimate does not hold. Find the resistance from drawings or tests.")
            )
        return "no"

    def clean(self) -> None:
        if not self.errors and not self.loads:
            raise ValidationError(_("Enter at least one load."))

    @property
    def loads(self) -> Loads:
        return {kind: load for kind in OLD_LOAD_FACTORS if (load := self.cleaned_data[kind])}
