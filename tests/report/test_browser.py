"""The pages in a real browser, opened as local files."""

import hashlib
import io

import pdfplumber
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from oeb_tariffs.diff import diff
from oeb_tariffs.diff.page import diff_html
from oeb_tariffs.model import Confirmation, Finding, Source
from oeb_tariffs.report import report_html
from small_tariffs import charge, home, tariff
from support import bundled, shared

HOSTILE = '</template></script>"><img src=x onerror="document.title=1"><b id="planted">'
FIRST_BLOCK = '[data-id="egd/rate-1/delivery/block-1"]'


def darkest(locator):
    return Image.open(io.BytesIO(locator.screenshot())).convert("L").getextrema()[0]


def test_choosing_a_figure_shows_it_boxed_on_its_page_with_the_arithmetic(cli, opened):
    filing = shared("filings/pdf/EB-2012-0352.pdf")
    html = cli("report", filing).out
    assert len(html.encode()) < 4_000_000
    page = opened(html)
    page.click(FIRST_BLOCK)
    assert "7.0977 + 1.0951 = 8.1928" in page.inner_text("#evidence")
    box = page.locator("#evidence rect.here").first
    x, y, width, height = (float(box.get_attribute(name)) for name in ("x", "y", "width", "height"))
    number = int(page.locator("#evidence use").first.get_attribute("href").removeprefix("#page-"))
    with pdfplumber.open(filing, pages=[number]) as pdf:
        assert pdf.pages[0].within_bbox((x, y, x + width, y + height)).extract_text().startswith("8.1928")


def test_the_box_lies_on_the_ink_at_any_zoom(opened, tmp_path):
    path = tmp_path / "blot.pdf"
    canvas = Canvas(str(path), pagesize=(600, 800))
    canvas.drawString(50, 500, "A label, and far to its right a blot")
    canvas.rect(400, 495, 40, 10, fill=True)
    canvas.save()
    boxes = {"delivery": (400, 295, 440, 305), "storage": (300, 295, 340, 305)}
    made = tariff(home(*(charge(name, "1", source=Source(page=1, box=box)) for name, box in boxes.items())))
    made.document.format, made.document.sha256 = "pdf", hashlib.sha256(path.read_bytes()).hexdigest()
    page = opened(report_html(made, path))
    page.click('[data-id$="storage"]')
    assert darkest(page.locator("rect.here")) > 100
    page.click('[data-id$="delivery"]')
    assert darkest(page.locator("rect.here")) < 60
    before = page.locator("rect.here").bounding_box()["width"]
    page.click(".strip")
    assert page.locator("rect.here").bounding_box()["width"] > before
    assert darkest(page.locator("rect.here")) < 60


def test_a_text_filing_shows_its_lines(opened):
    page = opened(report_html(bundled("EB-2012-0352"), shared("filings/EB-2012-0352.txt")))
    page.click(FIRST_BLOCK)
    line = page.locator("#evidence li.source").first
    assert (line.get_attribute("value"), line.locator("mark").inner_text()) == ("2732", "8.1928")


def test_the_keyboard_reaches_the_evidence_and_comes_back(opened):
    page = opened(report_html(bundled("EB-2012-0352")))

    def after(key):
        page.keyboard.press(key)
        return page.evaluate("document.activeElement.dataset.id || document.activeElement.id")

    page.focus('[data-id="egd/rate-135/delivery/months-12-3/block-1"]')
    assert after("ArrowRight") == "egd/rate-135/delivery/months-4-11/block-1"
    assert after("ArrowDown") == "egd/rate-135/delivery/months-4-11/block-2"
    assert "1.2899" in page.inner_text("#shown .value")
    assert after("Enter") == "evidence"
    assert after("Escape") == "egd/rate-135/delivery/months-4-11/block-2"
    assert after("Escape") == "egd/rate-135/delivery/months-4-11/block-2"
    assert page.inner_text("#shown") == ""
    assert after("Tab").startswith("egd/rate-135/seasonal")


def test_a_filings_text_cannot_become_markup(opened):
    source = Source(line=1, label=HOSTILE)
    agreed = Confirmation(check=HOSTILE, detail=HOSTILE, source=source)
    odd = charge(
        "other", "1", name=HOSTILE, note=HOSTILE, inferred=HOSTILE, source=source, confirmed_by=[agreed]
    )
    made = tariff(home(odd, title=HOSTILE), docket=HOSTILE, utility=HOSTILE, missing=[HOSTILE])
    made.findings = [
        Finding(check="x", severity="warning", message=HOSTILE, found=HOSTILE, found_source=source)
    ]
    page = opened(report_html(made))
    for button in page.locator("main [data-evidence]").all():
        button.click()
        assert HOSTILE in page.inner_text("#shown")
        assert page.locator("img, #planted").count() == 0
    assert opened(diff_html(diff(tariff(home()), made))).locator("img, #planted").count() == 0


def test_on_a_phone_the_evidence_leaves_the_figure_in_view(opened):
    page = opened(report_html(bundled("EB-2026-0221")), width=375)
    page.click(FIRST_BLOCK)
    figure, panel = page.locator(FIRST_BLOCK).bounding_box(), page.locator("#evidence").bounding_box()
    assert 0 <= figure["y"] < figure["y"] + figure["height"] <= panel["y"] < 800
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_the_diff_page_fits_a_phone(opened):
    page = opened(diff_html(diff(bundled("EB-2005-0001"), bundled("EB-2009-0172"))), width=375)
    assert "12.3290" in page.locator("tr.alike").first.inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_print_drops_the_panel_and_adds_a_place_to_sign(opened):
    page = opened(report_html(bundled("EB-2007-0701")))
    assert not page.is_visible(".signature")
    page.emulate_media(media="print")
    assert page.is_visible(".signature")
    assert not page.is_visible("#evidence")
