"""Files that could be misread, each against its clean twin."""
import gzip
import json
import os
import zipfile

import numpy as np
import pytest
from support import QUICK, as_json, as_rows, curve, marklab, refusal, stems, write, write_table

PLOT = ["--window", "0,10,0,10"]
STEMS, OTHERS = stems(), stems(45, seed=2)
ROWS, OTHER_ROWS = list(zip(*STEMS.values())), list(zip(*OTHERS.values()))


def text(*rows, separator=","):
    return "".join((row if isinstance(row, str) else separator.join(map(str, row))) + "\n" for row in rows)


def run(source, *words, mark="dbh", window=PLOT):
    return as_json("test", source, "--mark", mark, *window, *QUICK, *words)


def curves(result):
    return np.array([curve(test["observed"]) for test in result["tests"]])


def same(result, rows=ROWS, tolerance=1e-5):
    expected = run(write("clean.csv", text("x,y,dbh", *rows)))
    return result["points"] == len(rows) and np.allclose(curves(result), curves(expected), tolerance, equal_nan=True)


def refused(source, *words, mark="dbh", window=PLOT, **options):
    return refusal("test", source, "--mark", mark, *window, *QUICK, *words, **options)


def xlsx(*sheets, formats="", style=0, after=""):
    """A cell is text, a number, or a tuple of its own XML."""
    def cell(value):
        return (value[0] if isinstance(value, tuple) else "<c/>" if value is None else
                f'<c t="inlineStr"><is><t>{value}</t></is></c>' if isinstance(value, str) else f"<c><v>{value}</v></c>")

    with zipfile.ZipFile("book.xlsx", "w") as archive:
        numbers = range(len(sheets))
        archive.writestr("xl/workbook.xml", "<w>" + "".join(f'<sheet name="S{k}" id="{k}"/>' for k in numbers) + "</w>")
        archive.writestr("xl/_rels/workbook.xml.rels",
                         "<r>" + "".join(f'<a Id="{k}" Target="{k}.xml"/>' for k in numbers) + "</r>")
        archive.writestr("xl/styles.xml", f'<s>{formats}<cellXfs><xf/><xf numFmtId="{style}"/></cellXfs></s>')
        for k, rows in enumerate(sheets):
            body = "".join(row if isinstance(row, str) else f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            archive.writestr(f"xl/{k}.xml", f"<worksheet>{body}{after}</worksheet>")
    return "book.xlsx"


def geojson(name, features, **more):
    return write(name, json.dumps({"type": "FeatureCollection", **more, "features": [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}
        for kind, coordinates, properties in features]}))


def square(x, y, side):
    return [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]]


