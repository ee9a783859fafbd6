#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/choices.hpp"
#include "core/parse.hpp"

namespace marklab {

/// An analysis option. The command line, study files, R and Python all go through this one table.
struct Option {
  enum class Kind { kText, kList, kNumber, kFlag };
  enum class Topic { kCurves, kIntensity, kPermutations, kNull, kTrend, kEnvelope, kScreen, kGroups, kStudy };

  std::string name;  ///< With underscores.
  Topic topic;
  Kind kind;
  std::string help;
  std::function<void(Settings&, std::string_view)> set;
  std::function<std::string(const Settings&)> get;
  /// The first release lacked it, so results files mention it only where it is not at its default.
  bool is_later = false;
  /// This is false if the option takes the name of a column or a group, so that no word can stand for its default.
  bool can_name_default = true;
  /// If the option is a choice among a few words, these are the words.
  std::vector<std::string> choices;
};

const std::vector<Option>& analysis_options();

/// Takes the name with hyphens or underscores. A mistyped one is an error.
const Option& find_option(std::string_view name);
void set_option(Settings& settings, std::string_view name, std::string_view value);

/// Refuses options that are fine apart, but not together.
void check_settings(const Settings& settings);

}  // namespace marklab
