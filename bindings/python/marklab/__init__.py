"""Tests and power studies for marked point patterns.

Bad input raises ValueError. Other threads run while marklab works, and Ctrl-C stops it. Each function takes the
options of the program's command, with underscores. A table is a dict of arrays, which pandas.DataFrame takes.
"""
from . import _engine
from ._patterns import compare_groups, envelope_test, inspect_data, local_test, mark_curves, mark_maps, mark_test
from ._results import CurveTest, FailedTest, Inspection, Result
from ._screen import screen_marks
from ._studies import (merge_studies, plan_study, read_study, replay_study, report_study, run_study, simulate_study,
                       solve_study, study_status, submit_study, summarise_study)

__all__ = ["CurveTest", "FailedTest", "Inspection", "Result", "compare_groups", "envelope_test", "inspect_data",
           "local_test", "mark_curves", "mark_maps", "mark_test", "merge_studies", "plan_study", "read_study",
           "replay_study", "report_study", "run_study", "screen_marks", "simulate_study", "solve_study", "study_status",
           "submit_study", "summarise_study"]
__version__ = _engine.version()
