#pragma once

// An argument of a command, and what the help says about it. The program's help, its man page, the manual's reference
// and the signatures of the R and Python functions are all made from these descriptions. So a description is written in
// whole sentences, and names other arguments plainly, without the spelling of any one front.

#include <string>
#include <vector>

#include "inference/plan/option_table.hpp"
#include "present/format.hpp"

namespace marklab {

struct Argument {
  enum class Use { kOptional, kRequired, kRepeated, kOneOrMore };

  /// The program takes an argument as --name, by its position, or as all that follows "--".
  enum class Place { kNamed, kPositional, kAfterDashes };

  /// The help shows the arguments under these headings, in this order.
  enum class Section {
    kMain,
    kTest,
    kCurves,
    kSeveralMarks,
    kIntensity,
    kTrend,
    kRows,
    kMarksFile,
    kSpace,
    kFile,
    kOutput
  };

  std::string name;  ///< The name has underscores, which the program turns into hyphens.
  /// What the help calls the value. It is empty for a flag, N for a whole number, NUMBER for any number, NUMBER|RULE
  /// for a number or a word, and starts with FILE or DIR for a path.
  std::string value;
  std::string help;
  std::string by_default;  ///< A value, or a phrase that completes "The default is". It may be empty.
  Use use = Use::kOptional;
  Place place = Place::kNamed;
  Section section = Section::kMain;
  std::vector<std::string> choices;

  [[nodiscard]] bool repeats() const { return use == Use::kRepeated || use == Use::kOneOrMore; }
  [[nodiscard]] bool is_required() const { return use == Use::kRequired || use == Use::kOneOrMore; }
};

std::string heading_of(Argument::Section section);

std::vector<Argument> in_section(Argument::Section section, std::vector<Argument> arguments);

/// Returns an argument that takes one of a few words, of which the first is the default.
Argument choice_argument(const std::string& name, const std::string& help, const std::vector<std::string>& choices);

/// Returns the argument that sets an analysis option.
Argument argument_for(const OptionSpec& option);

Argument threads_argument();
Argument force_argument();
Argument format_argument(const std::vector<Format>& formats);

}  // namespace marklab
