from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from batches import AWKWARD_NAMES, SAFE, endless, failing_at, run

webdriver = pytest.importorskip("selenium.webdriver")

PROPERTY = "</details><script>document.title = 'run'</script>"


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("html")
    for name in AWKWARD_NAMES:
        (folder / f"{name}.aag").write_text(failing_at(2) + f"b0 {PROPERTY}\n")
    for name, text in dict(m9=SAFE, m10=SAFE, hard=endless(), torn="aag 1 <b>").items():
        (folder / f"{name}.aag").write_text(text)
    (folder / "pages").mkdir()
    run(folder, ".", "--out", "out #1?", "--html", "pages/r.html", "--engine=kind", "--timeout=1")

    browser.get((folder / "pages/r.html").as_uri())
    return browser


def find(page, selector):
    return page.find_elements("css selector", selector)


def column(page, number):
    return [cell.get_attribute("textContent")
            for cell in find(page, f"tbody tr:not([hidden]) td:nth-child({number})")]


def test_names_stay_text(page):
    assert {f"{name}.aag" for name in AWKWARD_NAMES} < set(column(page, 1))
    assert sum(PROPERTY in text for text in column(page, 4)) == len(AWKWARD_NAMES)
    assert page.title == "kavy batch"
    assert len(find(page, "script")) == 1 and not find(page, "img, b")


def test_the_page_needs_no_other_file(page):
    assert not find(page, "[src], link")
    assert page.execute_script("return performance.getEntriesByType('resource')") == []


def test_columns_sort_both_ways(page):
    by_name, _, by_seconds, _ = find(page, "th button")
    by_seconds.click()
    seconds = [float(text) for text in column(page, 3)]
    assert seconds == sorted(seconds) and seconds[0] < seconds[-1]
    by_seconds.click()
    assert [float(text) for text in column(page, 3)] == seconds[::-1]
    by_name.click()
    names = column(page, 1)
    assert names.index("m9.aag") + 1 == names.index("m10.aag")


def test_the_filter_hides_other_rows(page):
    box, = find(page, "input")
    box.send_keys("undecided")
    assert column(page, 1) == ["hard.aag"]
    box.send_keys(webdriver.Keys.BACKSPACE * len("undecided"))
    assert len(column(page, 1)) == len(AWKWARD_NAMES) + 4


def test_the_cactus_plot_rises_through_each_decided_model(page):
    heights = [-float(dot.get_attribute("cy")) for dot in find(page, "svg circle")]
    assert len(heights) == len(AWKWARD_NAMES) + 2 and heights == sorted(heights)


def test_links_lead_to_the_evidence(page):
    files = [Path(unquote(urlparse(link.get_attribute("href")).path)) for link in find(page, "a")]
    assert all(file.is_file() for file in files)
    witnesses = [file.read_text() for file in files if file.suffix == ".wit"]
    assert len(witnesses) == len(AWKWARD_NAMES) and all(w.startswith("1\nb0\n") for w in witnesses)


def test_each_model_links_to_its_own_page(page):
    links = {link.get_attribute("textContent"): link for link in find(page, "td:first-child a")}
    assert set(links) == set(column(page, 1)) - {"torn.aag"}
    links[f"{AWKWARD_NAMES[0]}.aag"].click()
    heading = [part.get_attribute("textContent") for part in find(page, "main h2, main .verdict")]
    page.back()
    assert heading == [PROPERTY, "unsafe"]
