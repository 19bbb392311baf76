"""A table as a command's argument, with options that answer the reader's questions."""

import shlex
import shutil
import tempfile
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError

from registry.tables import Layout, Question, Table, UnclearColumns
from registry.tables.layout import heading_key

QUESTIONS = (
    "sheet",
    "encoding",
    "heading_row",
    "hidden_rows",
    "comma",
    "point",
    "small_percentages",
    "bare_rows",
)


def add_table_arguments(parser: ArgumentParser, *, quantities: bool = False) -> None:
    parser.add_argument("file", type=Path)
    group = parser.add_argument_group("for a file that can be read in several ways")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as windows-1251")
    group.add_argument("--heading-row", metavar="N", type=int, help="0 if there are no headings")
    group.add_argument("--hidden-rows", choices=["read", "skip"], help="those of a workbook")
    group.add_argument(
        "--column",
        metavar="HEADING=COLUMN",
        action="append",
        default=[],
        help="what a column holds; HEADING= passes over it; may be repeated",
    )
    if quantities:
        for name, mark in (("comma", ","), ("point", ".")):
            group.add_argument(
                f"--{name}", choices=["decimal", "thousands"], help=f"the mark in 1{mark}044"
            )
        group.add_argument(
            "--small-percentages",
            choices=["fractions", "percent"],
            help="whether a wear of 0.4 is 40 %% or 0.4 %%",
        )
        group.add_argument(
            "--bare-rows", choices=["titles", "elements"], help="rows that have only a name"
        )


@contextmanager
def open_table(path: Path, layout: Layout, options: dict[str, Any]) -> Iterator[Table]:
    """Whatever is wrong with the file, now or as it is read, becomes a `CommandError`."""
    answers = {key: str(options[key]) for key in QUESTIONS if options.get(key) is not None}
    try:
        with ExitStack() as files:
            table = Table(_open(path, files), layout, answers)
            table.assign(_chosen_columns(table, options["column"]))
            yield table
    except Question as asked:
        flag = "--" + asked.key.replace("_", "-")
        choices = [
            f"  {flag} {shlex.quote(value)}" + (f"  ({label})" if label != value else "")
            for value, label in asked.options.items()
        ]
        raise CommandError("\n".join([*asked.messages, "Answer with one of:", *choices])) from asked
    except UnclearColumns as error:
        advice = "Rename a column, or give --column 'HEADING=COLUMN' ('HEADING=' passes over it)."
        raise CommandError(" ".join([*error.messages, advice])) from error
    except ValidationError as error:
        raise CommandError("\n".join(error.messages)) from error


def _open(path: Path, files: ExitStack) -> IO[bytes]:
    try:
        file = files.enter_context(path.open("rb"))
        if file.seekable():
            return file
        # A pipe can be read only once.
        copy = files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(file, copy)
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from error
    return copy


def _chosen_columns(table: Table, given: list[str]) -> dict[str, str]:
    names = [column.name for column in table.layout.columns]
    titles = {heading_key(title): title for title in table.titles}
    chosen = {}
    for choice in given:
        heading, _, name = choice.rpartition("=")
        title = heading if heading in table.titles else titles.get(heading_key(heading))
        if not title:
            raise CommandError(f"--column {choice}: the headings are {', '.join(table.titles)}.")
        if name and name not in names:
            raise CommandError(f"--column {choice}: the columns are {', '.join(names)}.")
        chosen[title] = name
    return chosen
