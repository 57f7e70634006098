"""`linedesign analyse`, as text and as JSON."""

import json

from linedesign.cli import main
from linedesign.samples import CHAPTER_EXAMPLE, GEARBOX_HYBRID


def analyse(capsys, *words):
    assert main(["analyse", *map(str, words)]) == 0
    return capsys.readouterr().out


def test_json_is_one_object_with_the_published_steps(capsys):
    answer = json.loads(analyse(capsys, CHAPTER_EXAMPLE.path, "--json"))
    assert answer["circuits"][0] == ["B9", "B11"]
    assert answer["published"]["blocks"] == ["B1", "B9", "B12"]
    assert (answer["least_stations"], answer["station_windows"]["9"]) == (2, [2, 5])


def test_text_walks_through_every_step(capsys):
    text = " ".join(analyse(capsys, CHAPTER_EXAMPLE.path).split())
    for fact in (
        "P3 21 t.u.",
        "2 + 5, 10 + 11 + 12",
        "1 → 4",
        "B9 → B11 → B9",
        "B11 Exact Circuit rule",
        "m* = 2",
    ):
        assert fact in text


def test_heads_that_a_short_takt_rules_out_are_named(capsys):
    text = " ".join(analyse(capsys, CHAPTER_EXAMPLE.path, "--cycle-time", "10").split())
    assert "B12 Exact Too slow It needs 11 t.u., but the takt is 10 t.u. for P1." in text
    assert "No line exists. No usable head performs operation 10 + 11 + 12." in text


def test_installed_line_is_analysed_though_the_method_refuses_it(capsys):
    assert "does not handle an installed line" in analyse(capsys, GEARBOX_HYBRID.path)
