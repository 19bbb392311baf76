import csv
import io
import json
from pathlib import Path
from uuid import uuid4

from django.core.files.base import ContentFile
from PIL import ExifTags, Image
from pypdf import PdfReader, PdfWriter

from assessment import jobs
from inspections.attachments import attach
from inspections.documents import from_json
from inspections.entry import SurveyEntry
from inspections.filing import file_survey
from inspections.models import Doubt
from registry.models import Building

ROOT = Path(__file__).parent.parent
VALMIERA_CSV = ROOT / "examples" / "valmiera.csv"
VALMIERA_EXPECTED = json.loads((ROOT / "tests" / "data" / "valmiera.expected.json").read_text())
MARKUP = '=1+1 `${x}` <b>hall</b> #panic("x") $a_b$ {{7*7}} \\ Ēģ'

SLAB = {
    "name": "Slabs",
    "collapse_volume": 1,
    "permanent_load": 6.64,
    "variable_load": 7.5,
    "resistance": 26.58,
    "wear_percent": 0,
}


def valmiera_rows():
    return list(csv.DictReader(VALMIERA_CSV.read_text().splitlines()))


def with_betas(*betas):
    return [{"name": f"Type {i}", "weight": 1, "beta": beta} for i, beta in enumerate(betas)]


def finding(risk_factor, part="roof", description="Rot at the eaves"):
    return {"part": part, "risk_factor": risk_factor, "description": description}


def survey_values(**changes):
    return {
        "surveyed_on": "2018-10-31",
        "consequence_class": "CC2",
        "overturning": False,
        "mechanism": False,
        "system_change": False,
        "limit_state": False,
        **changes,
    }


def survey_post(action="file", revision=0, **changes):
    """The survey form as a browser sends it."""
    document = from_json(survey_values(**changes))
    post = {"action": action, "revision": revision}
    for table in ("findings", "elements"):
        for index, row in enumerate(document.pop(table)):
            post |= {f"{table}-{index}-{name}": value for name, value in row.items()}
    return post | document


def entry_for(building, inspector=None, *, follows=None, replaces=None, **changes):
    document = from_json(survey_values(**changes))
    return SurveyEntry(building, document, inspector=inspector, follows=follows, replaces=replaces)


def make_building(**changes):
    values = {"name": "Test hall", "address": "Parauga iela 1", "latitude": 57, "longitude": 25}
    return Building.objects.create(**values | changes)


def filed(building, inspector, *, calculate=True, **changes):
    survey, _ = file_survey(entry=entry_for(building, inspector, **changes), confirmed=Doubt.values)
    if calculate:
        jobs.run(survey.assessment.pk)
    survey.refresh_from_db()
    building.refresh_from_db()
    return survey


def corrected(survey, *, calculate=True, **changes):
    changes = {"replaces": survey, "correction_reason": "A slip of the pen", **changes}
    return filed(survey.building, survey.inspector, calculate=calculate, **changes)


def photo(form="JPEG", *, size=(600, 400)):
    """Red on the left and blue on the right, stored on its side, with a place in its metadata."""
    upright = Image.new("RGB", size, "blue")
    upright.paste("red", (0, 0, size[0] // 2, size[1]))
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (56.0, 57.0, 4.0), 27: b"secret-place"}
    file = io.BytesIO()
    metadata = {"exif": exif.tobytes(), "xmp": b"<x>secret-place</x>", "comment": "secret-place"}
    upright.rotate(90, expand=True).save(file, form, **metadata)
    return file.getvalue()


def blank_pdf(password=None):
    writer, file = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    if password:
        writer.encrypt(password)
    writer.write(file)
    return file.getvalue()


def uploaded(building, inspector, kind="photo", name="crack.jpg"):
    file = ContentFile(photo() if kind == "photo" else blank_pdf(), name)
    return attach(file=file, kind=kind, building=building, inspector=inspector, pk=uuid4())[0]


def pdf_images(content):
    return [item.image for page in PdfReader(io.BytesIO(content)).pages for item in page.images]


def pdf_text(content):
    pages = PdfReader(io.BytesIO(content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())
