"""The file formats. Each turns a file into sheets of numbered rows of text."""

import io
import re
from typing import IO

from django.core.exceptions import ValidationError
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from registry.tables.encodings import decode, find_encoding
from registry.tables.formats import delimited, geojson, ods, xls, xlsx
from registry.tables.formats.archives import Archive
from registry.tables.formats.sheets import Sheet
from registry.tables.layout import Layout


def open_sheets(file: IO[bytes], layout: Layout, encoding: str) -> tuple[list[Sheet], str]:
    """The sheets, and the encoding if the file is text. Its content tells its format."""
    if file.seek(0, io.SEEK_END) > layout.limits.file_bytes:
        raise too_large(layout)
    file.seek(0)
    signature = file.read(4)
    if signature == b"\xd0\xcf\x11\xe0":
        return xls.sheets(file), ""
    if signature == b"PK\x03\x04":
        archive = Archive(file, layout.limits.unpacked_bytes)
        return (ods if ods.CONTENT in archive else xlsx).sheets(archive), ""
    if signature == b"%PDF":
        raise ValidationError(_("This is a PDF. Use the spreadsheet that it was made from."))

    encoding = find_encoding(file, encoding)
    start = next((text.lstrip() for text in decode(file, encoding) if text.strip()), "")
    if not start:
        raise ValidationError(_("The file is empty."))
    if re.match(r"<(\?xml|!doctype|html|table|meta|head)", start, re.IGNORECASE):
        raise ValidationError(
            _("This is a web page or XML. Open it in a spreadsheet and save it as XLSX or CSV.")
        )
    if re.match(r'\{\s*["}]|\[\s*[{\]]', start):
        if not layout.takes_geojson:
            raise ValidationError(_("This is JSON. Use a CSV, XLSX, XLS or ODS file."))
        return geojson.sheets(file, encoding), encoding
    return delimited.sheets(file, encoding), encoding


def too_large(layout: Layout) -> ValidationError:
    size = filesizeformat(layout.limits.file_bytes)
    return ValidationError(_("The file is larger than %(size)s.") % {"size": size})
