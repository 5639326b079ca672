"""The dispatch lists on paper."""

import io

import pytest
from pypdf import PdfReader

from solver.reports.dispatch import dispatch_html
from tests.replanning.plans import in_order
from tests.shops import MONDAY, job, shop_of

pytestmark = pytest.mark.browser


def test_every_page_carries_its_machine_its_day_the_issue_and_its_number(new_page):
    jobs = (job(f"WO-{number}", {"Saw" if number < 70 else "Mill": 0.1}) for number in range(75))
    page = new_page()
    page.set_content(dispatch_html(in_order(shop_of(*jobs, start=MONDAY)), label="Issue 7"))
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(printed) > 2
    for number, sheet in enumerate(printed, 1):
        text = " ".join(sheet.extract_text().split())
        machine = "Mill" if number == 1 else "Saw"
        for words in (machine, "Monday 04 January", "Issue 7", f"Page {number} of {len(printed)}"):
            assert words in text
