"""Reaching each page of an import, in any language."""

from registry.imports.jobs import SMALL_FILE_BYTES

HEADINGS = "name;address;lat;lon\n"
HALL = "Imported hall (invented);Parauga iela 1;56.95;24.11\n"
SWAPPED = "Swapped hall (invented);Parauga iela 2;24.11;56.95\n"


def each_import_page(page, draft_path):
    """Yield a name while each page is open. The page must be signed in as the draft's inspector."""

    def upload(text, path="/imports/buildings/"):
        page.goto(path)
        file = {"name": "list.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.locator("#id_file").set_input_files(file)
        submit()

    def submit():
        with page.expect_navigation():
            page.locator("main .actions button").click()

    page.goto("/imports/buildings/")
    yield "upload buildings"
    upload("A;B\nC;D\n")
    page.locator("main summary").click()
    yield "columns"
    submit()
    yield "columns with errors"
    upload("%PDF")
    yield "refused"
    upload(HEADINGS + HALL + SWAPPED)
    yield "preview of buildings"
    submit()
    yield "finished"

    # With its polling cut off, the page stays as it is when the work ends.
    page.context.route("**/*progress", lambda route: route.abort())
    upload(HEADINGS + HALL * (SMALL_FILE_BYTES // len(HALL) + 1))
    page.locator("#import-offline").wait_for()
    yield "progress"

    elements = f"{draft_path}elements/import/"
    page.goto(elements)
    page.context.unroute("**/*progress")  # any sooner, that page could reload and cancel this one
    yield "upload elements"
    upload("name;W;G;Q;R0;wear\nSlab;1;200;300;1,044;140\n", elements)
    yield "question"
    page.locator("main input[type=radio]").last.check()
    submit()
    yield "preview of elements"
