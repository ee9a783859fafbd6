#pragma once

// All that the command screen shows: the slide, the plan and the findings. Its text, tables and report are made from
// this alone.

#include <string>
#include <vector>

#include "inference/pooled/pooled_screen.hpp"
#include "io/patterns/slide_data.hpp"
#include "present/provenance.hpp"

namespace marklab {

/// How the controls of one kind fared.
struct ControlCount {
  std::string kind;
  std::size_t tested = 0;
  std::size_t passing = 0;
};

/// The screen's rows, counted.
struct ScreenCounts {
  std::size_t tested = 0;  ///< These three leave out the controls.
  std::size_t untested = 0;
  std::size_t found = 0;
  std::vector<ControlCount> controls;  ///< Only kinds with a control that could be tested are here.
  ControlCount all_controls;
};

struct ScreenResult {
  SlideData data;
  ScreenPlan plan;
  ScreenFindings findings;
  std::vector<SubsetFailure> left_out;
  std::string next_command;  ///< This call gives exact envelopes for the best marks.

  [[nodiscard]] const SlideMark& mark_of(const ScreenedMark& row) const { return data.slide.marks[row.mark]; }
  [[nodiscard]] bool is_control(const ScreenedMark& row) const { return !mark_of(row).control.empty(); }
  [[nodiscard]] bool is_matched() const { return data.size != kNoSize; }
  [[nodiscard]] std::size_t point_count() const { return data.slide.point_count(); }

  /// Returns the first `most` rows that were tested, either of the controls or of the other marks.
  [[nodiscard]] std::vector<ScreenedMark> best(std::size_t most, bool of_controls = false) const;
  [[nodiscard]] ScreenCounts counts() const;
};

ResultProvenance provenance_of(const ScreenResult& result);

}  // namespace marklab
