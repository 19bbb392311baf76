import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from assessment.calculation import CalculationError, Result, calculate, inputs_from
from assessment.figures import index_figure
from assessment.policy import DEFAULT_RULES
from assessment.rating import light_of
from assessment.reasons import in_words
from inspections.element_doubts import doubts_about_table
from inspections.element_files import ElementFile, element_rows_of
from inspections.element_layout import ELEMENTS
from inspections.forms.tables import ElementFormSet
from inspections.models import Doubt
from portal.management.table_files import add_table_arguments, open_table
from portal.reports.elements import element_rows
from portal.reports.systems import SystemSection
from registry.figures import decimal
from registry.models import ConsequenceClass
from registry.tables.cells import formula_fault
from registry.tables.quantities import locate

COLUMNS = {
    "name": "Element type",
    "weight": "W",
    "beta": "β",
    "pf": "Pf",
    "form_beta": "FORM 1 y",
    "sorm_beta": "SORM 1 y",
    "form_beta_50": "FORM 50 y",
    "sorm_beta_50": "SORM 50 y",
}


class Command(BaseCommand):
    help = "Assess an element table (CSV, XLSX, XLS, ODS) by the default policy, with no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_table_arguments(parser, quantities=True)
        parser.add_argument(
            "--class",
            dest="consequence_class",
            type=str.upper,
            choices=ConsequenceClass.values,
            default="CC2",
            help="the consequence class; default CC2",
        )
        parser.add_argument("--json", dest="as_json", action="store_true", help="print JSON")

    def handle(self, *, file: Path, consequence_class: str, as_json: bool, **options: Any) -> None:
        inputs = inputs_from(self._read(file, options), consequence_class=consequence_class)
        try:
            result = calculate(inputs, DEFAULT_RULES)
        except CalculationError as error:
            raise CommandError(error) from error
        self.stdout.write((_json if as_json else _text)(result, consequence_class))

    def _read(self, path: Path, options: dict[str, Any]) -> Any:
        with open_table(path, ELEMENTS, options) as opened:
            file = ElementFile(element_rows_of(opened), opened.headings, opened.notes)
        for note in file.notes:
            self.stderr.write(note)

        table = ElementFormSet.holding([row.cells for row in file.rows])
        if not table.is_valid():
            problems = [
                locate(
                    row.number,
                    file.headings.get(column, column),
                    formula_fault(row.cells.get(column, "")) or message,
                )
                for row, form in zip(file.rows, table, strict=True)
                for column, messages in form.errors.items()
                for message in messages
            ]
            raise CommandError("\n".join([*problems, *table.non_form_errors()]))
        # Small wear needs no question here: reading the file has settled it.
        for doubt, question in doubts_about_table(table.cleaned_data).items():
            if doubt != Doubt.SMALL_WEAR:
                self.stderr.write(question)
        return table.cleaned_data


def _json(result: Result, consequence_class: str) -> str:
    content = {
        "class": consequence_class,
        "lambda": result.rating.index.value,
        "lambda_gri": result.rating.index.loss_percent,
        "light": light_of(result.rating.reasons),
        "reasons": in_words(result.rating.reasons),
        "elements": result.elements,
        "systems": result.systems,
    }
    return json.dumps(content, indent=2, allow_nan=False)


def _text(result: Result, consequence_class: str) -> str:
    index, limits = result.rating.index, DEFAULT_RULES["classes"][consequence_class]
    rows = element_rows(result.elements, consequence_class, DEFAULT_RULES)
    cells = [list(COLUMNS.values()), *([row[key] for key in COLUMNS] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    table = [
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])])
        for line in cells
    ]
    return "\n".join(
        [
            str(light_of(result.rating.reasons).label),
            *(f"  {sentence}" for sentence in in_words(result.rating.reasons)),
            "",
            f"Λ = {index_figure(index.value, limits)} "
            f"against a target of {limits['target']} for {consequence_class}",
            f"Λ_GRI = {decimal(index.loss_percent, 1)} % of reliability lost",
            *(f"{part.title}: {part.summary}" for part in map(SystemSection, result.systems)),
            "",
            *table,
            *(f"Check of {row['name']}: {row['check']}." for row in rows if row["flag"]),
        ]
    )
