"""A methods paragraph tells of the work that was done, and a report cites the works that it names."""
import re
from pathlib import Path

import numpy as np
import pytest
from support import marklab, write, write_table

NETWORK = "--network=street.wkt"
WINDOW = "--window=0,10,-1,1"
GROUPS = ["--by=image", "--group=arm"]
CROSS = ["--mark=kind", "--statistic=k-cross:oak:elm"]


@pytest.fixture
def data():
    random = np.random.default_rng(1)
    image = np.arange(240) // 30
    write("street.wkt", "LINESTRING (0 0, 10 0)")
    return write_table("trees.csv", {"x": 10 * random.random(240), "y": random.normal(0, 0.01, 240), "image": image,
                                     "arm": image % 2, "dbh": random.gamma(9, size=240),
                                     "kind": random.choice(["oak", "elm"], 240)})


@pytest.mark.parametrize("words, told, untold", [
    (["compare", NETWORK, *GROUPS, *CROSS, "--r-min=0.5"],
     ["K-function used Ang's edge correction", "cumulative sums", "shortest paths", "for each pattern by Scott's rule",
      "below 0.5", "normalised globally", "random sign"], ["kernel of standard deviation", "no edge correction"]),
    (["compare", NETWORK, *GROUPS, "--mark=kind", "--statistic=equality,k-cross:oak:elm", "--group-null=shuffle"],
     ["mark correlation function used no edge correction and a Gaussian", "K-function used Ang's", "70 assignments"],
     ["random sign"]),
    (["compare", WINDOW, *GROUPS, "--function=k-function", "--weighting=homogeneous"],
     ["homogeneous", "The K-function used the translation"], ["intensity", "mark", "shortest"]),
    (["curves", NETWORK, "--mark=dbh"],
     ["mark correlation function used no edge", "pair correlation function used Ang's", "K-function used Ang's"], []),
    (["curves", WINDOW, "--mark=dbh", "--function=mark-correlation"], ["Cronie"], ["K-function", "normalised"]),
    (["curves", WINDOW, "--function=pair-correlation"], ["Scott's bandwidth"], ["Cronie", "mark"]),
    (["test", WINDOW, *CROSS, "--intensity=voronoi"], ["Voronoi", "normalised locally"], ["Gaussian"]),
    (["local", NETWORK, "--mark=dbh", "--r-min=0.5"], ["shortest paths", "below 0.5", "Benjamini"], ["normalised"])])
def test_the_methods_tell_of_what_was_computed(data, words, told, untold):
    methods = " ".join(marklab(words[0], data, *words[1:], "--r-count=9").stdout.split()).split("Settings:")[1]
    methods = methods.replace("marklab", "")  # The name is no mention of a mark.
    assert [phrase for phrase in told if phrase not in methods] == []
    assert [phrase for phrase in untold if phrase in methods] == []


@pytest.mark.parametrize("words, authors", [
    (["test", WINDOW, "--mark=dbh"], ["Cronie", "Moradi", "Myllymäki"]),
    (["test", WINDOW, "--mark=dbh", "--weighting=homogeneous", "--envelope=area"], ["Myllymäki"]),
    (["test", WINDOW, "--mark=dbh", "--null-model=trend", "--intensity=voronoi"],
     ["Freedman", "Moradi", "Moradi", "Myllymäki"]),
    (["test", WINDOW, "--mark=kind", "--null-model=trend", "--weighting=homogeneous"], ["Myllymäki"]),
    (["test", WINDOW, "--mark=dbh", "--null-model=autocorrelated", "--weighting=homogeneous"],
     ["Myllymäki", "Vecchia"]),
    (["test", WINDOW, *CROSS, "--normalisation=local"], ["Baddeley", "Cronie", "Moradi", "Myllymäki"]),
    (["local", WINDOW, "--mark=dbh", "--weighting=homogeneous"], ["Benjamini", "Myllymäki"]),
    (["compare", NETWORK, *GROUPS, *CROSS], ["Ang", "Moradi", "Myllymäki", "Shaw"])])
def test_a_report_lists_the_works_that_it_cites(data, words, authors):
    marklab(words[0], data, *words[1:], "--r-count=9", "--permutations=39", "--report=page.html")
    text, references = Path("page.html").read_text().split(">References<")
    listed = re.findall(r"<li>(\w+), .*?\((\d{4})\)", references)
    assert [author for author, _ in listed] == authors
    cited = re.findall(r"\b([A-Z]\w+)(?: et al\.|(?:, \w+)? and (?:van )?\w+)? \(?(\d{4})\)", text)
    assert set(cited) == set(listed)


@pytest.mark.parametrize("words, told", [
    ([WINDOW, "--mark=dbh", "--statistic=r-mark"],
     "The pattern had 240 points in a rectangle of 10 by 2. The statistic 'r-mark' was computed for 'dbh'."),
    ([WINDOW, "--mark=dbh", "--mark=arm", "--statistic=variogram,r-mark"],
     "The statistics 'r-mark' and 'variogram' were computed for 'arm' and 'dbh'."),
    (["--window=bbox", "--mark=dbh"], "That window was fitted to the points.")])
def test_the_methods_name_the_points_the_window_and_the_statistic(data, words, told):
    assert told in " ".join(marklab("test", data, *words, "--r-count=9", "--permutations=39").stdout.split())
