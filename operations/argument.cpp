#include "operations/argument.hpp"

#include "operations/request.hpp"

namespace marklab {
namespace {

Argument::Section section_of(OptionSpec::Topic topic) {
  using enum OptionSpec::Topic;
  switch (topic) {
    case kCurves: return Argument::Section::kCurves;
    case kSeveralMarks: return Argument::Section::kSeveralMarks;
    case kIntensity: return Argument::Section::kIntensity;
    case kTrend: return Argument::Section::kTrend;
    default: return Argument::Section::kTest;
  }
}

std::string value_name_of(const OptionSpec& option) {
  switch (option.kind) {
    case OptionSpec::Kind::kFlag: return "";
    case OptionSpec::Kind::kList: return "LIST";
    case OptionSpec::Kind::kText: return "NAME";
    case OptionSpec::Kind::kNumber: break;
  }
  if (option.is_whole) return "N";
  return parse_number(option.get({})) ? "NUMBER" : "NUMBER|RULE";
}

}  // namespace

std::string heading_of(Argument::Section section) {
  using enum Argument::Section;
  switch (section) {
    case kMain: return "Main options";
    case kTest: return "The test";
    case kCurves: return "The curves";
    case kSeveralMarks: return "Two marks, and joint marks";
    case kIntensity: return "The intensity, which is the density of points at each place";
    case kTrend: return "The null model trend";
    case kRows: return "Coordinates, rows and covariates";
    case kMarksFile: return "Marks in a second file or in an AnnData";
    case kSpace: return "The window or network";
    case kFile: return "Reading the file";
    case kOutput: break;
  }
  return "Output and running";
}

std::vector<Argument> in_section(Argument::Section section, std::vector<Argument> arguments) {
  for (Argument& argument : arguments) argument.section = section;
  return arguments;
}

Argument choice_argument(const std::string& name, const std::string& help, const std::vector<std::string>& choices) {
  return {.name = name, .value = "NAME", .help = help, .by_default = choices.front(), .choices = choices};
}

Argument argument_for(const OptionSpec& option) {
  const bool shows_default = option.kind != OptionSpec::Kind::kFlag && option.can_name_default;
  Argument argument{option.name, value_name_of(option), option.help};
  if (shows_default) argument.by_default = option.get({});
  if (option.kind == OptionSpec::Kind::kList) argument.use = Argument::Use::kRepeated;
  argument.section = section_of(option.topic);
  argument.choices = option.choices;
  return argument;
}

Argument threads_argument() {
  return {.name = "threads",
          .value = "N",
          .help = "The number of threads. The results do not depend on it.",
          .by_default = "one for each CPU that marklab may use",
          .section = Argument::Section::kOutput};
}

Argument force_argument() {
  return {
      .name = "force", .help = "Replace an existing output, and start afresh.", .section = Argument::Section::kOutput};
}

Argument format_argument(const std::vector<Format>& formats) {
  Argument argument = choice_argument("format", "The form of the output.", names_of(formats));
  argument.section = Argument::Section::kOutput;
  return argument;
}

}  // namespace marklab
