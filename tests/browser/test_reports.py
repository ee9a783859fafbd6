"""The reports, as a browser shows them."""
import json
import os
from pathlib import Path
from xml.etree import ElementTree

import pytest
import slides
from chromium import Chromium
from support import QUICK, ROOT, STUDY, as_json, as_rows, marklab, require_program, stems, write, write_table

STEMS = [ROOT / "configs/stems.csv", "--mark", "dbh", "--window", "0,100,0,80"]
HOSTILE = "=1+1</svg><img src=x onerror=alert(1)> \\input{x} & 'q\""
TABLE = "[...document.querySelectorAll('tbody tr')].map(row => [...row.cells].map(cell => cell.textContent))"
PLOTS = "[...document.querySelectorAll('svg')]"
COLLISIONS = PLOTS + """.flatMap(plot => {
  const frame = plot.getBoundingClientRect();
  const labels = [...plot.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
  const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  return labels.filter(([, box], k) => box.left < frame.left - 1 || box.right > frame.right + 1 ||
    labels.slice(0, k).some(([, other]) => meet(box, other))).map(([text]) => text);
})"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    require_program("chromium")
    chromium = Chromium(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


def check_page(browser, path):
    """Returns the plots' titles."""
    assert os.path.getsize(path) < 5e6
    for width in (375, 1100):
        browser.open(path, width)
        assert browser.evaluate("document.documentElement.scrollWidth") <= width
        sizes = browser.evaluate(PLOTS + ".map(plot => [plot.clientWidth, plot.clientHeight])")
        assert sizes and all(across > 250 and up > 50 for across, up in sizes)
        assert browser.evaluate(COLLISIONS) == []
        requests = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
        assert [url for url in requests if url != "data:,"] == [Path(path).resolve().as_uri()]
        for trouble in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            assert browser.seen(trouble) == []
    return browser.evaluate(PLOTS + ".map(plot => plot.ariaLabel)")


@pytest.mark.parametrize("null, plots", [("labelling", 8), ("trend", 9)])
def test_a_patterns_report_shows_the_numbers_of_the_json(browser, null, plots):
    result = as_json("test", *STEMS, "--null-model", null, "--report", "report.html", "--figures", "figures")
    assert len(check_page(browser, "report.html")) == plots
    assert len([ElementTree.parse(figure) for figure in Path("figures").iterdir()]) == plots
    for row, test in zip(browser.evaluate(TABLE), result["tests"], strict=True):
        assert row[:3] == [test["mark"], test["statistic"], test["weighting"]]
        assert float(row[3]) == pytest.approx(test["p_value"], abs=5e-4)
    assert all(sentence in browser.evaluate("document.body.innerText") for sentence in result["findings"])

    x, y = browser.evaluate("""{
      const plot = [...document.querySelectorAll('svg')].at(-1);
      plot.scrollIntoView();
      const box = plot.getBoundingClientRect();
      [box.left + box.width / 2, box.top + box.height / 2]}""")
    browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
    tip = dict(line.split(": ") for line in browser.evaluate("document.getElementById('tip').innerText").splitlines())
    shown = result["tests"][-2]
    index = round(float(tip["Distance r"]) / shown["r"][1])
    for name in ("observed", "lower", "upper"):
        assert float(tip[name]) == pytest.approx(shown[name][index], rel=1e-3)


def test_a_studys_report_shows_the_numbers_of_the_csv(browser):
    marklab("run", ROOT / "configs/paper.yaml", "--replicates", "10", "--out", "out.h5")
    marklab("report", "out.h5", "--out", "report.html")
    assert len(check_page(browser, "report.html")) == 2 + 8 + 4 + 12
    table, rates = browser.evaluate(TABLE), as_rows("summary", "out.h5")
    assert [row[column] for row in table[::2] for column in (2, 3, 5, 6)] == [
        "{:.1f} ({:.1f}, {:.1f})".format(*(100 * float(rate[name]) for name in ("rate", "ci_low", "ci_high")))
        for rate in rates]
    assert [float(row[column].rstrip("*")) / 100 for row in table[1::2] for column in (2, 3, 5, 6)] == [
        float(rate["published"]) for rate in rates]


