#pragma once

// The one table of analysis options. The command line, study files, R, Python and C++ all parse their text through it,
// and results record the options through it.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "inference/plan/analysis_options.hpp"

namespace marklab {

struct OptionSpec {
  enum class Kind { kText, kList, kNumber, kFlag };
  /// A command takes all options of some topics.
  enum class Topic {
    kCurves,
    kSeveralMarks,
    kIntensity,
    kPermutations,
    kNull,
    kTrend,
    kEnvelope,
    kScreen,
    kGroups,
    kStudy
  };

  std::string name;
  Topic topic;
  Kind kind;
  bool is_whole = false;  ///< Whether a number must be a whole one.
  std::string help;       ///< Whole sentences. The fronts add the choices and the default.
  /// If the option is a choice among a few words, these are the words.
  std::vector<std::string> choices;

  /// Parses the text into the option's field. It throws InputError if the text is no value of this option.
  std::function<void(AnalysisOptions&, std::string_view)> set;
  /// Returns the text that `set` would take.
  std::function<std::string(const AnalysisOptions&)> get;
  /// Gives the option's field its default value again.
  std::function<void(AnalysisOptions&)> reset;
  /// Returns the address of the option's field, by which `OptionUse` recognises the option.
  std::function<const void*(const AnalysisOptions&)> field;

  /// A results file records the options of the first release always, and any other option only if it is not at its
  /// default. That lets older files be extended after an option is added.
  bool is_in_first_release = false;
  /// No word can stand for the default of an option that takes the name of a column or a group.
  bool can_name_default = true;
  std::string other_name;  ///< If this is not empty, users may write it in place of the name.
};

const std::vector<OptionSpec>& option_table();

/// Takes the name with hyphens or underscores. Throws InputError if there is no such option.
const OptionSpec& option_named(std::string_view name);

/// Parses the value into the named option. Throws InputError if there is no such option, or if the value is not valid.
void set_option(AnalysisOptions& options, std::string_view name, std::string_view value);

}  // namespace marklab
