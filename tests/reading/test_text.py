"""Text in its ordinary forms."""

import pytest

from oeb_tariffs.reading import read_document
from oeb_tariffs.reading.text import read_lines

ROWS = [["For the first 30 m³ per month", "8.1928 ¢/m³"], ["Monthly Customer Charge", "$20.00"]]
TABBED = "".join("\t".join(row) + "\n" for row in ROWS)


def texts(text):
    return [line.text for line in read_lines(text)]


@pytest.mark.parametrize(
    "content",
    [
        *(TABBED.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        TABBED.replace("\n", "\r\n").encode(),
        TABBED.replace("\n", "\r").encode(),
        TABBED.replace(" ", "\xa0").encode(),
        TABBED.encode().replace("¢".encode(), "¢".encode("cp1252")),
        TABBED.expandtabs(20).encode(),
        "| For the first 30 m³ per month | 8.1928 ¢/m³ |\n|:--|--:|\n"
        "| Monthly Customer Charge | $20.00 |".encode(),
        "For the first 30 m³ per month|8.1928 ¢/m³\n---|---\nMonthly Customer Charge|$20.00".encode(),
        "For the first 30 m3 per month    8.1928 ¢/m3\nMonthly Customer Charge      $   20.00".encode(),
        "                  3                        3\n"
        "For the first 30 m per month     8.1928 ¢/m\nMonthly Customer Charge    $20.00".encode(),
        b"<table><tr><td>For the first 30 m&sup3; per month</td>\n<td>8.1928 &cent;/m<sup>3</sup></td></tr>"
        b"<tr>\n<td>Monthly Customer Charge</td><td>$20.00</td></tr></table>",
    ],
)
def test_every_form_gives_the_same_cells(tmp_path, content):
    path = tmp_path / "filing.txt"
    path.write_bytes(content)
    assert [line.cells for line in read_document(path).lines] == ROWS


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("#### **RATE:**", "RATE:"),
        ("<b>Charge</b>\t<u>\\$20.00</u>", "Charge\t$20.00"),
        ("**E****REVENUE RIDER**", "E REVENUE RIDER"),
        (
            "7.8381 ¢/m<sup>3</sup>6.2073 ¢/m<sup>3</sup>**Supply**5.4600",
            "7.8381 ¢/m³ 6.2073 ¢/m³ Supply 5.4600",
        ),
        ("(<b>1.0379</b>) and <b>$</b>20.00", "(1.0379) and $20.00"),
        ("Bills &amp; Volumes<br>10 <sup>3</sup> M <sup>3</sup>", "Bills & Volumes 10³m³"),
        ("103m3\tM3\tm ³\t$/10^3 m^3", "10³m³\tm³\tm³\t$/10³m³"),
        ("Rate M3, ITEM 3.1, from 3 sites", "Rate M3, ITEM 3.1, from 3 sites"),
        ("the next 103 m3", "the next 103 m³"),
        ("the next 106 m³", "the next 106 m³"),
        ("$\\$166.042/10^3\\text{m}^3$ or $9.2302 \\text{ ¢}/\\text{m}^3$", "$166.042/10³m³ or 9.2302 ¢/m³"),
        ("from $25.00 to $65.00", "from $25.00 to $65.00"),
        ("Credit\t\\$\t0.77 /m³", "Credit\t$0.77 /m³"),
        ("\tLoad Balancing\t\t0.0470\t", "\tLoad Balancing\t\t0.0470\t"),
        ("-\t-\t-", "-\t-\t-"),
        ("$2,000.00<sup>1</sup> and 0.9659⁽²⁾", "$2,000.00 (1) and 0.9659 (2)"),
        ("~~8.4196~~ <del>7.9196</del> 8.1928", "8.1928"),
        ("\x1b[1;32mCustomer Charge\x1b[0m\t$20.00", "Customer Charge\t$20.00"),
        ("RIDER: Ε", "RIDER: E"),
        ("Intra-Alberta\t−0.4956", "Intra-Alberta\t-0.4956"),
        (
            "P = (E * 100 * 0.03769) * 0.5 if x < 5 and y > 2",
            "P = (E * 100 * 0.03769) * 0.5 if x < 5 and y > 2",
        ),
        ("\\*\\* see *Gas Daily*", "** see Gas Daily"),
    ],
)
def test_a_line_is_spelt_one_way(written, read):
    assert texts(written) == [read]