def test_the_reports_of_pairs_points_and_groups(browser):
    write("cells.csv", marklab("simulate", ROOT / "configs/cells.yaml", "--scenario=trial").stdout.replace(
        "treated", '"' + HOSTILE.replace('"', '""') + '"'))
    cells = ["cells.csv", "--window=0,500,0,500", "--mark=ki67", "--weighting=homogeneous", "--r-count=17"]
    marklab("test", *cells, "--where=pattern=1", "--against=cd*", "--report=pairs.html")
    assert len(check_page(browser, "pairs.html")) == 3 + 2
    marklab("local", *STEMS, "--statistic=correlation", "--smoothing=cumulative", "--r-count=17",
            "--report=local.html")
    assert any(title.startswith("Point ") for title in check_page(browser, "local.html"))
    marklab("compare", *cells, "--by=pattern", "--subject=subject", "--group=group", "--report=groups.html")
    assert len(check_page(browser, "groups.html")) == 4


def test_large_reports_stay_small_and_readable(browser):
    marklab("test", write_table("many.csv", stems(40_000)), "--mark", "dbh", "--window", "bbox", "--r-max", "0.2",
            "--permutations", "39", "--report", "pattern.html")
    assert len(check_page(browser, "pattern.html")) == 8
    grid = f"parameters: {{n: {list(range(30, 130, 5))}, effect: [0, 0.25, 0.5, 0.75, 1]}}"
    write("study.yaml", STUDY.replace("30 +", "n +").replace("marks: x", "marks: effect * x") + grid)
    marklab("run", "study.yaml", "--replicates", "3", "--out", "out.h5")
    marklab("report", "out.h5", "--out", "study.html")
    titles = check_page(browser, "study.html")
    assert {"Power: slope, inhomogeneous", "Map of the power: slope, inhomogeneous"} <= set(titles)


def test_a_report_of_many_variants_stays_readable(browser):
    variants = {f"a rather long name {k}": {"r_max": 0.1 + k / 100} for k in range(9)}
    write("study.yaml", f"{STUDY}parameters: {{n: [30, 60]}}\nvariants: {json.dumps(variants)}".replace("30 +", "n +"))
    marklab("run", "study.yaml", "--replicates", "3", "--out", "out.h5")
    marklab("report", "out.h5", "--out", "study.html")
    check_page(browser, "study.html")
    headings = browser.evaluate("[...document.querySelectorAll('th')].map(cell => cell.textContent)")
    assert set(variants) <= set(headings)
    assert browser.evaluate("[...document.querySelectorAll('.scroll')].every(at => at.scrollWidth <= at.clientWidth)")


def test_hostile_names_stay_text(browser):
    columns = stems()
    write_table("stems.csv", {**columns, HOSTILE: columns["dbh"]})
    pattern = ["test", "stems.csv", "--mark", HOSTILE, "--window", "bbox", *QUICK]
    assert as_rows(*pattern, "--report", "pattern.html", "--figures", "figures")[0]["mark"] == "'" + HOSTILE
    marklab("run", write("study.yaml", STUDY.replace("slope", json.dumps(HOSTILE))), "--out", "out.h5")
    marklab("report", "out.h5", "--out", "study.html", "--figures", "figures")
    for page in ("pattern.html", "study.html"):
        check_page(browser, page)
        assert browser.evaluate(TABLE)[0][0] == HOSTILE and browser.evaluate("document.images.length") == 0
    assert not any(ElementTree.parse(figure).findall(".//{*}img") for figure in Path("figures").iterdir())
    assert as_rows("summary", "out.h5")[0]["scenario"] == "'" + HOSTILE
    assert "<img" not in marklab("summary", "out.h5", "--format", "markdown").stdout
    assert "\\input" not in marklab("summary", "out.h5", "--format", "latex").stdout


def test_a_screens_report_has_the_ranking_the_maps_and_the_controls(browser):
    names = [HOSTILE] + [f"gene{k}" for k in range(1, 27)] + [f"Blank-{k}" for k in range(3)]
    slides.write_h5ad(slides.simulate(slides.Design(cells=2000, genes=30, depth=10), 1), "slide.h5ad", symbol=names)
    result = as_json("screen", "slide.h5ad", "--mark-names", "symbol", "--report", "report.html")
    titles = check_page(browser, "report.html")
    # There is one plot of the p-values, and there are maps of eight genes, of the sizes and of two controls.
    assert len(titles) == 12 and any(title.startswith(HOSTILE[:20]) for title in titles)
    assert [row[1] for row in browser.evaluate(TABLE)] == [row["mark"] for row in result["marks"] + result["controls"]]
    text = browser.evaluate("document.body.innerText")
    assert all(sentence in text for sentence in [*result["findings"], result["next_command"]])
