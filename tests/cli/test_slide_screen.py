"""The command screen. laws/test_discoveries.py measures its false discovery rate."""
import dataclasses
import shlex

import h5py
import numpy as np
import pytest
import slides
from support import ROOT, as_json, as_rows, marklab, refusal, write, write_table

DESIGN = slides.Design(cells=1000, genes=25, sized=True, depth=20)
SLIDE = slides.simulate(DESIGN, 1)
COUNTS = SLIDE.dense()
GENES = [f"g{k}" for k in range(25)]
CELLS = {"cell": [f"c{k}" for k in range(1000)]}
PLACES = {"x": SLIDE.places[:, 0], "y": SLIDE.places[:, 1]}


@pytest.fixture(autouse=True)
def files():
    slides.write_h5ad(SLIDE, "slide.h5ad")
    write_table("cells.csv", {**CELLS, **PLACES, "volume": SLIDE.volume})


def table_with(**columns):
    return write_table("table.csv", {**PLACES, **dict(zip(GENES, COUNTS.T)), **columns})


def changed(**changes):
    slides.write_h5ad(slides.simulate(dataclasses.replace(DESIGN, **changes), 1), "other.h5ad")
    return "other.h5ad"


def found(*words):
    return {row["mark"] for row in as_json("screen", *words)["marks"] if row["passes"]}


def scores(*words):
    return {row["mark"]: row["score"] for row in as_rows("screen", *words)}


def write_tenx(names, types):
    with h5py.File("counts.h5", "w") as file:
        file.update({f"matrix/{part}": values for part, values in SLIDE.by_cell().items()})
        file["matrix/shape"], file["matrix/barcodes"] = [25, 1000], np.array(CELLS["cell"], "S")
        for name, texts in (("name", names), ("id", [f"ENSG{k}" for k in range(25)]), ("feature_type", types)):
            file[f"matrix/features/{name}"] = np.array(texts, "S")
    return "counts.h5"


def write_market(names, types):
    entries = "".join(f"{gene + 1} {cell + 1} {COUNTS[cell, gene]}\n" for cell, gene in np.argwhere(COUNTS))
    write("barcodes.tsv", "\n".join(CELLS["cell"]))
    write("features.tsv", "".join(f"ENSG{k}\t{name}\t{kind}\n" for k, (name, kind) in enumerate(zip(names, types))))
    return write("matrix.mtx", "%%MatrixMarket matrix coordinate integer general\n"
                               f"25 1000 {np.count_nonzero(COUNTS)}\n{entries}")


def test_with_only_a_file_the_patterned_genes_come_first():
    done = marklab("screen", "slide.h5ad", "--format", "csv")
    assert done.stdout.startswith("rank,mark,score,scale,p_value,p_fdr,reason,") and done.stderr == ""
    rows = as_rows("screen", "slide.h5ad")
    assert [int(row["rank"]) for row in rows] == list(range(1, 26))
    assert {row["mark"] for row in rows[:5]} == set(GENES[:5]) and all(float(row["p_fdr"]) < 0.01 for row in rows[:5])
    p_values = np.array([float(row["p_value"]) for row in rows])
    assert np.all(np.diff(p_values) >= 0) and np.all(np.diff([float(row["score"]) for row in rows]) <= 0)
    adjusted = np.minimum.accumulate((25 * p_values / np.arange(1, 26))[::-1])[::-1]
    np.testing.assert_allclose([float(row["p_fdr"]) for row in rows], adjusted)
    scales = {row["mark"]: float(row["scale"]) for row in rows}
    assert scales["g0"] > 2 * scales["g4"]  # These are the gradient and the fine pattern.


def test_the_sizes_are_taken_for_a_pattern_only_if_they_are_not_matched():
    slide = changed(patterned_share=0)
    assert len(found(slide, "--size", "none")) >= 20
    assert len(found(slide)) <= 1 and len(found(slide, "--size", "volume")) <= 1


def test_one_patterned_gene_is_found_among_many():
    assert "g0" in found(changed(genes=600, patterned_share=1 / 600, depth=20, cells=500))


def test_a_dominant_gene_does_not_lend_its_pattern_to_the_others():
    random = np.random.default_rng(1)
    counts = {"slope": random.poisson(SLIDE.places[:, 0] / 12), **{f"g{k}": random.poisson(3, 1000) for k in range(10)}}
    table = write_table("a.csv", {**PLACES, **counts, "library_size": sum(counts.values())})
    assert len(found(table, "--size", "library_size")) >= 5
    assert "slope" in found(table) and len(found(table)) <= 2
    assert "1 mark with such a pattern was then left out" in " ".join(marklab("screen", table).stdout.split())


