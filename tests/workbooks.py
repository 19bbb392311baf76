"""Workbooks in each format, written by other libraries than those that read them."""

import io
from datetime import date
from typing import NamedTuple

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


class Percent(NamedTuple):
    fraction: float


class Failure(NamedTuple):
    text: str


class Merged(NamedTuple):
    value: object
    height: int = 1
    width: int = 1


class Hidden(list):
    """A row."""


def cells_of(rows):
    for y, row in enumerate(rows):
        yield from ((y, x, value) for x, value in enumerate(row) if value != "")


def xlsx(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        percent, day = (book.add_format({"num_format": code}) for code in ("0.0%", "dd.mm.yyyy"))
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for y, row in enumerate(rows):
                sheet.set_row(y, options={"hidden": isinstance(row, Hidden)})
            for y, x, value in cells_of(rows):
                match value:
                    case Merged(value, height, width):
                        sheet.merge_range(y, x, y + height - 1, x + width - 1, value)
                    case Percent(fraction):
                        sheet.write_number(y, x, fraction, percent)
                    case Failure(text):
                        sheet.write_formula(y, x, "=1/0", None, text)
                    case date():
                        sheet.write_datetime(y, x, value, day)
                    case str():
                        sheet.write_string(y, x, value)
                    case _:
                        sheet.write_number(y, x, value)
    return content.getvalue()


def xls(sheets):
    book, content = xlwt.Workbook(), io.BytesIO()
    percent, day = (xlwt.easyxf(num_format_str=code) for code in ("0%", "dd.mm.yyyy"))
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for y, row in enumerate(rows):
            sheet.row(y).hidden = isinstance(row, Hidden)
        for y, x, value in cells_of(rows):
            match value:
                case Merged(value, height, width):
                    sheet.write_merge(y, y + height - 1, x, x + width - 1, value)
                case Percent(fraction):
                    sheet.write(y, x, fraction, percent)
                case Failure(text):
                    sheet.row(y).set_cell_error(x, text)
                case date():
                    sheet.write(y, x, value, day)
                case _:
                    sheet.write(y, x, value)
    book.save(content)
    return content.getvalue()


def ods(sheets):
    book, content = OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        table = Table(name=name)
        book.spreadsheet.addElement(table)
        for values in rows:
            hiding = {"visibility": "collapse"} if isinstance(values, Hidden) else {}
            table.addElement(row := TableRow(**hiding))
            for value in values:
                row.addElement(ods_cell(value))
    book.write(content)
    return content.getvalue()


def ods_cell(value):
    match value:
        case Merged(value, height, width):
            cell = ods_cell(value)
            cell.setAttribute("numberrowsspanned", height)
            cell.setAttribute("numbercolumnsspanned", width)
            return cell
        case Percent(fraction):
            return TableCell(valuetype="percentage", value=fraction)
        case Failure(text):
            cell = TableCell(formula="of:=1/0", valuetype="float", value=0)
        case date():
            return TableCell(valuetype="date", datevalue=value.isoformat())
        case str(text):
            cell = TableCell(valuetype="string")
        case _:
            return TableCell(valuetype="float", value=value)
    cell.addElement(P(text=text))
    return cell


WRITERS = [xlsx, xls, ods]
