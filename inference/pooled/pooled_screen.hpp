#pragma once

// Screens many marks at once for any pattern in which near points have similar values. It is what the command screen
// computes. The staged envelope tests of `test --screen` are another method, which is in inference/screening.hpp.

#include <optional>
#include <string>
#include <vector>

#include "inference/pooled/slide.hpp"

namespace marklab {

struct ScreenPlan {
  /// Each mark is shuffled this many times. Without a number, it follows from the number of marks.
  std::optional<std::size_t> shuffles;
  double alpha = 0.05;
  std::uint64_t seed = 1;
  /// A batch of marks has at most this many values, unless it is a single block. They take 8 bytes each.
  std::size_t most_entries_at_once = std::size_t{1} << 27U;
};

struct ScreenedMark {
  std::size_t mark;     ///< This is an index into the slide's marks.
  std::string failure;  ///< If the mark could not be tested, this says why, and the numbers are NaN.
  double score = kNaN;
  double scale = kNaN;  ///< The grid with the largest score has squares of this side.
  double p_value = kNaN;
  double p_fdr = kNaN;  ///< The adjustment is over the marks that are no controls, so a control has none.
  /// Whether the mark is found at the plan's false discovery rate. A control passes if its p-value is at most
  /// `ScreenFindings::cut_off`.
  bool passes = false;
};

struct ScreenFindings {
  /// The best mark is first. Those that could not be tested come after the others, and all controls after those.
  std::vector<ScreenedMark> ranking;
  GridSides sides;
  std::size_t shuffles = 0;         ///< Each mark was shuffled this many times.
  std::size_t pooled_shuffles = 0;  ///< Each score was ranked among this many.
  std::size_t runs = 0;             ///< The subsets have this many runs of like size together.
  /// This many dominant marks were taken out of the total, on which the other marks were then matched.
  std::size_t left_out_of_total = 0;
  std::size_t coincident_points = 0;
  /// Benjamini and Hochberg's cut-off: the false discovery rate times the share of the tested marks that are found.
  double cut_off = 0;
};

/// Throws Untestable if the points are too few. The findings do not depend on the threads, or on the size of a batch.
ScreenFindings screen_slide(const Slide& slide, const ScreenPlan& plan, const Progress& progress = {});

}  // namespace marklab