def test_every_form_of_the_data_gives_the_same():
    expected = scores("slide.h5ad")
    order = np.random.default_rng(1).permutation(1000)
    write_table("turned.csv", {"gene": GENES, **dict(zip(CELLS["cell"], COUNTS))})
    write_table("mixed.csv", {name: np.array(values)[order] for name, values in {**CELLS, **PLACES}.items()})
    types = ["Gene Expression"] * 25
    for marks in (write_tenx(GENES, types), write_market(GENES, types), "turned.csv", "slide.h5ad"):
        assert scores("mixed.csv", "--marks-from", marks) == expected
    assert scores(table_with(cell_id=range(1000), area=SLIDE.volume, kind=["a", "b"] * 500)) == expected


def test_the_result_depends_on_the_seed_and_not_on_the_threads():
    slide = changed(cells=6000, genes=300, fields=3, depth=10)  # So many values are read on two threads.
    words = ["screen", slide, "--by", "fov", "--permutations", 9, "--format", "csv"]
    assert marklab(*words, "--threads", 1).stdout == marklab(*words, "--threads", 3).stdout
    assert scores("slide.h5ad", "--seed", 2) != scores("slide.h5ad")


def test_moving_and_scaling_the_points_changes_only_the_scale():
    plain = as_rows("screen", table_with())
    moved = as_rows("screen", table_with(x=1024 * PLACES["x"] + 4e6, y=1024 * PLACES["y"] - 7e5))
    assert [row["p_value"] for row in moved] == [row["p_value"] for row in plain]
    assert float(moved[0]["scale"]) == pytest.approx(1024 * float(plain[0]["scale"]))


def test_fields_of_view_that_differ_are_shuffled_apart_and_give_one_p_value():
    slide = changed(fields=4)
    assert len(found(slide)) > 15
    result = as_json("screen", slide, "--by", "fov")
    assert len(result["groups"]) == 4 and len(result["marks"]) == 25
    # The gradient, g0, can lie across the fields of view, and is then lost with their levels.
    assert set(GENES[1:5]) <= found(slide, "--by", "fov") and len(found(slide, "--by", "fov")) <= 7


def test_slides_in_the_same_place_are_kept_apart_and_one_that_is_too_small_is_named():
    once = {**PLACES, **dict(zip(GENES, COUNTS.T))}
    twice = {name: np.r_[values, values, values[:1]] for name, values in once.items()}
    table = write_table("a.csv", {**twice, "slide": ["a"] * 1000 + ["b"] * 1000 + ["c"]})
    result = as_json("screen", table, "--by", "slide")
    assert result["points"] == 2000 and len(result["warnings"]) == 1 and "slide = c" in result["warnings"][0]
    assert result["scales"] == as_json("screen", "slide.h5ad")["scales"]


def test_a_third_coordinate_is_used_without_being_named():
    random = np.random.default_rng(1)
    places = random.random((1000, 3))
    counts = {"layered": random.poisson(4 * places[:, 2]), **dict(zip(GENES[5:], random.poisson(2, (20, 1000))))}
    table = write_table("a.csv", {**dict(zip("xyz", places.T)), **counts})
    result = as_json("screen", table)
    assert result["marks"][0]["mark"] == "layered" and result["marks"][0]["passes"] and result["warnings"] == []
    assert "--z z" in result["next_command"] and "layered" not in found(table, "--window", "hull")
    assert scores(changed(axes=3)) == scores("other.h5ad", "--z", "z")


@pytest.mark.parametrize("writer", [write_tenx, write_market, None])
def test_controls_are_known_by_name_or_type_and_are_kept_out_of_the_rate(writer):
    names = GENES[:19] + ["Blanket1", "IgG1", "Blank-3", "NegControlProbe_00042", "NegPrb7", "odd"]
    types = ["Gene Expression"] * 24 + ["Negative Control Codeword"]
    slides.write_h5ad(SLIDE, "named.h5ad", symbol=names, feature_types=types)
    data = ["cells.csv", "--marks-from", writer(names, types)] if writer else ["named.h5ad", "--mark-names", "symbol"]
    result = as_json("screen", *data, "--control", "IgG*")
    assert {row["mark"]: row["control"] for row in result["controls"]} == {
        "IgG1": "IgG*", "Blank-3": "Blank", "NegControlProbe_00042": "NegControlProbe", "NegPrb7": "NegPrb",
        "odd": "Negative Control Codeword"}
    assert all(row["p_fdr"] is None and row["p_value"] > 0 for row in result["controls"])
    last = result["marks"][-1]
    assert len(result["marks"]) == 20 and last["p_fdr"] == last["p_value"]
    assert {row["mark_id"] for row in result["controls"] if row["mark"] == "odd"} == {"ENSG24" if writer else "g24"}
    assert "Of 5 controls" in " ".join(result["findings"]) and result["warnings"] == []


