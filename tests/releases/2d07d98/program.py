"""Uses every public name that the release added."""
import os
import warnings
from pathlib import Path

import marklab
import numpy as np
import scipy.sparse

warnings.simplefilter("ignore")


def read(name):
    table = np.genfromtxt(name, delimiter=",", names=True, dtype=None, encoding="utf-8")
    return {column: table[column] for column in table.dtype.names}


def show(table, columns, *names):
    print(*list(table)[:columns])
    for name in names:
        print(*table[name])


stems, trees, quick = read("stems.csv"), read("trees.csv"), {"permutations": 39, "r_count": 5, "seed": 3}
x, y, plot = stems["x"], stems["y"], (0, 10, 0, 8)
streets = np.loadtxt("streets.csv", delimiter=",", skiprows=1)
for result in (marklab.mark_test(trees["x"], trees["y"], trees["dbh"], network=streets, **quick),
               marklab.mark_test(x, y, stems["dbh"], (*plot, 0, 5), z=stems["z"], **quick),
               marklab.mark_test(x, y, stems["dbh"], plot, against=stems["crown"], **quick),
               marklab.mark_test(data="stems.csv", marks=["dbh", "height"], window=plot, joint="vector", **quick),
               marklab.mark_test(data=stems, marks="Vim", marks_from="counts.csv", window=plot, **quick),
               marklab.mark_test(data="cells.csv", marks="level", window="bbox", by="image", **quick)["image = 2"],
               marklab.replay_study("finished.h5", "network", replicate=2)):
    print(result.points, result.tests[0].p_value, *result.tests[0].observed)

counts = scipy.sparse.csc_matrix(np.c_[np.round(x), np.round(stems["crown"])])
show(marklab.mark_test(x, y, counts, plot, mark_names=["a", "b"], screen=True, r_count=5, seed=1), 3, "mark", "p_value")
show(marklab.local_test(x, y, stems["dbh"], plot, statistic="variogram", weighting="homogeneous", **quick), 8,
     "p_value")
show(marklab.compare_groups("cells.csv", "level", (0, 1, 0, 1), by="image", group="arm", block="batch",
                            statistic="variogram", **quick), 6, "p_value")
show(marklab.mark_curves(x, y, stems["dbh"], plot, r_count=5), 4, "r")
show(marklab.mark_maps(x, y, stems["dbh"], plot, cells=3), 4, "intensity")
curves = np.sin(np.arange(160.0).reshape(40, 4) ** 2)
show(marklab.envelope_test(np.arange(4), curves[0], curves[1:]), 4, "observed")

show(marklab.simulate_study("effect.yaml", "slope", replicate=2, parameters={"effect": 1}), 3, "mark")
show(marklab.solve_study("effect.yaml", "effect", (0, 12), "solved.h5", power=0.7, replicates=300), 3, "value")
show(marklab.read_study("finished.h5", curves=True), 4, "mean")
for shard in ("1", "2"):
    marklab.run_study("effect.yaml", f"{shard}.h5", shard=f"{shard}/2")
show(marklab.merge_studies(["1.h5", "2.h5"], "merged.h5"), 3, "rejected")
print(*marklab.run_study("scripts.yaml", "scripts.h5", allow_scripts=True)["rejected"])
marklab.report_study("merged.h5", "merged.html")
# A submission looks for the program, though a dry run never starts it.
Path("marklab").touch(0o755)
os.environ["PATH"] = f"{Path.cwd()}:{os.environ['PATH']}"
texts = (marklab.plan_study("effect.yaml"), marklab.summarise_study("merged.h5", format="latex"),
         marklab.study_status("merged.h5"), marklab.submit_study("effect.yaml", "new.h5", 2, dry_run=True))
print(*(isinstance(text, str) and len(text) > 0 for text in texts))