def test_bold_over_two_lines():
    assert texts("**UNIT RATE CHANGE\nBY CUSTOMER CLASS**") == ["UNIT RATE CHANGE", "BY CUSTOMER CLASS"]


def test_lines_keep_their_place_in_the_file():
    lines = read_lines("one\n\n---\t-----\ntwo\n\fthree\n")
    assert [(line.text, line.number, line.page) for line in lines] == [
        ("one", 1, 1),
        ("two", 4, 1),
        ("three", 5, 2),
    ]


def test_words_laid_out_with_spaces_carry_their_columns():
    (line,) = read_lines("  Rate 1      $  20.00")
    assert [(word.left, word.right) for word in line.words] == [(2, 6), (7, 8), (14, 22)]


@pytest.mark.parametrize("expand", [str.expandtabs, lambda text: text.replace("\t", "    ")])
def test_expanded_tabs_keep_their_blank_cells(expand):
    rows = [
        "Rate 6\tCommodity\t(1.0883)\t\t",
        "\tTransportation\t0.0024\t\t0.0024",
        "\tBalance\t0.0442\t\t",
    ] * 20
    assert texts(expand("\n".join(rows))) == rows


def test_a_stamp_beside_laid_out_text_is_metadata(tmp_path):
    rows = {
        "RATE NUMBER: 100": "Filed: 2012-09-12",
        "": "Exhibit Q4-3",
        "Minimum bill    11.0342": "Page 4 of 63",
    }
    (tmp_path / "a.txt").write_text("\n".join(f"{row:<90}{stamp}" for row, stamp in rows.items()))
    document = read_document(tmp_path / "a.txt")
    assert [line.text for line in document.lines] == ["RATE NUMBER: 100", "Minimum bill\t11.0342"]
    assert document.stamps == ("Filed: 2012-09-12, Exhibit Q4-3, Page 4 of 63",)


def test_a_lone_three_with_no_metre_beside_it_is_a_number():
    assert texts("Zone\n3\n0.9669 per m³") == ["Zone", "3", "0.9669 per m³"]


STAMP = [
    "Filed: 2027-09-08",
    "EB-2027-0221",
    "Exhibit F",
    "Tab 1",
    "Schedule 1",
    "Appendix B",
    "Page 2 of 45",
]


@pytest.mark.parametrize(
    "between",
    [
        "\n\f" + "\n".join(STAMP) + "\n",
        "\n" + "\n\n".join(STAMP) + "\nPlus Attachment\n",
        "\n" + ", ".join(STAMP) + "\n",
        "\n\t" + "\t".join(STAMP) + "\n",
        "\n" + "\n".join(STAMP[:2] + STAMP[-1:]) + "\n",
        "\n" + "\n".join([STAMP[0], "Final", *STAMP[1:5]]) + "\n",
        " " + " ".join(STAMP) + " ",
    ],
)
def test_a_stamp_between_two_rows_is_metadata(tmp_path, between):
    (tmp_path / "a.txt").write_text(between.join("\t".join(row) for row in ROWS), encoding="utf-8")
    document = read_document(tmp_path / "a.txt")
    assert [line.cells for line in document.lines] == ROWS
    (stamp,) = document.stamps
    assert "EB-2027-0221" in stamp


def test_a_footer_before_a_stamp_and_a_heading_after_it_stay(tmp_path):
    (tmp_path / "a.txt").write_text("\n".join(["Page 1 of 1", *STAMP, "Appendix C", "Rate 1"]))
    document = read_document(tmp_path / "a.txt")
    assert [line.text for line in document.lines] == ["Page 1 of 1", "Appendix C", "Rate 1"]