def test_controls_that_pass_get_a_warning():
    result = as_json("screen", "slide.h5ad", "--control=g0", "--control=g1", "--control=g2")
    assert all(row["passes"] for row in result["controls"]) and "3 of the 3 controls" in result["warnings"][0]


def test_the_output_ends_with_a_command_that_tests_the_best_genes_exactly():
    slides.write_h5ad(SLIDE, "my slide.h5ad", symbol=["it's; $HOME", "a*b", "c-d", *GENES[3:]])
    text = marklab("screen", "my slide.h5ad", "--mark-names", "symbol", "--where", "volume>0.3").stdout
    program, *words = shlex.split(text.splitlines()[-1])
    assert program == "marklab" and "matched:total" in words
    exact = as_json(*words)
    assert {test["mark"] for test in exact["tests"]} == {"it's; $HOME", "a*b", "c-d", "g3", "g4"}
    assert all(test["rejected"] for test in exact["tests"]) and exact["warnings"] == []
    assert exact["points"] == np.sum(SLIDE.volume > 0.3)


def test_marks_that_cannot_be_tested_have_a_reason_and_missing_values_drop_their_rows():
    table = table_with(empty=[""] * 1000, zero=[0] * 1000, five=[5] * 1000, kind=["a", "b"] * 500,
                       g7=["NA", *COUNTS[1:, 7]], huge=1e60 * SLIDE.volume)
    result = as_json("screen", table, *(f"--mark={name}" for name in ("g*", "empty", "zero", "five", "kind", "huge")))
    assert result["points"] == 999 and "row 2" in result["warnings"][0]
    assert [row["reason"] for row in result["marks"][25:]] == [
        "most points have no number for the mark", "the mark is constant", "the mark is constant",
        "the mark holds categories, and a screen needs numbers", "a value is too large for single precision"]


def test_measurements_are_not_matched_and_a_large_mean_hides_no_pattern():
    noise = np.random.default_rng(1).normal(size=(8, 1000))
    marks = {"high": 1e4 + noise[0] + PLACES["x"] / 150, "signed": noise[1] + np.sin(PLACES["y"] / 30),
             **dict(zip("abcdef", 1e4 + noise[2:]))}
    result = as_json("screen", write_table("a.csv", {**PLACES, **marks}))
    assert result["resolved"]["size"] == "none" and result["warnings"] == []
    assert {row["mark"] for row in result["marks"] if row["p_fdr"] < 0.005} == {"high", "signed"}


@pytest.mark.parametrize("shift", [0, -0.3])
def test_normalised_counts_get_a_warning_unless_a_size_is_named(shift):
    table = table_with(area=SLIDE.volume, **dict(zip(GENES, np.log1p(COUNTS.T / SLIDE.volume) + shift)))
    assert "--size area" in as_json("screen", table)["warnings"][0]
    assert as_json("screen", table, "--size", "none")["warnings"] == []


def test_too_few_shuffles_for_a_single_gene_get_a_warning():
    assert "--permutations 40" in marklab("screen", "slide.h5ad", "--mark", "g0", "--permutations", 9).stderr


@pytest.mark.parametrize("words, message", [
    ("slide.h5ad --size area", "--size: slide.h5ad has no column 'area'"),
    ("slide.h5ad --size obs_names", "is not a number"),
    ("slide.h5ad --mark-names symbol", "var has no column 'symbol'"),
    ("slide.h5ad --control IgG*", "none of the screened marks matches"),
    ("slide.h5ad --control g*", "no mark can be screened"),
    ("slide.h5ad --permutations 2", "--permutations"),
    ("slide.h5ad --null-model trend", "no option"),
    ("cells.csv", "no columns that look like marks"),
    ("cells.csv --mark volume --size total", "at least two marks"),
    ("cells.csv --marks-from cells.csv --mark-names symbol", "--mark-names is for marks in an .h5ad"),
    ("cells.csv --marks-from infinite.h5ad", "'g0' is infinite at point 1"),
    ("three.csv", "too few points")])
def test_bad_input_is_refused(words, message):
    write("three.csv", "x,y,a\n0,0,1\n1,0,2\n0,1,3\n")
    slides.write_h5ad(SLIDE, "infinite.h5ad")
    with h5py.File("infinite.h5ad", "r+") as file:
        file["X/data"][0], file["X/indices"][0] = np.inf, 0
    assert message in refusal("screen", *words.split())


def test_sizes_are_matched_even_in_many_tiny_groups():
    random = np.random.default_rng(1)
    x, y = random.random((2, 4000))
    volume = np.exp(np.sin(90 * x) + np.cos(90 * y))
    counts = dict(zip(GENES, random.poisson(10 * volume, (25, 4000))))
    table = write_table("a.csv", {"x": x, "y": y, "fov": 20 * np.floor(20 * x) + np.floor(20 * y), **counts})
    assert len(found(table, "--by", "fov", "--size", "none")) == 25 and len(found(table, "--by", "fov")) <= 1


