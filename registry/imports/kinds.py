"""What a kind of table must supply to be imported. The IMPORT_KINDS setting lists the kinds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from django.conf import settings
from django.utils.module_loading import import_string

from registry.models import Import, Role, User
from registry.tables import Layout, Row, Table

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

FAULTY = "faulty"  # the outcome of a row with an error


class Remark(NamedTuple):
    column: str  # empty for the row as a whole
    message: str
    is_error: bool = True


@dataclass(slots=True)
class Entry:
    """A row, and what has been made of it."""

    row: Row
    values: dict[str, Any] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    outcome: str = ""

    def refuse(self, column: str, message: str) -> None:
        self.remarks.append(Remark(column, message))
        self.outcome = FAULTY

    def warn(self, column: str, message: str) -> None:
        self.remarks.append(Remark(column, message, is_error=False))


class Kind:
    layout: ClassVar[Layout]
    roles: ClassVar[Sequence[Role]]
    title: ClassVar["StrOrPromise"]
    guide: ClassVar[str]  # the template that says what the file should hold
    confirm_label: ClassVar["StrOrPromise"]
    faulty_advice: ClassVar["StrOrPromise"]
    keeps_faulty_rows: ClassVar[bool] = False
    outcomes: ClassVar[Mapping[str, "StrOrPromise"]]

    caption = ""
    upload_url: str
    leave_url: str

    def __init__(self, user: User, target: str) -> None:
        """Raise `Http404` if this person may not import into that target."""
        self.user = user

    def read(self, table: Table) -> Iterator[list[Entry]]:
        """The rows, judged on their own, in batches that are the same at every reading."""
        raise NotImplementedError

    def apply(self, entries: list[Entry], *, write: bool) -> None:
        """Give each entry its outcome, and store it if told to. It runs in a transaction."""
        raise NotImplementedError

    def shown(self, entry: Entry) -> dict[str, str]:
        """The entry as the preview shows it, by column name."""
        raise NotImplementedError

    def farewell(self, job: Import) -> str:
        """If there is one, a finished import goes on to `leave_url` with this message."""
        return ""


def kind_named(name: str) -> type[Kind]:
    kind: type[Kind] = import_string(settings.IMPORT_KINDS[name])
    return kind


def kind_of(job: Import) -> Kind:
    return kind_named(job.kind)(job.user, job.target)
