"""Tables as people save them, through the whole program."""
import zipfile

import pytest
from support import QUICK, as_json, marklab, refusal, stems, write, write_table

ARGUMENTS = ["--mark", "Ø µm", "--window", "0,10,0,10", *QUICK]
ROWS = [["x", "y", "Ø µm"], *zip(*stems().values())]
CLEAN = "".join(",".join(map(str, row)) + "\n" for row in ROWS)


def results_of(*words, **options):
    return as_json("test", *words, *ARGUMENTS, **options)["tests"]


def workbook(name, rows, style=""):
    def cell(column, line, value):
        place = f"{'BCD'[column]}{line}"
        return (f'<c r="{place}" t="s"><v>{column}</v></c>' if isinstance(value, str) else
                f'<c r="{place}"{style if (column, line) == (2, 5) else ""}><v>{value}</v></c>')

    body = "".join(f'<row r="{line}">{"".join(cell(k, line, value) for k, value in enumerate(row))}</row>'
                   for line, row in enumerate(rows, 3))
    parts = {
        "workbook": '<workbook xmlns:r="r"><sheets><sheet name="Notes" r:id="a"/>'
                    '<sheet name="Old" state="hidden" r:id="b"/><sheet name="Stems" r:id="b"/></sheets></workbook>',
        "sharedStrings": f"<sst>{''.join(f'<si><t>{text}</t></si>' for text in rows[0])}</sst>",
        "styles": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>',
        "notes": '<worksheet><sheetData><row><c t="s"><v>0</v></c></row></sheetData></worksheet>',
        "stems": f"<worksheet><sheetData>{body}</sheetData></worksheet>"}
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, text in parts.items():
            archive.writestr(f"xl/{part}.xml", text)
        archive.writestr("xl/_rels/workbook.xml.rels", '<Relationships><Relationship Id="a" Target="notes.xml"/>'
                                                       '<Relationship Id="b" Target="/xl/stems.xml"/></Relationships>')
    return name


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator, decimal, ending", [(",", ".", "\r\n"), (";", ",", "\n"), ("\t", ",", "\r")])
def test_a_saved_variant_gives_the_clean_result(encoding, separator, decimal, ending):
    text = ("Plot 7\n\n" + CLEAN.replace(",", separator).replace(".", decimal) + "\n").replace("\n", ending)
    assert results_of(write("saved.csv", text.encode(encoding))) == results_of(write("clean.csv", CLEAN))


def test_standard_input_and_workbooks_give_the_clean_result():
    expected = results_of(write("clean.csv", CLEAN))
    assert results_of("-", input=CLEAN) == expected
    assert results_of(workbook("stems.xlsx", ROWS)) == expected
    assert "'Stems' was read" in marklab("test", "stems.xlsx", *ARGUMENTS).stderr
    assert results_of("stems.xlsx", "--sheet", "stems") == expected
    assert "Did you mean 'Stems'" in refusal("test", "stems.xlsx", "--sheet", "stem", *ARGUMENTS)


def test_a_number_that_a_spreadsheet_made_a_date_is_refused():
    assert "row 5, column 'Ø µm': '1900-01-" in refusal("test", workbook("dated.xlsx", ROWS, ' s="1"'), *ARGUMENTS)


def test_an_assumed_code_page_is_told_and_can_be_given():
    write("czech.csv", CLEAN.replace("Ø µm", "tloušťka").encode("cp1250"))
    assert "Windows-1252" in marklab("test", write("old.csv", CLEAN.encode("cp1252")), *ARGUMENTS).stderr
    assert as_json("test", "czech.csv", "--encoding", "CP1250", "--mark", "tloušťka", *ARGUMENTS[2:])["points"] == 60


@pytest.mark.parametrize("column, cells, cause", [
    ("note", [""] * 59 + ["Mean"], "row 61, column 'note': 'Mean' labels a summary"),
    ("note", ([""] * 9 + ['"']) * 6, "row 11: a quotation mark, perhaps a ditto"),
    ("Ø µm", ["dead"] * 40 + list(range(20)), "row 2, column 'Ø µm': 'dead' is not a number")])
def test_a_table_that_could_pass_for_another_is_refused(column, cells, cause):
    columns = {name: values for name, *values in zip(*ROWS)} | {column: cells}
    text = "".join(",".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values())])
    assert cause in refusal("test", write("odd.csv", text), *ARGUMENTS)


@pytest.mark.parametrize("text, warning", [
    (CLEAN + "\n5,5,17\n", "the rows from 63 on stand apart"),
    (CLEAN + "5,5,9999\n", "holds 9999"),
    ("x,y,Ø µm\n1,1,oak\n2,1,Oak\n3,1,oak\n", "'oak' and 'Oak'")])
def test_suspect_data_is_warned_of(text, warning):
    assert warning in marklab("test", write("odd.csv", text), *ARGUMENTS).stderr


def test_a_file_past_the_limit_is_refused_unread():
    with open("huge.csv", "wb") as file:
        file.truncate(2**40)
    assert "larger than the limit of 1 GiB" in refusal("test", "huge.csv", *ARGUMENTS)


def test_where_and_by_pick_the_same_rows():
    write_table("plots.csv", {**stems(80), "plot": ["north", "south"] * 39 + ["north", "lone"]})
    common = ["test", "plots.csv", "--mark", "dbh", "--window", "0,10,0,10", *QUICK]
    north, south, lone = as_json(*common, "--by", "plot")
    assert (north["points"], south["points"]) == (40, 39)
    assert "only one point" in lone["error"]
    assert as_json(*common, "--where", "plot=south")["tests"] == south["tests"]
    assert "Did you mean 'south'" in refusal(*common, "--where", "plot=suoth")
