"""`kavy check --html`, in a real browser."""

import pytest

from circuits import Circuit

Keys = pytest.importorskip("selenium.webdriver").Keys

HOSTILE = ["</script><script>document.title='run'</script>", "<img src=x onerror=alert(1)>",
           '"\\u0041\' &amp; <!--', "__proto__", "${document.title}\u2028`"]

DESIGN = """module unit(input clk, input go, input stop, input [7:0] data);
  reg [7:0] held = 0, sum = 0;
  reg [2:0] busy = 0;
  always @(posedge clk) begin
    busy <= {busy[1:0], go};
    if (go) held <= data;
    if (stop) sum <= 1;
  end
  property stays_clear;
    go && data == 8'h2a |-> ##3 !busy[2];
  endproperty
  default clocking @(posedge clk); endclocking
  late: assert property (stays_clear);  // </script><b>bold</b>
  no_stop: assume property (!stop);
  some_data: assume property (data != 7);
  zero: assert property (sum == 0);
  empty: assert property (stop |-> go);
endmodule
module top(input clk, go, stop, input [7:0] data);
  wire [7:0] sum = 99;
  unit u(.*);
endmodule
"""


class Page:
    def __init__(self, browser, kavy, *arguments):
        done = kavy("check", *arguments, "--html", "page.html")
        assert done.returncode in (0, 10, 30), done.stderr
        self.browser = browser
        browser.get((kavy.folder / "page.html").as_uri())

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def values(self):
        return dict(zip(self.texts(".signal .name"), self.texts(".signal .value")))

    def choose(self, name):
        names = self.browser.find_elements("css selector", ".property .name")
        next(each for each in names if each.text == name).click()

    def step(self):
        return int(self.find(".step").get_attribute("value"))

    def scroll(self, left, top):
        self.browser.execute_async_script(
            """const [left, top, done] = arguments;
               document.querySelector(".scroller").scrollTo(left, top);
               requestAnimationFrame(() => requestAnimationFrame(done));""", left, top)

    def picture(self):
        return self.browser.execute_script("return document.querySelector('canvas').toDataURL()")

    def extent(self):
        return int(self.find(".scroller").get_attribute("scrollWidth"))


def test_a_long_and_wide_trace_opens_scrolls_and_is_searched(browser, kavy):
    circuit = Circuit()
    count = circuit.latches(11)
    taps = circuit.delay(count[2], 1000)
    circuit.count(count)
    circuit.bad = [circuit.equals(count, 1999)]
    circuit.symbols = [f"l{i} count[{i}]" for i in range(11)]
    circuit.symbols += [f"l{11 + i} tap{i}" for i in range(len(taps))]
    page = Page(browser, kavy, kavy.write("wide.aag", circuit), "--engine=bmc")

    def tap(i, step):
        return str(max(step - 1 - i, 0) >> 2 & 1)

    assert page.step() == 1999 and page.texts(".signal .name")[0] == "count"
    assert page.values()["count"] == "7cf" and "tap999" not in page.values()
    at_end = page.picture()
    page.scroll(0, 0)
    assert page.picture() != at_end
    page.scroll(page.extent() // 2, 10**6)
    page.find("canvas").click()
    step = page.step()
    assert 950 < step < 1050 and "tap999" in page.values()
    taps_shown = {name: value for name, value in page.values().items() if name.startswith("tap")}
    assert taps_shown == {name: tap(int(name[3:]), step) for name in taps_shown}

    before = page.extent()
    page.find(".scroller").send_keys("+")
    assert page.extent() > 1.9 * before
    page.find(".scroller").send_keys("f")
    assert page.extent() < 1280

    page.find(".signal-search").send_keys("cou t*77")
    assert list(page.values()) == ["count"] + [f"tap{i}" for i in range(1000) if "77" in str(i)]
    page.find(".signal-search").send_keys(Keys.BACKSPACE * 4)
    page.find(".value-search").send_keys("0x600", Keys.ENTER)
    assert page.step() == 0x600


def test_hostile_names_stay_text(browser, kavy):
    circuit = Circuit()
    circuit.bad = [circuit.all(*[circuit.input() for _ in HOSTILE])]
    circuit.symbols = [f"i{i} {name}" for i, name in enumerate(HOSTILE)] + [f"b0 {HOSTILE[0]}"]
    page = Page(browser, kavy, kavy.write("<b>&lt;.aag", circuit).name)
    assert set(HOSTILE) <= set(page.values())
    assert page.texts("main h2") == [HOSTILE[0]]
    assert browser.title.startswith("<b>&lt;.aag")
    assert len(page.texts("script")) == 2 and not page.texts("img, b, link, [src]")
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


@pytest.mark.slang
def test_a_failure_stands_beside_its_source_and_a_proof_beside_its_assumptions(browser, kavy):
    page = Page(browser, kavy, kavy.write("unit.sv", DESIGN).name)
    assert dict(zip(page.texts("nav .name"), page.texts("nav .verdict"))) == {
        "u.late": "unsafe", "u.empty": "vacuous", "u.zero": "safe"}
    assert "step 3, for the attempt from step 0" in page.texts(".story")[0]
    assert set(page.texts(".signal .name")[:3]) == {"u.go", "u.data", "u.busy"}
    assert page.texts(".own .text") == [DESIGN.splitlines()[i] for i in (8, 9, 10, 12)]
    page.find(".scroller").send_keys(Keys.HOME)
    assert page.texts(".own .reading") == ["go = 1", "data = 2a", "busy = 0"]
    page.find(".scroller").send_keys(Keys.RIGHT)
    page.find(".source input").click()
    readings = page.texts(".reading")
    assert {"busy = 1", "held = 2a", "sum = 00"} <= set(readings) and "sum = 63" not in readings

    page.choose("u.zero")
    assert page.texts(".assumptions li > *") == ["unit.sv:14", DESIGN.splitlines()[13].strip()]
    assert "u.zero" in page.texts(".invariant")[0]


@pytest.mark.slang
def test_a_project_has_a_section_for_each_task(browser, kavy):
    page = Page(browser, kavy, kavy.write("p.sby", """[tasks]
first
second
[options]
first: mode prove
second: mode cover
[engines]
smtbmc
[script]
read -formal a.sv
prep -top a
[file a.sv]
module a(input x);
  always @* low: assert (!x);
  always @* high: cover (x);
endmodule
"""))
    assert page.texts("nav h2") == ["first", "second"]
    assert page.texts(".own .reading") == ["x = 1"]


@pytest.mark.slang
def test_a_line_directive_brings_no_other_file_into_the_page(kavy):
    kavy.write("private.txt", "not for the page\n")
    design = 'module m(input a);\n`line 1 "private.txt" 0\nalways @* assert (a);\nendmodule\n'
    assert kavy("check", kavy.write("m.sv", design), "--html", "page.html").returncode == 10
    page = (kavy.folder / "page.html").read_text()
    assert "private.txt:1" in page and "not for the page" not in page