@pytest.mark.parametrize("genes, patterned", [(60, 3), (300, 15)])
def test_genes_that_share_one_pattern_do_not_lend_it_to_the_others(genes, patterned):
    random = np.random.default_rng(1)
    rates = np.exp(random.normal(size=(genes, 1))) * SLIDE.volume
    rates[:patterned] *= np.exp(1.5 * np.sin(PLACES["y"] / 30))
    marks = found(write_table("a.csv", {**PLACES, **{f"g{k}": row for k, row in enumerate(random.poisson(rates))}}))
    assert {f"g{k}" for k in range(patterned)} <= marks and len(marks) <= patterned + 3


def test_shapes_stains_and_labels_beside_the_counts_are_no_genes():
    whole = np.round(1000 * SLIDE.volume)
    others = ["Width", "Height", "Max.PanCK", "Mean.DAPI", "nFeature_RNA", "nCount_RNA", "batch", "leiden_0.5",
              "EntityID"]
    assert scores(table_with(AspectRatio=SLIDE.volume, **dict.fromkeys(others, whole))) == scores("slide.h5ad")


def test_a_gene_named_total_is_a_gene():
    slides.write_h5ad(SLIDE, "named.h5ad", symbol=["total", *GENES[1:]])
    assert scores("named.h5ad", "--mark-names", "symbol")["total"] == scores("slide.h5ad")["g0"]


def test_repeated_cells_a_stray_point_and_a_mark_that_costs_many_rows_get_warnings():
    def warnings_with(**columns):
        return " ".join(as_json("screen", table_with(**columns))["warnings"])

    assert "100 points share" in warnings_with(**{name: np.r_[at[:950], at[:50]] for name, at in PLACES.items()})
    assert "fill very little" in warnings_with(x=np.r_[PLACES["x"][:500], 2e6, PLACES["x"][501:]])
    assert "'g7' is missing in 200 rows" in warnings_with(g7=["NA"] * 200 + list(COUNTS[200:, 7]))


def test_a_subset_that_is_too_small_is_left_out_without_a_word_about_windows():
    table = table_with(x=np.r_[5, 5, 5, PLACES["x"][3:]], part=["line"] * 3 + ["lone"] + ["rest"] * 996)
    said = " ".join(marklab("screen", table, "--by", "part").stderr.split())
    assert "all 3 points have the same x" in said and "only one point" in said and "window" not in said


def test_a_control_passes_up_to_the_cut_off_even_if_every_gene_that_is_found_is_far_below_it():
    # The only gene is found, so the cut-off is the rate itself, and about 18 of the 60 controls are within it.
    noise = np.random.default_rng(2).poisson(2, (60, 1000))
    table = write_table("table.csv", {**PLACES, "g0": COUNTS[:, 0],
                                      **{f"Blank-{k}": values for k, values in enumerate(noise)}})
    result = as_json("screen", table, "--size=none", "--alpha=0.3", "--permutations=39")
    assert result["marks"][0]["p_value"] < 0.001
    passes = [row["passes"] for row in result["controls"]]
    assert passes == [row["p_value"] <= 0.3 for row in result["controls"]] and sum(passes) > 5
    assert (f"{sum(passes)} would pass as patterned. The number of controls expected to pass by chance is 18."
            in " ".join(result["findings"]))


def test_controls_that_pass_without_matching_point_first_to_the_size():
    warning, = as_json("screen", ROOT / "configs/slide.csv", "--size=none")["warnings"]
    assert warning.index("--size total") < warning.index("artefact") < warning.index("--by")


def test_a_score_that_rounds_to_zero_has_no_sign():
    noise = np.random.default_rng(1).normal(size=(200, 1000))
    words = [write_table("noise.csv", {**PLACES, **{f"m{k}": values for k, values in enumerate(noise)}}),
             "--permutations=19"]
    assert any(-0.05 < float(score) < 0 for score in scores(*words).values())
    assert "-0.0" not in marklab("screen", *words, "--full").stdout


@pytest.mark.parametrize("pattern", ["IgG[1]*", "igg?1?*"])
def test_a_pattern_picks_the_same_names_for_controls_as_for_marks(pattern):
    table = table_with(**{"IgG[1]a": COUNTS[:, 20], "IgG1": COUNTS[:, 21]})
    controls = [row["mark"] for row in as_json("screen", table, "--control", pattern)["controls"]]
    assert controls == list(scores(table, "--mark", pattern)) == ["IgG[1]a"]