@pytest.mark.parametrize("content", [
    text("tag,x,y,dbh,note", *((f"#{k}", *row, '"a, b"') for k, row in enumerate(ROWS))),
    text("tag,x,y,dbh", *((f"# {k}" if k % 7 == 3 else f"T{k}", *row) for k, row in enumerate(ROWS))),
    text("x,y,dbh", *ROWS[:9], "# checked, by, tape", *ROWS[9:]),
    text("#Art Name Licht", "1 Eiche 0.3", "2 Esche 0.5", "", "#x y dbh", *ROWS, separator=" "),
    text("Plot,7", "Size,10,10", "Slope,3", "x,y,dbh", *ROWS),
    text("Baum,Lage,,dbh", ",x,y,", *((k, *row) for k, row in enumerate(ROWS))),
    text("position,,dbh", "x,y,cm", *ROWS),
    text("x;y;dbh", *((x, y, f"{dbh} %") for x, y, dbh in ROWS), separator=";").replace(".", ","),
    text('"","X","x","y","dbh"', *((k, k, *row) for k, row in enumerate(ROWS))),
    text("crown_x,crown_y,Centroid X,Centroid Y,dbh", *((k % 7, k % 5, *row) for k, row in enumerate(ROWS))),
    text("Baum_X,Baum_Y,dbh,year_planted", *((*row, 1990 + k // 20) for k, row in enumerate(ROWS))),
    text("no,puulaji,x,y,dbh", *((k % 30, "oak" if k < 30 else "ash", *row) for k, row in enumerate(ROWS))),
    text("no,kind,x,y,dbh", *((k, "oak" if k < 30 else "ash", *row) for k, row in enumerate(ROWS))),
    gzip.compress(text("x,y,dbh", *ROWS).encode())], ids=range(14))
def test_an_ordinary_file_is_read_without_a_word(content):
    result = run(write("given.csv", content))
    assert same(result) and result["warnings"] == []


@pytest.mark.parametrize("content, warning", [
    (text("no,x,y,dbh", *((k, *row) for k, row in enumerate(ROWS)), "#60,5,5,99"), "commented out (row 62)"),
    (text("x y dbh", *ROWS[:5], "# 5 5 99", *ROWS[5:], separator=" "), "commented out (row 7)"),
    (text("x,y,dbh", *ROWS, *((f"# {x}", y, dbh) for x, y, dbh in OTHER_ROWS * 2)), "left out 90 rows"),
    (text("# x,y,dbh", *ROWS, "# x,y,height", *OTHER_ROWS), "--table 1"),
    (text("x,y,height", *OTHER_ROWS, "", "Trees", "x,y,dbh", *ROWS), "--table 2")], ids=range(5))
def test_a_doubtful_file_is_read_with_a_warning(content, warning):
    result = run(write("given.csv", content))
    assert same(result) and len(result["warnings"]) == 1 and warning in result["warnings"][0]


@pytest.mark.parametrize("content, cause", [
    (text("x,y,dbh", *ROWS, "x,y,dbh", *OTHER_ROWS), "1 on rows 1 to 61, 2 on rows 62 to 107. Pick one with --table"),
    (text("x,y,dbh", *ROWS, np.mean(ROWS, 0).round(2)), "row 62: it holds the mean"),
    (text("n,x,y,dbh", *((k, *row) for k, row in enumerate(ROWS)), ("Σ", *np.sum(ROWS, 0).round(2))), "the sum"),
    (text("x,y,dbh", *ROWS, np.std(ROWS, 0, ddof=1).round(3), np.mean(ROWS, 0)), "row 62: it holds the standard"),
    (text("x,y,Ost,Nord,dbh", *((round(x % 5, 2), round(y % 5, 2), x, y, d) for x, y, d in ROWS)), "--x Ost --y Nord"),
    (text("n,x,y,dbh", *((k, *row) for k, row in enumerate(ROWS)), ("Minimo", *np.min(ROWS, 0))), "the least"),
    (text("x,y,dbh", np.mean(ROWS, 0).round(2), *ROWS), "row 2: it holds the mean"),
    (text("x,y,dbh", *ROWS[1:], "1,1,12%"), "mix plain numbers with per cent"),
    (text("x,y,dbh", *((x, y, f"{dbh} cm") for x, y, dbh in ROWS)), "cm' is not a number"),
    (text("lon,lat,dbh", *ROWS), "--project auto"),
    (gzip.compress(text("x,y,dbh", *ROWS).encode())[:-20], "cut short"),
    (gzip.compress(b"X\n\0\0\0\3"), "is an R object or workspace, which marklab does not read"),
    (b"PAR1\x15\0", "read_parquet"),
    ('<?xml version="1.0"?><Region><V X="1" Y="2"/></Region>', "an outline in XML")], ids=range(14))
def test_a_misleading_file_is_refused(content, cause):
    assert cause in refused(write("given.csv", content))


def test_sizes_and_summaries_are_noticed_whatever_else_is_asked():
    assert "those of sizes" in run(write("a.csv", text("Krone_x,Krone_y,dbh", *ROWS)), window=["--window", "bbox"])[
        "warnings"][0]
    write("b.csv", text("x,y,dbh", *ROWS, np.mean(ROWS, 0).round(2)))
    assert "holds the mean" in refused("b.csv", "--where", "dbh>14")


def test_a_table_is_picked_by_its_number():
    write("two.csv", text("x,y,dbh", *ROWS, "x,y,dbh", *OTHER_ROWS))
    assert same(run("two.csv", "--table", 2), OTHER_ROWS)
    assert "only 2 tables" in refused("two.csv", "--table", 3)


@pytest.mark.parametrize("header, rows", [
    ("Tafel,Nr", [("a", k, *row) for k, row in enumerate(ROWS)] + [("b", k, *row) for k, row in enumerate(OTHER_ROWS)]),
    ("Bild,Nr", [(1 + k // 60, k, *row) for k, row in enumerate(ROWS + OTHER_ROWS)]),
    ("Mal,Nr", [(visit, "-", x, y, dbh + visit) for x, y, dbh in ROWS for visit in (1, 2)])], ids=range(3))
def test_the_column_that_parts_stacked_patterns_is_named(header, rows):
    write("stacked.csv", text(header + ",x,y,dbh", *rows))
    column = header.split(",")[0]
    assert f"--by {column}" in run("stacked.csv")["warnings"][0]
    assert [result["warnings"] for result in run("stacked.csv", "--by", column)] == [[], []]


def test_plots_side_by_side_are_not_stacked():
    rows = [("west" if x < 5 else "east", x, y, dbh) for x, y, dbh in sorted(ROWS)]
    assert run(write("halves.csv", text("plot,x,y,dbh", *rows)))["warnings"] == []


@pytest.mark.parametrize("names", [["1_tumour", "2_stroma", "10_immune"], ["1", "2", "3a"], ["0", "1+", "2+"]])
def test_categories_may_begin_with_a_digit(names):
    def result(categories):
        return run(write_table("cells.csv", {**STEMS, "type": categories * 20}), mark="type")["tests"]
    assert result(names) == result(["a", "b", "c"])


def test_a_workbook_is_read_as_it_looks():
    header = ["plot", "x", "y", "dbh"]
    rows = [["A" if k == 0 else "B" if k == 60 else None, *row] for k, row in enumerate(ROWS + OTHER_ROWS)]
    merged = xlsx([header, *rows], after='<mergeCell ref="A2:A61"/><mergeCell ref="A62:A106"/>')
    first, second = run(merged, "--by", "plot")
    assert same(first) and same(second, OTHER_ROWS)
    assert same(run(xlsx([["kind", "stems", "area"], ["oak", 3, 1.5], ["ash", 4, 2.5]], [header[1:], *ROWS])))
    typed = [[x, y, str(dbh).replace(".", ",") if k % 2 else dbh] for k, (x, y, dbh) in enumerate(ROWS)]
    assert same(run(xlsx([header[1:], *typed]), "--decimal", "comma"))
    hidden = '<row hidden="1">' + "".join(f"<c><v>{value}</v></c>" for value in ROWS[0]) + "</row>"
    assert "1 hidden row (row 2)" in run(xlsx([header[1:], hidden, *ROWS[1:]]))["warnings"][0]
    assert "no stored value" in refused(xlsx([header[1:], *([x, y, ("<c><f>A1</f></c>",)] for x, y, _ in ROWS)]))


@pytest.mark.parametrize("style, code, is_date", [
    *((style, "", True) for style in (18, 21, 27, 36, 45, 47, 50, 58)), (2, "", False), (49, "", False),
    (164, "d.m", True), (164, "[$-407]D/\\ MMM;@", True), (164, "[h]:mm", True), (164, "ss.0", True),
    (164, "0.0 &quot;cm&quot;", False), (164, "[Red]0.0\\m", False), (164, "0.00E+00", False), (164, "General", False)])
def test_a_date_is_no_number(style, code, is_date):
    rows = [["x", "y", "dbh"], [*ROWS[0][:2], ('<c s="1"><v>45413</v></c>',)], *ROWS[1:]]
    book = xlsx(rows, formats=f'<numFmt numFmtId="164" formatCode="{code}"/>', style=style)
    assert "'2024-05-01' is a date" in refused(book) if is_date else run(book)["points"] == 60


def test_points_and_cells_are_read_from_geojson():
    assert same(run(geojson("points.geojson", [("Point", [x, y], {"dbh": dbh, "x": 0}) for x, y, dbh in ROWS])))
    cells = [("Polygon", square(x - 0.1, y - 0.1, 0.2),
              {"objectType": "cell", "measurements": {"dbh": dbh, "other": float("nan")}}) for x, y, dbh in ROWS]
    geojson("cells.geojson", [("Polygon", square(0, 0, 10), {"objectType": "annotation"}), *cells])
    assert same(run("cells.geojson"))


def test_degrees_do_not_pass_for_lengths():
    write("degrees.csv", text("x,y,dbh", *((7.61 + x / 1e5, 46.3 + y / 1e5, dbh) for x, y, dbh in ROWS)))
    assert "look like degrees" in run("degrees.csv", window=["--window", "bbox"])["warnings"][0]
    outline = ["--window", geojson("plot.geojson", [("Polygon", square(7.61, 46.3, 1e-4), {})])]
    assert "as GeoJSON is in degrees" in refused("degrees.csv", window=outline)
    assert run("degrees.csv", "--crs", "none", window=outline)["warnings"] == []
    without = {"env": {**os.environ, "MARKLAB_GDAL": "absent.so"}}
    geojson("gda.geojson", [("Polygon", square(0, 0, 10), {})], crs={"properties": {"name": "EPSG:7844"}})
    assert "longitude" in refused(write_table("stems.csv", STEMS), window=["--window", "gda.geojson"], **without)
    said = refused("degrees.csv", "--project", "auto", window=outline, **without)
    assert "package gdal-bin" in said and "MARKLAB_GDAL names 'absent.so'" in said


@pytest.mark.parametrize("content, area", [
    (text("Auswahl,X,Y", "a,4,0", "a,0,0", "a,0,10", "a,4,10", "b,6,10", "b,10,10", "b,10,0", "b,6,0"), 80),
    (text("n,X,Y", "1,4,0", "2,0,0", "3,0,10", "4,4,10", "1,6,10", "2,10,10", "3,10,0", "4,6,0"), 80),
    (text("X,Y", "4,0", "0,0", "0,10", "4,10", "", "6,10", "10,10", "10,0", "6,0"), 80),
    (text("X,Y", "4,0", "0,0", "0,10", "4,10", "X,Y", "6,10", "10,10", "10,0", "6,0"), 80),
    (text("side,X,Y", "s,0,0", "s,5,0", "s,10,0", "n,10,10", "n,5,10", "n,0,10"), 100)], ids=range(5))
def test_selections_are_rings_of_their_own(content, area):
    window = ["--window", write("outline.csv", content), "--outside", "drop"]
    assert run(write_table("stems.csv", STEMS), window=window)["window"]["area"] == area


def test_an_outline_in_xml_is_converted_by_the_line_that_is_given():
    write("plot.xml", "<R><Vs>" + "".join(f'<V X="{x}" Y="{y}"/>' for x, y in square(0, 0, 10)[0]) + "</Vs></R>")
    assert os.system(refused(write_table("stems.csv", STEMS), window=["--window", "plot.xml"]).split("with: ")[1]) == 0
    assert same(run("stems.csv", window=["--window", "outline.csv"]))


@pytest.mark.parametrize("condition, keeps", [
    ("dbh>=17.5", lambda x, dbh: dbh >= 17.5), ("dbh < 17", lambda x, dbh: dbh < 17),
    ("side!=west", lambda x, dbh: x >= 5), ("side == 'west'", lambda x, dbh: x < 5),
    ("x + dbh > 20", lambda x, dbh: x + dbh > 20), ("x<5=yes", lambda x, dbh: x < 5)])
def test_where_compares(condition, keeps):
    write("stems.csv", text("x,y,dbh,side,x<5", "1,1,NA,NA,NA",
                            *((*row, *(("west", "yes") if row[0] < 5 else ("east", "no"))) for row in ROWS)))
    result = run("stems.csv", "--where", condition)
    assert same(result, [row for row in ROWS if keeps(row[0], row[2])]) and result["dropped"]["missing"] == 0


def test_formulas_and_patterns_name_columns():
    write("boxes.csv", text("XMin,XMax,y,area,CD3,CD8,CD*", *((x - 1, x + 1, y, d * d, d, y, x) for x, y, d in ROWS)))
    centre = ["--x", "(XMin + XMax) / 2", "--y", "y"]
    assert same(run("boxes.csv", *centre, mark="sqrt(area)"))
    for pattern, marks in {"CD?": ["CD3", "CD8", "CD*"], "CD*": ["CD*"], "*a": ["area"]}.items():
        assert [test["mark"] for test in run("boxes.csv", *centre, mark=pattern)["tests"][::4]] == marks
    assert "row 2, column 'CD3': 'log(0 * CD3)' has no finite" in refused("boxes.csv", *centre, mark="log(0 * CD3)")
    assert "no column of marks matches" in refused("boxes.csv", *centre, mark="Ki*")


def test_each_group_has_its_own_window():
    write("plots.csv", text("site,plot,x,y,dbh", *(("s", 1, *row) for row in ROWS), "s,NA,1,1,1",
                            *(("s", 2, x + 100, y, dbh) for x, y, dbh in OTHER_ROWS)))
    outlines = [("Polygon", square(100 * k, 0, 10), {"plot": k + 1.0}) for k in (0, 1)]
    for k, outline in enumerate(outlines, 1):
        geojson(f"s{k}.geojson", [outline])
    write("both.csv", text("WKT,plot", '"POLYGON ((0 0,10 0,10 10,0 10))",1',
                           '"POLYGON ((100 0,110 0,110 10,100 10))",2'))
    for window in (geojson("both.geojson", outlines), "{site}{plot}.geojson", "both.csv"):
        first, second = run("plots.csv", "--by", "site", "--by", "plot", window=["--window", window])
        assert same(first) and same(second, OTHER_ROWS) and second["group"] == "site = s, plot = 2"
        assert "1 row without a value of 'plot'" in first["warnings"][0]
    assert same(run("plots.csv", "--where", "plot=1", window=["--window", "both.geojson"]))
    write("study.yaml", "replicates: 2\nwindow: both.geojson\nanalysis: {permutations: 19, weighting: homogeneous}\n"
                        "scenarios: [{name: a, process: {type: fixed, file: plots.csv, by: plot, where: dbh>0},"
                        " marks: dbh}]")
    marklab("run", "study.yaml")
    assert [row["scenario"] for row in as_rows("summary", "study.h5")][::2] == ["a, plot = 1", "a, plot = 2"]


def test_a_disc_and_a_mended_outline_are_windows():
    write("stems.csv", text("x,y,dbh", *ROWS, (5 + 8 * np.cos(1), 5 + 8 * np.sin(1), 12)))
    assert run("stems.csv", window=["--window", "disc:5,5,8"])["window"]["area"] == pytest.approx(64 * np.pi, 1e-5)
    bow = ["--window", write("bow.wkt", "POLYGON ((0 0, 10 10, 10 0, 0 10))"), "--outside", "drop"]
    assert "--repair-window" in refused("stems.csv", window=bow)
    mended = run("stems.csv", "--repair-window", window=bow)
    assert mended["window"]["area"] == 50 and "from 0 to 50" in mended["warnings"][0]
