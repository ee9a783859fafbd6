"""Uses every public name of the release."""
import dataclasses
import warnings
from pathlib import Path

import marklab
import numpy as np

warnings.simplefilter("ignore")
stems = np.genfromtxt("stems.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
x, y, quick = stems["x"], stems["y"], {"permutations": 39, "r_count": 5}

result = marklab.mark_test(x, y, {"dbh": stems["dbh"], "species": stems["species"]}, (0, 10, 0, 8), seed=3,
                           keep_permuted=True, threads=1, **quick)
print(isinstance(result, marklab.Result), bool(marklab.__version__), repr(result) == result.text, len(result.warnings))
print(result.points, result.intensity_bandwidth, result.smoothing_bandwidth)
print(*[field.name for field in dataclasses.fields(marklab.CurveTest)][:14])
for test in result.tests:
    print(test.mark, test.statistic, test.weighting, test.p_value, test.p_adjusted, test.p_fdr, test.rejected)
    print(*(part for departure in test.departures for part in departure))
    print(*test.r, *test.observed, *test.central, *test.lower, *test.upper, *test.permuted[-1])

ring = [(0, 0), (10, 0), (9, 8), (0, 8)]
for window, intensity in ((ring, "voronoi"), ([ring], stems["density"]), (Path("plot.wkt"), None), ("hull", "kernel")):
    test = marklab.mark_test(x=x, y=y, marks=stems["dbh"], window=window, intensity=intensity, groups=stems["plot"],
                             statistic=["variogram", "r-mark"], outside="drop", window_scale=1, **quick).tests[2]
    print(test.mark, test.p_value, *test.observed)

rates = marklab.run_study(study="study.yaml", out=Path("new.h5"), replicates=3, seed=8, threads=2, force=True)
print(*list(rates)[:18], *rates["rate"])
print(*marklab.read_study(path="interrupted.h5")["replicates"])
tests = marklab.read_study("finished.h5", table="tests")
print(*list(tests)[:13], *tests["p_value"])
try:
    marklab.mark_test(x, y, x, "bbox", r_max=-1)
except ValueError:
    print("refused")
