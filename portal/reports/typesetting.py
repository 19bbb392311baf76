"""Blocks in, a PDF out. Everything reaches Typst as JSON data, never as markup."""

import json
import shutil
from collections.abc import Iterable
from dataclasses import asdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from django.conf import settings
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from assessment.studies.blocks import Block
from inspections.models import Attachment
from registry.models import Building

CHART_WIDTH = "720"


def typeset(
    blocks: Iterable[Block],
    *,
    building: Building,
    title: str,
    subtitle: str,
    footer: str,
    stamp: str,
    photos: Iterable[Attachment] = (),
) -> bytes:
    demo = _("Demo. This is not an official report.") if settings.DEMO else ""
    data = {
        "language": (get_language() or "en").split("-")[0],
        "title": title,
        "building": building.name,
        "subtitle": subtitle,
        "footer": footer,
        "banner": f"{demo} {stamp}".strip(),
        "blocks": [block._asdict() for block in blocks],
    }
    # Typst reads files only under one folder, and the photos' storage may not be a folder.
    with TemporaryDirectory(prefix="report-") as name:
        root = Path(name)
        template = shutil.copy(settings.ASSETS_DIR / "templates" / "reports" / "report.typ", root)
        shutil.copytree(settings.ASSETS_DIR / "static" / "lights", root / "lights")
        for photo in photos:
            with photo.medium.open() as file:
                (root / f"{photo.pk}.jpg").write_bytes(file.read())
        return typst.compile(
            Path(template),
            root=root,
            font_paths=_fonts(),
            ignore_system_fonts=True,
            sys_inputs={"report": json.dumps(data, default=_plain)},
        )


def download(pdf: bytes, building: Building, suffix: str) -> HttpResponse:
    name = slugify(building.name)[:60] or "building"
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}-{suffix}.pdf")}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)


def _plain(content: Any) -> Any:
    if hasattr(content, "svg"):
        return content.svg(CHART_WIDTH)
    return asdict(content) if hasattr(content, "__dataclass_fields__") else str(content)


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)
