"""Tests and power studies for marked point patterns.

Start with `mark_test` for a pattern, `screen_marks` for the genes of a slide, or `run_study` for a power study. Each
function takes the options of the program's command, with underscores. Results have `plot` and `to_pandas`, and a table
is a dict of arrays. Bad input raises ValueError. Other threads run while marklab works, and Ctrl-C stops it.
"""
from . import _engine
from ._functions import (compare_groups, envelope_test, inspect_data, local_test, mark_curves, mark_maps, mark_test,
                         merge_studies, plan_study, read_study, replay_study, report_study, run_study, screen_marks,
                         simulate_study, solve_study, study_status, submit_study, summarise_study)
from ._results import CurveTest, Inspection, Result
from ._tables import FailedTest

__all__ = ["CurveTest", "FailedTest", "Inspection", "Result", "compare_groups", "envelope_test", "inspect_data",
           "local_test", "mark_curves", "mark_maps", "mark_test", "merge_studies", "plan_study", "read_study",
           "replay_study", "report_study", "run_study", "screen_marks", "simulate_study", "solve_study", "study_status",
           "submit_study", "summarise_study"]
__version__ = _engine.version()
