"""Files that hold a table, or one row per person."""

import io

import openpyxl
import pandas as pd
import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl.chart import BarChart, Reference

import epimagic
from tests.samples import DRUGS, alerts, counts, notes

TABLE = "Groupe,Non,Oui\nTraité,9,11\nTémoin,15,5\n"
CELLS = (("yes", 1, 11), ("Yes", 0, 9), ("no", 1, 5), ("NO", 0, 15))
PEOPLE = [
    ("id", "smoker", "ill"),
    *((n, smoker, ill) for smoker, ill, size in CELLS for n in range(size)),
]
COLUMNS = {"exposure": "smoker", "outcome": "ill"}


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("separator", ",;\t")
def test_encodings_and_separators(tmp_path, encoding, separator):
    path = tmp_path / "table.csv"
    path.write_bytes(TABLE.replace(",", separator).replace("\n", "\r\n").encode(encoding))
    result = epimagic.twobytwo(path)
    assert counts(result) == DRUGS
    assert "Traité compared with Témoin" in repr(result)
    assert ("Windows-1252" in notes(result)) == (encoding == "cp1252")


def test_a_named_code_page(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(",Нет,Да\nА,9,11\nБ,15,5".encode("cp1251"))
    assert counts(epimagic.twobytwo(path, encoding="cp1251")) == DRUGS


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", " | "])
def test_one_row_per_person(tmp_path, separator):
    path = tmp_path / "people.txt"
    rows = [*PEOPLE, (41, "NA", 1), (42, "yes", ".")]
    path.write_text("Survey of 2020\n\n" + "\n".join(separator.join(map(str, row)) for row in rows))
    result = epimagic.twobytwo(path, **COLUMNS)
    assert counts(result) == DRUGS
    assert "2 of 42 rows" in notes(result)


def test_no_person_is_dropped_in_silence():
    result = epimagic.twobytwo(
        "# export\nid,smoker,ill\n#A1,yes,1\n,,\n# wave 2\n#A2,no,0", **COLUMNS
    )
    assert counts(result) == [[1, 0], [0, 1]]
    assert "every field empty" in notes(result)


def test_workbooks(tmp_path):
    table = [["Results"], [], [None, None, "No", "Yes"], [None, "A", 9, 11], [None, "B", 15, 5.0]]
    assert counts(epimagic.twobytwo(workbook(tmp_path / "one.xlsx", table=table))) == DRUGS
    path = workbook(tmp_path / "two.xlsx", table=table, people=PEOPLE)
    assert counts(epimagic.twobytwo(path, sheet="people", **COLUMNS)) == DRUGS
    with pytest.raises(epimagic.TableError, match="sheets “table”, “people”"):
        epimagic.twobytwo(path)


def test_a_workbook_decimal_is_no_thousands_mark(tmp_path):
    with pytest.raises(epimagic.TableError, match="not a whole number"):
        epimagic.twobytwo(workbook(tmp_path / "t.xlsx", table=[[33, 200.712], [115, 201]]))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (None, {}, "cannot be read"),
        (b"PK\x03\x04broken", {}, "as a workbook"),
        (b"\x89PNG\r\n\x00 and more than a few other bytes", {}, "not text"),
        (b"smoker,ill\nyes,1,7\nno,0", COLUMNS, "3 fields in line 2"),
        (b'smoker,ill\nyes,"1\nno,0', COLUMNS, "quotes"),
        (b"smoker,ill,n\nyes,1,\nno,0,3", {**COLUMNS, "count": "n"}, "missing in line 2"),
        (b"smokes,ill\nyes,1\nno,0", COLUMNS, "Did you mean “smokes”"),
    ],
)
def test_bad_files(tmp_path, content, options, message):
    if content is not None:
        (tmp_path / "data").write_bytes(content)
    with pytest.raises(epimagic.TableError, match=message):
        epimagic.twobytwo(tmp_path / "data", **options)


def test_a_string_is_text_even_if_it_names_a_file(tmp_path, monkeypatch):
    (tmp_path / "table.csv").write_text(TABLE, "utf-8")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(epimagic.TableError, match="No counts"):
        epimagic.twobytwo("table.csv")


def people_file(tmp_path, *lines):
    (path := tmp_path / "people.csv").write_bytes("\r\n".join(lines).encode())
    return path


def test_rows_that_spell_the_header_are_people(tmp_path):
    rows = ["exposed,case"] * 12 + ["exposed,control"] * 9 + ["unexposed,case"] * 5
    path = people_file(tmp_path, *rows, *["unexposed,control"] * 15)
    assert counts(epimagic.twobytwo(path, exposure="exposed", outcome="case")) == DRUGS


def test_the_header_of_a_joined_file_is_skipped_with_a_note(tmp_path):
    lines = [",".join(map(str, row)) for row in PEOPLE]
    result = epimagic.twobytwo(people_file(tmp_path, *lines[:20], lines[0], *lines[20:]), **COLUMNS)
    assert counts(result) == DRUGS
    assert "1 line where the header comes again" in notes(result)


def test_an_identifier_may_start_like_a_comment(tmp_path):
    path = people_file(
        tmp_path, "id,smoker,ill,n", "# 1,1,1,11", "# 2,1,0,9", "# 3,0,1,5", "# 4,0,0,15"
    )
    assert counts(epimagic.twobytwo(path, count="n", **COLUMNS)) == DRUGS


