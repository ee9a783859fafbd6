#pragma once

// Some options have an effect only together with others, as trend_scale does with the trend null. To ignore one in
// silence would let the user believe that it had worked, and to refuse it would break scripts that pass it. So it gets
// a warning.
//
// No list names these options. `resolve` takes each value that goes into the plan through `OptionUse::read`,
// and an option that the user changed, but that was never read, is unused. Where `resolve` leaves a part of the plan
// out, it can also say why.

#include <map>
#include <set>
#include <string>

#include "inference/plan/option_table.hpp"

namespace marklab {

enum class WhyUnused {
  kNotNeeded,  ///< `resolve` gave no reason.
  kHomogeneous,
  kNotKernel,
  kNotVoronoi,
  kWholeSamples,
  kMapOnGrid,
  kOwnIntensity,
  kOwnBandwidth,
  kMarkCorrelation,
  kOnlyKFunctions,
  kCumulative,
  kRatioOfJ,
  kNoMark,
  kNoTrend,
  kNoPermutations,
  kOneStage,
  kNoComparison,
  kBlocks
};

struct UnusedOption {
  std::string name;
  WhyUnused reason;
};

/// Notes which fields of one AnalysisOptions have been read. It tells the fields apart by their addresses.
class OptionUse {
 public:
  explicit OptionUse(const AnalysisOptions& options) : options_(options) {}

  template <class Value>
  const Value& read(const Value& field) {
    read_.insert(&field);
    return field;
  }

  /// Gives the reason why these fields are not read. The first reason for a field counts.
  template <class... Values>
  void pass_over(WhyUnused reason, const Values&... fields) {
    (reasons_.emplace(&fields, reason), ...);
  }

  void pass_over_topic(WhyUnused reason, OptionSpec::Topic topic) {
    for (const OptionSpec& option : option_table()) {
      if (option.topic == topic) reasons_.emplace(option.field(options_), reason);
    }
  }

  [[nodiscard]] bool was_read(const OptionSpec& option) const { return read_.contains(option.field(options_)); }

  [[nodiscard]] WhyUnused reason_for(const OptionSpec& option) const {
    const auto found = reasons_.find(option.field(options_));
    return found != reasons_.end() ? found->second : WhyUnused::kNotNeeded;
  }

 private:
  const AnalysisOptions& options_;
  std::set<const void*> read_;
  std::map<const void*, WhyUnused> reasons_;
};

}  // namespace marklab
