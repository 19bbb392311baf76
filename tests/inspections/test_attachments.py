import io
import struct
import zlib
from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from PIL import Image, ImageCms

from inspections import attachments
from inspections.drafts import open_draft
from inspections.models import Attachment
from inspections.photos import renditions
from tests.builders import (
    MARKUP,
    blank_pdf,
    entry_for,
    filed,
    finding,
    make_building,
    pdf_images,
    pdf_text,
    photo,
    survey_values,
    uploaded,
)


@pytest.fixture
def client(people, browser_of):
    return browser_of(people.inspector)


@pytest.fixture
def send(client, building):
    def post(content, kind="photo", name="IMG_1.bin", **more):
        body = {"kind": kind, "file": ContentFile(content, name), **more}
        return client.post(f"/buildings/{building.pk}/attachments/", body)

    return post


def saved(picture, form, **options):
    file = io.BytesIO()
    picture.save(file, form, **options)
    return file.getvalue()


def huge_png():
    """Its header alone claims 70 megapixels."""
    small = saved(Image.new("L", (1, 1)), "PNG")
    header = b"IHDR" + struct.pack(">II", 10_000, 7000) + small[24:29]
    return small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]


def test_a_cameras_largest_jpeg_is_taken():
    small = saved(Image.new("L", (8, 8)), "JPEG")
    at = small.index(b"\xff\xc0") + 5

    def claiming(width, height):  # a decoder fills in what is missing
        return io.BytesIO(small[:at] + struct.pack(">HH", height, width) + small[at + 4 :])

    assert Image.open(io.BytesIO(renditions(claiming(16_384, 12_288))["content"])).width == 4096
    with pytest.raises(ValidationError, match="more than 210 megapixels"):
        renditions(claiming(40_000, 40_000))


@pytest.mark.parametrize("form", ["JPEG", "PNG", "WEBP", "HEIF"])
def test_a_photo_is_served_upright_and_with_no_place(client, send, form):
    original = photo(form)
    assert b"secret-place" in original
    pk = send(original).json()["id"]
    for path, size in (("", (600, 400)), ("thumbnail/", (320, 213))):
        response = client.get(f"/attachments/{pk}/{path}")
        content = response.getvalue()
        served = Image.open(io.BytesIO(content))
        assert (response["Content-Type"], served.size) == ("image/jpeg", size)
        assert served.getpixel((5, 5)) == pytest.approx((255, 0, 0), abs=12)
        assert served.getpixel((size[0] - 5, 5)) == pytest.approx((0, 0, 255), abs=12)
        assert not served.getexif()
        assert b"secret-place" not in content
        assert "no-store" in response["Cache-Control"]


