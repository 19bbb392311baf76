"""The catalogue is whole, and pages and reports use it, with Latvian numbers and dates."""

import ast
import re

import pytest

from assessment.models import Assessment
from scripts import translations
from tests.builders import ROOT, SLAB, filed, finding, pdf_text, valmiera_rows

PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%[sd%]|\{\w+\}")


@pytest.fixture(scope="module", params=translations.catalogue_paths(), ids=lambda p: p.parts[-3])
def catalogue(request):
    return request.param, translations.read(request.param)


@pytest.fixture
def latvian(browser_of, people):
    client = browser_of(people.inspector)
    client.post("/language/", {"language": "lv"})
    return client


def test_every_message_is_translated_and_compiled(catalogue):
    """If not, run `python -m scripts.translations`."""
    path, messages = catalogue
    in_code = translations.messages_in_code()
    assert {m.id for m in messages if m.id} == {m.id for m in in_code if m.id}
    assert translations.untranslated(messages) == []
    assert path.with_suffix(".mo").read_bytes() == translations.compiled(messages)


def test_translations_keep_their_placeholders(catalogue):
    for message in filter(lambda message: message.id, catalogue[1]):
        source = message.id[-1] if message.pluralizable else message.id
        for text in message.string if message.pluralizable else [message.string]:
            assert sorted(PLACEHOLDER.findall(text)) == sorted(PLACEHOLDER.findall(source)), text


def test_no_message_hides_in_an_f_string():
    paths = [path for name in translations.PACKAGES for path in (ROOT / name).rglob("*.py")]
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.JoinedStr):
                assert not re.search(r"\b(_|n?gettext)\(['\"]", ast.unparse(node)), path


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("lv-LV,lv;q=0.9", "Ēku reģistrs"),
        ("en-US", "Building registry"),
        ("de", "Building registry"),
    ],
)
def test_a_new_visitor_gets_their_browsers_language(client, db, header, words):
    assert f"– {words}</title>" in client.get("/", HTTP_ACCEPT_LANGUAGE=header).text


def test_the_page_and_the_report_have_latvian_words_numbers_and_dates(latvian, building, people):
    survey = filed(building, people.inspector, findings=[finding("RF2")], elements=valmiera_rows())
    page = latvian.get(survey.get_absolute_url()).text
    report = latvian.get(f"/surveys/{survey.pk}/report.pdf").content
    assert b"/Lang(lv)" in report.replace(b" ", b"")
    for text in (re.sub(r"<[^>]+>", " ", page), pdf_text(report)):
        for words in ("Sarkans: bīstama", "β = 1,21", "3,04", "19,9 %", "31.10.2018", "26,58"):
            assert words in text
        assert re.findall(r"(?<![\d.])\d+\.\d+(?![\d.])", text) == []
        assert re.findall(r"\b(?:The|and|is|for|with)\b", text) == []


def test_drawings_and_links_keep_their_decimal_points(latvian, building, people):
    survey = filed(building, people.inspector, elements=valmiera_rows())
    for url in (survey.get_absolute_url(), building.get_absolute_url()):
        attributes = re.findall(r' (?:[xy][12]?|width|height)="([^"]*)"', latvian.get(url).text)
        assert len(attributes) > 20
        assert [value for value in attributes if "," in value] == []


def test_a_workers_error_is_told_in_the_readers_language(latvian, building, people):
    survey = filed(building, people.inspector, elements=[SLAB], calculate=False)
    error = "The search for β did not converge: Slabs"
    Assessment.objects.update(status="failed", error=error)
    assert "β meklēšana nekonverģēja: Slabs." in latvian.get(survey.get_absolute_url()).text
