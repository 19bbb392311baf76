from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from registry.models import Import
from registry.tables import Layout
from registry.tables.encodings import ENCODINGS
from registry.tables.formats import too_large


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), error_messages={"required": _("Choose a file.")})

    def __init__(self, *args: Any, layout: Layout, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.layout = layout

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > self.layout.limits.file_bytes:
            raise too_large(self.layout)
        return file


class AnswerForm(forms.Form):
    # Nothing is chosen beforehand: a default would be a guess.
    answer = forms.ChoiceField(
        label=_("Your answer"),
        widget=forms.RadioSelect,
        error_messages={"required": _("Choose one of the answers.")},
    )

    def __init__(self, *args: Any, job: Import, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["answer"]
        field.choices = (job.question or {}).get("options", [])


class ColumnsForm(forms.Form):
    """A choice for each of the file's columns."""

    def __init__(self, *args: Any, job: Import, layout: Layout, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.layout = layout
        self.labels = {column.name: column.caption for column in layout.columns}
        self.columns = {f"column_{column['index']}": column for column in job.outline["columns"]}
        for key, column in self.columns.items():
            self.fields[key] = forms.ChoiceField(
                label=column["title"],
                choices=[("", _("Not used")), *self.labels.items()],
                initial=column["name"],
                required=False,
            )

    def rows(self) -> list[tuple[forms.BoundField, list[str]]]:
        return [(self[key], column["examples"]) for key, column in self.columns.items()]

    def chosen(self) -> dict[str, str]:
        return {column["title"]: self.cleaned_data[key] for key, column in self.columns.items()}

    def clean(self) -> None:
        present = set()
        for key, name in list(self.cleaned_data.items()):
            if name and name in present:
                self.add_error(key, _("An earlier column holds this already. Keep one of them."))
            present.add(name)
        for name in self.layout.missing(present):
            message = _("Choose the column that holds “%(label)s”.")
            self.add_error(None, message % {"label": self.labels[name]})


class ReadingForm(forms.Form):
    """Where the table is, and how its letters are stored, for when the reader got it wrong."""

    def __init__(self, *args: Any, job: Import, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = job.answers
        automatic = ("", _("Find it automatically"))
        if len(sheets := job.outline["sheets"]) > 1:
            choices = [automatic, *((name, name) for name in sheets)]
            self.fields["sheet"] = forms.ChoiceField(
                label=_("Sheet"), choices=choices, required=False
            )
        if job.outline["encoding"]:
            self.fields["encoding"] = forms.ChoiceField(
                label=_("Encoding"), choices=[automatic, *ENCODINGS.items()], required=False
            )
        self.fields["heading_row"] = forms.IntegerField(
            label=_("Row of the headings"),
            help_text=_("Enter 0 if there are none. Leave it empty to have them found."),
            min_value=0,
            max_value=1000,
            required=False,
        )

    def answers(self) -> dict[str, str]:
        return {
            key: str(value) for key, value in self.cleaned_data.items() if value not in ("", None)
        }
