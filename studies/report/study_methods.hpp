#pragma once

// The Methods section of a study's report, in sentences that an author can paste into a paper. Its parts are those that
// Morris, White and Crowther (2019) recommend: aims, data, targets, analysis and performance measures.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "present/words/references.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

struct StudyMethods {
  struct Part {
    std::string heading;
    std::vector<std::string> paragraphs;
  };
  std::vector<Part> parts;
  std::set<Work> cited;
};

/// `study` is the study as it was computed, by the marklab of that `version`. If this release cannot read the study
/// file, there is no `study`, and the section has only what the tally tells.
StudyMethods describe_study(const Tally& tally, const std::optional<Study>& study, const std::string& version);

}  // namespace marklab
