"""The plots of a study's report."""
import re
from pathlib import Path
from xml.etree import ElementTree

from study_examples import GRID, ONE, WIDE, report, run
from support import as_rows


def plot(pattern):
    return ElementTree.parse(next(Path("figures").glob(pattern))).getroot()


def texts(svg):
    return [text.text for text in svg.findall("{*}text")]


def test_the_axis_of_a_type_i_error_fits_the_rates_and_has_the_level():
    run(ONE % ("statistic: variogram", "null_marks: 'uniform(0, 1)'"), "--replicates=400")
    report()
    labels = texts(plot("*type-i-error.svg"))
    ticks = [float(label) for label in labels if re.fullmatch(r"[\d.]+", label)]
    assert "level 5%" in labels and min(ticks) <= 5 <= max(ticks) < 12


def test_long_labels_still_tell_the_rows_of_a_plot_apart():
    run(WIDE.replace("correlation,variogram", "variogram"))
    report()
    labels = " ".join(texts(plot("*-power.svg")))
    assert "…" not in labels and labels.count("short range") == labels.count("lenient") == 8


def test_the_axis_of_high_powers_leaves_out_the_low_ones():
    run(ONE % ("statistic: variogram", "marks: x"), "--replicates=50")
    report()
    assert min(float(label) for label in texts(plot("*power.svg")) if re.fullmatch(r"[\d.]+", label)) > 50


def test_the_legend_has_the_colour_dash_and_marker_of_each_line():
    run(GRID)
    report()
    elements = list(plot("01-01-power-a.svg"))
    # The frame of the axes is drawn after the data, and before the legend.
    frame = next(k for k, element in enumerate(elements)
                 if element.tag.endswith("rect") and element.get("fill") == "none")

    def series(part):
        """Each line's colour and dashes, with the marker that is drawn next to it."""
        lines = [(line.get("stroke"), line.get("stroke-dasharray")) for line in part
                 if line.get("stroke-width") == "1.5" and line.get("stroke") != "#777777"]
        markers = {marker.get("fill"): marker.tag for marker in part if not marker.tag.endswith("path")}
        return [(colour, dashes, markers[colour]) for colour, dashes in lines]

    assert series(elements[:frame]) == series(elements[frame:]) and len(set(series(elements[frame:]))) == 4


def test_a_heat_map_has_the_rate_of_each_combination_of_parameters():
    run(GRID)
    report()
    tips = [title.text.split("%")[0] for title in plot("*map-of-the-power-a-homogeneous.svg").findall(".//{*}title")]
    assert sorted(tips) == sorted(f"n = {row['n']}, effect = {row['effect']}: {100 * float(row['rate']):.1f}"
                                  for row in as_rows("summary", "out.h5") if row["weighting"] == "homogeneous")