def test_quoted_fields_hold_anything_and_errors_still_name_their_line(tmp_path):
    lines = ['"the\nremark",smoker,ill,n', '"a, ""b""\n\n# c",1,1,11', ",1,0,9", "<b>,0,1,5"]
    assert (
        counts(epimagic.twobytwo(people_file(tmp_path, *lines, "x,0,0,15"), count="n", **COLUMNS))
        == DRUGS
    )
    with pytest.raises(epimagic.TableError, match="“many” in line 8"):
        epimagic.twobytwo(people_file(tmp_path, *lines, "x,0,0,many"), count="n", **COLUMNS)


def test_a_fault_deep_in_a_file_names_its_line(tmp_path):
    path = people_file(tmp_path, "smoker,ill", *["1,0"] * 5000, "1,0,1")
    with pytest.raises(epimagic.TableError, match="line 5002"):
        epimagic.twobytwo(path, **COLUMNS)


def test_a_file_name_as_text_gets_a_hint():
    with pytest.raises(epimagic.TableError, match="Path"):
        epimagic.twobytwo("people.csv", **COLUMNS)


def test_merged_cells_hold_their_value_in_every_row(tmp_path):
    book = openpyxl.Workbook()
    rows = [["smoker", "ill", "n"], [1, 1, 11], [None, 0, 9], [0, 1, 5], [None, 0, 15]]
    for i, row in enumerate(rows, 3):
        for j, value in enumerate(row, 2):
            book.active.cell(i, j, value)
    book.active.merge_cells("B4:B5")
    book.active.merge_cells("B6:B7")
    book.save(path := tmp_path / "merged.xlsx")
    assert counts(epimagic.twobytwo(path, count="n", **COLUMNS)) == DRUGS


def table_book():
    book = openpyxl.Workbook()
    for row in (["", "Ill", "Well"], ["A", 11, 9], ["B", 5, 15]):
        book.active.append(row)
    return book


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_no_second_table(tmp_path, state):
    book = table_book()
    hidden = book.create_sheet("settings")
    hidden["A1"], hidden.sheet_state = "x", state
    book.save(path := tmp_path / "hidden.xlsx")
    assert counts(epimagic.twobytwo(path)) == DRUGS
    assert "hidden “settings”" in notes(epimagic.twobytwo(path))


def test_a_stray_cell_far_from_the_table(tmp_path):
    book = table_book()
    book.active["E1048576"] = 7
    book.save(path := tmp_path / "stray.xlsx")
    result = epimagic.twobytwo(path)
    assert counts(result) == DRUGS
    assert "row 1048576" in alerts(result)
    book.active["XFD1048576"] = "x"
    book.save(path)
    with pytest.raises(epimagic.TableError, match="stray cell"):
        epimagic.twobytwo(path)


@pytest.mark.parametrize("late", ["plain", '"quoted"', '"a, b"', '"two\nlines"', '"say ""hi"""'])
def test_a_long_file_is_counted_alike_by_every_path(tmp_path, late):
    lines = [f'"x",{smoker},{ill}' for _, smoker, ill in PEOPLE[1:]] * 400
    lines[9000] = f"{late},yes,1"
    result = epimagic.twobytwo(people_file(tmp_path, "note,smoker,ill", *lines, "y,no,"), **COLUMNS)
    assert counts(result) == [[4400, 3600], [2000, 6000]]
    assert "1 of 16,001 rows" in notes(result)


@pytest.mark.filterwarnings("error::DeprecationWarning")
def test_merged_cells_in_ods(tmp_path):
    cells = pd.MultiIndex.from_product([[1, 0], [1, 0]], names=["smoker", "ill"])
    with pd.ExcelWriter(path := tmp_path / "merged.ods", engine="odf") as book:
        pd.DataFrame({"n": range(4)}, cells).to_excel(book, sheet_name="other", startrow=1)
        table = pd.DataFrame({"n": [11, 9, 5, 15]}, cells)
        table.to_excel(book, sheet_name="counts", startrow=2, startcol=1)
    assert counts(epimagic.twobytwo(path, sheet="counts", count="n", **COLUMNS)) == DRUGS


def test_a_chart_sheet_is_passed_over_or_refused(tmp_path):
    book, chart = table_book(), BarChart()
    chart.add_data(Reference(book.active, 2, 2, 3, 3))
    book.create_chartsheet("Bars").add_chart(chart)
    book.save(path := tmp_path / "chart.xlsx")
    assert counts(epimagic.twobytwo(path)) == DRUGS
    with pytest.raises(epimagic.TableError, match=r"“Bars” is a chart.*Choose from “Sheet”"):
        epimagic.twobytwo(path, sheet="Bars")
    del book["Sheet"]
    book.save(path)
    with pytest.raises(epimagic.TableError, match="“Bars” is a chart"):
        epimagic.twobytwo(path)


def test_a_locked_workbook(tmp_path):
    table_book().save(plain := io.BytesIO())
    with (path := tmp_path / "locked.xlsx").open("wb") as locked:
        OOXMLFile(plain).encrypt("secret", locked)
    with pytest.raises(epimagic.TableError, match="locked with a password"):
        epimagic.twobytwo(path)


def test_a_heading_merged_over_two_rows_is_no_person(tmp_path):
    rows = [["smoker", "ill", "Foods"], [None, None, "egg", "ham"]]
    rows += [[smoker, ill, 0, 0] for _, smoker, ill in PEOPLE[1:]]
    book = openpyxl.load_workbook(path := workbook(tmp_path / "foods.xlsx", people=rows))
    for cells in ("A1:A2", "B1:B2", "C1:D1"):
        book["people"].merge_cells(cells)
    book.save(path)
    assert counts(epimagic.twobytwo(path, **COLUMNS)) == DRUGS
