"""The atlas, against published counts and against its definition."""

from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from test_schemas import validator

import gearnet
from gearnet.search.atlas import find
from gearnet.search.atlas.scope import read_scope
from gearnet.tasks import pool as workers


@pytest.mark.parametrize(
    ("links", "count", "rotation_count"), [(6, 81, 27), (7, 647, 152), (8, 6360, 1070)]
)
def test_the_counts_with_one_freedom_are_the_published_ones(links, count, rotation_count):
    """J. Mech. Des. 141(4), 043301, abstract."""
    found = gearnet.atlas(links)
    assert (found.count, found.rotation_count) == (count, rotation_count)


@pytest.mark.parametrize(("links", "rotation_count"), [(4, 0), (5, 0), (6, 2), (7, 20)])
def test_the_counts_with_two_freedoms_are_the_published_ones(links, rotation_count):
    """Tsai and Lin, doi 10.1115/1.3259033, abstract."""
    assert gearnet.atlas(links, dof=2).rotation_count == rotation_count


@pytest.mark.parametrize(("links", "dof"), [(3, 1), (6, 1), (7, 2), (8, 3)])
def test_every_structure_meets_the_definition(links, dof):
    structures = gearnet.atlas(links, dof).structures
    assert structures
    for structure in structures:
        bearings = nx.Graph((link, axis) for axis in structure.axes for link in axis)
        assert nx.is_tree(bearings)
        assert len(structure.meshes) == links - 1 - dof
        for first, second, carrier in structure.meshes:
            assert nx.shortest_path(bearings, first, second)[::2] == [first, carrier, second]
        for count in range(1, links - dof):
            for meshes in combinations(structure.meshes, count):
                assert len(set().union(*meshes)) >= count + 2
        joined = nx.Graph(pair for mesh in structure.meshes for pair in combinations(mesh, 2))
        assert len(joined) == links
        assert nx.is_biconnected(joined)


def test_no_two_structures_are_the_same():
    graphs = []
    for structure in gearnet.atlas(6).structures:
        graph = nx.Graph(mesh[:2] for mesh in structure.meshes)
        graph.add_edges_from((link, axis) for axis in structure.axes for link in axis)
        nx.set_node_attributes(graph, dict.fromkeys(structure.axes, True), "is_axis")
        graphs.append(graph)
    for one, other in combinations(graphs, 2):
        assert not nx.vf2pp_is_isomorphic(one, other, node_label="is_axis")


@pytest.mark.parametrize(("links", "dof", "count"), [(6, 1, 81), (7, 2, 50)])
def test_each_saved_train_opens_and_has_the_freedoms(links, dof, count, cli):
    assert cli(f"atlas --links {links} --dof {dof} --save trains").code == 0
    trains = [gearnet.load(path) for path in Path("trains").iterdir()]
    assert [train.dof for train in trains] == [dof] * count
    assert {len(train.links.keys() | {"frame"}) for train in trains} == {links}


def test_the_sheet_draws_each_chosen_structure(cli):
    data = cli("atlas --links 6 --only 11:14 -o sheet.svg --json").data
    validator("atlas").validate(data)
    assert data["count"] == 81
    assert [structure["number"] for structure in data["structures"]] == [11, 12, 13, 14]
    shapes = list(ElementTree.parse("sheet.svg").iter())
    for structure in data["structures"]:
        own = [shape for shape in shapes if shape.get("data-structure") == str(structure["number"])]
        assert sum("stroke-dasharray" in shape.attrib for shape in own) == 4
        assert {*"012345"} <= {shape.text for shape in own}


def test_the_order_is_the_same_on_any_number_of_cores(monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE", 0)
    assert gearnet.atlas(8, cores=1).structures == gearnet.atlas(8, cores=3).structures


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--links 2", "from 3 to 10"),
        ("--links 11", "from 3 to 10"),
        ("--links five", "links:"),
        ("--links 5 --dof 4", "from 1 to 3"),
        ("--links 5 --only 14", "has 13 structures"),
        ("--links 5 -o sheet.txt", "use .svg"),
        ("--links 5 --dof 2 -o sheet.svg", "nothing to draw"),
        ("--links 8 -o sheet.svg", "--only 1:100"),
        ("--links 5 --save taken", "cannot be a folder"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(line, words, cli, tmp_path):
    Path("taken").write_text("mine")
    done = cli(f"atlas {line}")
    assert done.code == 2
    assert words in done.err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("taken", "mine")]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--links 9 -o a.svg", "too many for one sheet"),
        ("--links 10 --dof 3 -o a.pdf", "too many for one sheet"),
        ("--links 8 --only 5360:9999 -o a.svg", "1,001 structures"),  # of the published 6,360
        ("--links 10 --dof 8 -o a.svg", "nothing to draw"),
        ("--links 9 --only 80000", "choose a lower number"),
    ],
)
def test_a_request_is_refused_before_the_search(line, words, cli, monkeypatch):
    monkeypatch.setattr(find, "bearing_trees", lambda links: pytest.fail("the search began"))
    done = cli(f"atlas {line}")
    assert done.code == 2
    assert words in done.err


def test_a_range_may_run_past_the_last_structure(cli):
    data = cli("atlas --links 6 --only 80:5000 -o sheet.svg --json").data
    assert [structure["number"] for structure in data["structures"]] == [80, 81]


@pytest.mark.parametrize("links", range(3, 9))
def test_the_counts_known_beforehand_are_those_of_the_search(links):
    for dof in range(1, links - 1):
        assert len(read_scope(links, dof, None).numbers) == gearnet.atlas(links, dof).count
