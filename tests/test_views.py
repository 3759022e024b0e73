"""What every view promises."""

import os
import subprocess
import sys
from contextlib import suppress
from itertools import combinations
from xml.etree import ElementTree

import pytest
from trains import AWKWARD, awkward, chain, random_train

import gearnet
from gearnet.drawing.canvas.font import character_width
from gearnet.drawing.canvas.measure import box, overlap
from gearnet.drawing.canvas.shapes import Text, flattened
from gearnet.drawing.palette import link_colours
from gearnet.drawing.unsuitable import UnsuitableError
from gearnet.drawing.views import VIEWS, sheet_of
from gearnet.train.options import resolve_options

SHEETS = [view for view in VIEWS if view != "graph"]


def drawn_views(train, **options):
    """The views that apply, after checking their labels."""
    drawn = []
    for view in SHEETS:
        with suppress(UnsuitableError):
            sheet = sheet_of(view, *resolve_options(train, options))
            labels = [(s.text, box(s)) for s in flattened(sheet.everything) if isinstance(s, Text)]
            assert [
                (view, a, b) for (a, one), (b, two) in combinations(labels, 2) if overlap(one, two)
            ] == []
            left, top, right, bottom = map(
                float, ElementTree.fromstring(sheet.svg()).get("viewBox").split()
            )
            assert all(
                left < b[0] and top < b[1] and b[2] < left + right and b[3] < top + bottom
                for _, b in labels
            )
            drawn.append(view)
    return drawn


@pytest.mark.parametrize("name", gearnet.examples())
def test_examples_draw_with_clear_labels(name):
    drawn = drawn_views(gearnet.load(name))
    assert "schematic" in drawn
    assert drawn == SHEETS or not name.startswith(("2kh", "stepped", "wolfrom"))


@pytest.mark.parametrize("seed", range(12))
def test_random_trains_draw_with_clear_labels(seed):
    freedoms = 1 + seed % 2
    train = random_train(seed, freedoms, [0.98], module=2)
    assert "schematic" in drawn_views(
        train, speeds={f"s{i}": 100 + 37 * i for i in range(freedoms)}
    )


@pytest.mark.parametrize("view", VIEWS)
def test_names_appear_as_typed_and_links_keep_their_colours(view, tmp_path):
    picture = gearnet.draw(awkward(), view)
    words = " ".join(ElementTree.fromstring(picture.svg).itertext())
    for link in AWKWARD[:2]:
        assert link in words
        assert link_colours(awkward())[link] in picture.svg
    for suffix, start in (("png", b"\x89PNG"), ("pdf", b"%PDF")):
        picture.save(tmp_path / f"p.{suffix}")
        assert (tmp_path / f"p.{suffix}").read_bytes().startswith(start)


def test_output_does_not_depend_on_hash_order():
    names = "simpson", "closed-differential"
    code = f"import gearnet as g; print([g.report(g.load(name)).html for name in {names}])"
    runs = [
        subprocess.Popen(
            [sys.executable, "-X", "utf8", "-c", code],
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    ]
    first, second = (run.communicate()[0] for run in runs)
    assert first == second != b""


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("2kh --view side -o p.svg", "schematic, front, lever"),
        ("2kh -o p.jpg", ".svg, .png or .pdf"),
        ("2kh --view front --animate -o p.png", ".svg"),
        ("humpage --view front -o p.svg", "Try the schematic view"),
    ],
)
def test_refusals_say_what_would_work(cli, tmp_path, line, says):
    run = cli(f"draw {line}")
    assert (run.code, says in run.err, list(tmp_path.iterdir())) == (2, True, [])


def test_a_huge_train_is_refused():
    for make in (gearnet.draw, gearnet.report):
        with pytest.raises(gearnet.InputError, match="too large to draw"):
            make(chain(100))


def test_svg_needs_neither_matplotlib_nor_numpy():
    code = f"import sys, gearnet; [gearnet.draw('2kh', view).svg for view in {SHEETS}]"
    command = [sys.executable, "-c", f"{code}; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, check=True).stdout.split()
    assert not {b"matplotlib", b"numpy"} & set(loaded)


@pytest.mark.parametrize("weight", ["normal", "bold"])
def test_characters_are_as_wide_as_freetype_finds_them(weight):
    from matplotlib.font_manager import FontProperties, findfont
    from matplotlib.ft2font import FT2Font

    font = FT2Font(findfont(FontProperties(family="DejaVu Sans", weight=weight)))
    font.set_size(1, 72)
    expected = {chr(code): font.load_char(code).linearHoriAdvance for code in font.get_charmap()}
    assert set("aωЖ𝔸") <= expected.keys()
    expected |= {"太": 65536, "\t": 65536, "\U0010ffff": 65536, "\u3099": 0}  # not in the font
    widths = {sign: 65536 * character_width(sign, weight == "bold") for sign in expected}
    assert widths == pytest.approx(expected, abs=1)
