"""The base of every study's form and of the forms for its rows."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from django import forms
from django.utils.translation import gettext as _

from assessment.studies.basis import Basis, Row, element_named

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Values = dict[str, Any]


class RowForm(forms.Form):
    use_required_attribute = False
    note = ""
    # A field that is asked only while another has one of some values: {name: (other, *values)}.
    # If it is not asked, it has no key in the cleaned data.
    asked_if: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, (other, *values) in self.asked_if.items():
            marks = {"data-asked-if": self.add_prefix(other), "data-values": " ".join(values)}
            self.fields[name].widget.attrs |= marks

    def check(self, values: Values) -> None:
        """Add errors that concern several fields. It is called once each is valid by itself."""

    def clean(self) -> Values:
        for name in self.asked_if:
            if not self._is_asked(name):
                self._pass_over(name)
        if not self.errors:
            self.check(dict(self.cleaned_data))
        return self.cleaned_data

    def _is_asked(self, name: str) -> bool:
        if name not in self.asked_if:
            return True
        other, *values = self.asked_if[name]
        return (self[other].data or "") in values and self._is_asked(other)

    def _pass_over(self, name: str) -> None:
        self.errors.pop(name, None)
        value, bound = self.cleaned_data.pop(name, None), self[name]
        # A value that is dropped unseen would leave its author believing that it had counted.
        if bound.data not in bound.field.empty_values and value != bound.initial:
            other = self[self.asked_if[name][0]].label
            self.add_error(name, _("This is not used with that answer to “%s”.") % other)


class StudyForm(RowForm):
    # A heading to put above a field.
    headings: ClassVar[Mapping[str, "StrOrPromise"]] = {}

    def __init__(
        self,
        data: Mapping[str, Any] | None = None,
        *,
        basis: Basis,
        element: Row | None,
        initial: Values | None = None,
    ) -> None:
        self.basis, self.element = basis, element
        self.row_notes: dict[str, str] = {}  # for fixed rows, by their names
        super().__init__(data)
        self.prepare()
        for name, value in (initial or {}).items():
            if getattr(self.fields.get(name), "is_fixed", False):  # the survey may have changed
                rows = self.initial.get(name, [])
                value = [element_named(row["name"], value) or row for row in rows]
            self.initial[name] = value

    def prepare(self) -> None:
        """Fit `fields`, and the starting values in `initial`, to the `basis` and the `element`."""

    def parts(self) -> Iterator[tuple["StrOrPromise", forms.BoundField]]:
        return ((self.headings.get(field.name, ""), field) for field in self)