@pytest.mark.parametrize(
    ("content", "colour"),
    [
        (saved(Image.new("RGBA", (9, 9), (0, 0, 0, 0)), "PNG"), (255, 255, 255)),
        (saved(Image.new("I;16", (9, 9), 32896), "PNG"), (128, 128, 128)),
        (saved(Image.new("CMYK", (9, 9), (0, 255, 255, 0)), "JPEG"), (255, 0, 0)),
        (saved(Image.new("RGB", (9, 9), "red"), "JPEG", icc_profile=b"broken"), (255, 0, 0)),
        (
            saved(
                Image.new("RGB", (9, 9), "red"),
                "JPEG",
                icc_profile=ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes(),
            ),
            (255, 0, 0),
        ),
    ],
    ids=["transparent", "16 bits", "CMYK", "broken profile", "profile"],
)
def test_an_unusual_picture_keeps_its_look(content, colour):
    served = Image.open(io.BytesIO(renditions(io.BytesIO(content))["content"]))
    assert served.getpixel((4, 4)) == pytest.approx(colour, abs=4)


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("photo", b"<svg onload='alert(1)'/>", "not a JPEG, PNG, WebP or HEIC"),
        ("photo", blank_pdf(), "not a JPEG, PNG, WebP or HEIC"),
        ("photo", photo()[:-900], "damaged or incomplete"),
        ("photo", photo("HEIF")[:-200], "damaged or incomplete"),
        ("photo", huge_png(), "more than 65 megapixels"),
        ("photo", b"", "empty"),
        ("drawing", photo(), "not a PDF"),
        ("drawing", blank_pdf()[:150], "damaged"),
        ("lab_report", blank_pdf(password="x"), "password"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(send, kind, content, cause):
    response = send(content, kind)
    assert response.status_code == 400
    assert cause in response.json()["detail"]
    assert not Attachment.objects.exists()


def test_a_file_may_be_larger_than_other_requests_but_only_up_to_the_limit(send, client, building):
    assert send(photo() + bytes(30 * 2**20)).status_code == 200
    assert "larger than 50.0" in send(photo() + bytes(50 * 2**20)).json()["detail"]
    client.logout()
    assert send(photo() + bytes(30 * 2**20)).status_code == 413


def test_sending_again_stores_nothing_and_an_id_cannot_be_taken_over(send):
    pk = uuid4()
    assert [send(photo(), id=pk).status_code for _ in range(2)] == [200, 200]
    assert send(photo("PNG"), id=pk).status_code == 400
    assert Attachment.objects.count() == 1


def test_a_pdf_comes_back_unchanged_as_a_download(client, send):
    pk = send(blank_pdf(), "drawing", name='Plāns "A".html').json()["id"]
    response = client.get(f"/attachments/{pk}/")
    assert (response.getvalue(), response["Content-Type"]) == (blank_pdf(), "application/pdf")
    assert response["Content-Disposition"].startswith("attachment;")
    assert client.get(f"/attachments/{pk}/thumbnail/").status_code == 404


def test_a_survey_takes_only_its_authors_files_of_that_building_and_kind(building, people):
    strangers = [
        uuid4(),
        uploaded(building, people.other_inspector).pk,
        uploaded(make_building(name="Next door"), people.inspector).pk,
        uploaded(building, people.inspector, "drawing").pk,
        "no-id",
    ]
    for pk in strangers:
        entry = entry_for(building, people.inspector, findings=[finding("RF1") | {"photos": [pk]}])
        assert [problem.path for problem in entry.problems] == ["findings[0].photos"]


def test_photos_and_files_are_on_the_page_and_in_the_report(client, building, people):
    pictures = [uploaded(building, people.inspector, name=MARKUP) for _ in range(2)]
    drawing = uploaded(building, people.inspector, "drawing", name=f"{MARKUP}.pdf")
    found = finding("RF2") | {"photos": [picture.pk for picture in pictures]}
    survey = filed(building, people.inspector, findings=[found], drawings=[drawing.pk])
    page = client.get(survey.get_absolute_url()).text
    assert all(item.get_absolute_url() in page for item in (*pictures, drawing))
    assert "<b>hall" not in page
    report = client.get(f"/surveys/{survey.pk}/report.pdf").content
    assert (600, 400) in [image.size for image in pdf_images(report)]
    assert drawing.sha256 in pdf_text(report).replace(" ", "").replace("\u200b", "")


def test_a_program_uploads_files_and_reads_back(api_of, building, people):
    api = api_of(people.inspector)
    body = {"building": building.pk, "kind": "photo", "file": ContentFile(photo("HEIF"), "a.heic")}
    pk = api.post("/api/v1/attachments/", body, format="multipart").json()["id"]
    values = survey_values(building=building.pk, findings=[finding("RF2") | {"photos": [pk]}])
    assert api.post("/api/v1/surveys/", values).json()["findings"][0]["photos"] == [pk]
    content = api_of(people.agency).get(f"/api/v1/attachments/{pk}/content/", HTTP_ACCEPT="image/*")
    assert Image.open(io.BytesIO(content.getvalue())).size == (600, 400)


def test_only_old_files_that_nothing_needs_are_cleared_away(
    building, people, monkeypatch, django_capture_on_commit_callbacks
):
    enclosed, unused = (uploaded(building, people.inspector) for _ in range(2))
    filed(building, people.inspector, findings=[finding("RF1") | {"photos": [enclosed.pk]}])
    in_draft = uploaded(building, people.other_inspector)
    open_draft(building=building, inspector=people.other_inspector)
    attachments.clear_unused()
    assert Attachment.objects.count() == 3

    monkeypatch.setattr(attachments, "KEEP_UNUSED", timedelta(0))
    with django_capture_on_commit_callbacks(execute=True):
        attachments.clear_unused()
    assert set(Attachment.objects.all()) == {enclosed, in_draft}
    stored = [default_storage.exists(item.medium.name) for item in (enclosed, unused)]
    assert stored == [True, False]
