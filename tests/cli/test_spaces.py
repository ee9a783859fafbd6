"""Networks and boxes, from the command line."""
import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from support import QUICK, as_json, as_rows, marklab, refusal, stems, write, write_table

LINES = [[(0, 0), (10, 0), (10, 10), (0, 10), (0, 0)], [(0, 0), (5, 5), (10, 10)]]
TEST = ["test", "trees.csv", "--mark", "dbh", *QUICK]


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    segments = np.array([[*a, *b] for line in LINES for a, b in zip(line, line[1:])], dtype=float)
    write_table("streets.csv", dict(zip(("x0", "y0", "x1", "y1"), segments.T)))
    random = np.random.default_rng(1)
    chosen, share = segments[random.integers(len(segments), size=80)], random.random((80, 1))
    x, y = (chosen[:, :2] + share * (chosen[:, 2:] - chosen[:, :2]) + random.uniform(-0.05, 0.05, (80, 2))).T
    write_table("trees.csv", {"x": x, "y": y, "dbh": 10 + x + random.random(80)})
    write_table("cells.csv", {**stems(), "z": random.uniform(0, 8, 60), "flat": [3] * 60})


def test_every_form_of_a_network_gives_the_same_result():
    expected = as_json(*TEST, "--network", "streets.csv")
    assert expected["network"] == {"length": pytest.approx(40 + 200**0.5), "box": [0, 10, 0, 10], "segments": 6,
                                   "components": 1}
    assert 0 < expected["moved"]["mean"] < expected["moved"]["most"] < 0.071 and expected["warnings"] == []
    assert "moved by 0.02" in " ".join(marklab(*TEST, "--network", "streets.csv").stdout.split())
    table = Path("streets.csv").read_text()
    for text in (json.dumps({"type": "MultiLineString", "coordinates": LINES}),
                 json.dumps([{"geometry": {"type": "LineString", "coordinates": line}} for line in LINES]),
                 "\n".join(f"LINESTRING ({', '.join(f'{x} {y}' for x, y in line)})" for line in LINES),
                 table.replace("x0,y0,x1,y1", "x,y,xend,yend"), table.replace("x0,y0,x1,y1\n", ""),
                 gzip.compress(table.encode())):
        assert as_json(*TEST, "--network", write("other", text)) == expected


@pytest.mark.parametrize("text, words, cause", [
    ("x0,y0,x1,y1\n", [], "network is empty"), ("", [], "network is empty"), ("LINESTRING EMPTY", [], "is empty"),
    ('{"type": "FeatureCollection", "features": []}', [], "network is empty"),
    ("x0,y0,x1,y1\n1,1,1,1\n2,3,2,3\n", [], "no length"), ("x0,y0,x1,y1\n1,1,NA,1\n1,1,2,2", [], "row 2"),
    ("a,b,c\n1,2,3\n", [], "x0, y0, x1 and y1"), ("POLYGON ((0 0, 1 0, 0 1))", [], "use --window"),
    (None, ["--window-scale", 0.001], "one unit"), (None, ["--window", "bbox"], "takes the place of --window"),
    (None, ["--snap", 0.045], "Raise --snap"), (None, ["--correction", "ripley"], "Use none or ang"),
    (None, ["--intensity-bandwidth", "cvl"], "Use scott"), (None, ["--z", "dbh"], "need a box")])
def test_a_bad_network_gets_its_own_words(text, words, cause):
    assert cause in refusal(*TEST, "--network", "streets.csv" if text is None else write("bad", text), *words)


def test_a_doubtful_network_gets_a_warning():
    assert "under a tenth" in marklab(*TEST, "--network", "streets.csv", "--window-scale", 1000).stderr
    crossing = write("cross.wkt", "MULTILINESTRING ((0 0, 10 0), (0 -1, 0 10), (10 -1, 10 10), (2 2, 2 2))")
    said = marklab(*TEST, "--network", crossing, "--outside", "drop").stderr
    assert "off the largest" in said and "1 segment of no length" in said
    assert "off the largest" not in marklab(*TEST, "--network", crossing, "--outside=drop", "--join-crossings").stderr
    assert "hardly nearer" in marklab("test", "cells.csv", "--mark=dbh", "--network=streets.csv", "--snap=9").stderr


@pytest.mark.parametrize("words, cause", [
    (["--z", "flat", "--window", "bbox"], "box is flat"), (["--z", "z", "--window", "0,10,0,10,4,4"], "box is flat"),
    (["--z", "z", "--window", "0,10,0,10"], "need a box"), (["--window", "0,10,0,10,0,8"], "--z"),
    (["--z", "z", "--window", "0,10,0,10,0,4"], "outside the box"),
    (["--z", "z", "--window", "bbox", "--intensity", "voronoi"], "no sense for a box")])
def test_a_bad_box_gets_its_own_words(words, cause):
    assert cause in refusal("test", "cells.csv", "--mark", "dbh", *words)


def test_a_column_named_z_is_taken_only_when_asked():
    assert "area" in as_json("curves", "cells.csv", "--window", "bbox")["window"]
    assert as_json("curves", "cells.csv", "--z", "z", "--window", "0,10,0,10,0,8")["window"]["volume"] == 800


@pytest.mark.parametrize("data, size", [(["trees.csv", "--network", "streets.csv"], 40 + 200**0.5),
                                        (["cells.csv", "--z", "z", "--window", "0,10,0,10,0,8"], 800)])
def test_maps_and_reports_are_made(data, size):
    rows = as_rows("maps", *data, "--mark", "dbh")
    points = as_json("curves", *data)["points"]
    assert np.mean([float(row["intensity"]) for row in rows]) * size == pytest.approx(points, rel=0.05)
    marklab("test", *data, "--mark", "dbh", *QUICK, "--report", "report.html")
    assert Path("report.html").read_text().count("<svg") >= 8


def test_a_study_runs_in_each_space():
    write("study.yaml", """
replicates: 10
network: streets.csv
analysis: {permutations: 39, r_count: 17, statistic: variogram}
scenarios:
  - {name: streets, process: {type: poisson, intensity: 2}, marks: x + nn_distance}
  - {name: fixed, process: {type: fixed, file: trees.csv}, snap: 1, marks: dbh}
  - name: tissue
    window: [0, 1, 0, 1, 0, 1]
    process: {type: hardcore, intensity: 100 + 100 * z, distance: 0.05}
    marks: z
""")
    marklab("run", "study.yaml", "--out", "out.h5")
    assert {row["rate"] for row in as_rows("summary", "out.h5")} == {"1"}
    assert marklab("simulate", "study.yaml", "--scenario", "tissue").stdout.startswith("x,y,z,mark")
    marklab("report", "out.h5", "--out", "study.html")
    write("study.yaml", Path("study.yaml").read_text().replace("poisson,", "thomas, parents: 1, scale: 1,"))
    assert "a network has no thomas process" in refusal("run", "study.yaml")
