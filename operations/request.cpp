#include "operations/request.hpp"

#include "core/base/text.hpp"

namespace marklab {

const std::vector<std::string>& Request::list(const std::string& name) const {
  static const std::vector<std::string> none;
  const auto found = values.find(name);
  return found != values.end() ? found->second : none;
}

std::optional<std::uint64_t> Request::whole(const std::string& name, std::uint64_t least, std::uint64_t most) const {
  return read(name, [&](const std::string& value) { return parse_whole(trim(value), least, most); });
}

std::string Request::choice(const std::string& name, const std::vector<std::string>& choices) const {
  return choices[read(name, [&](const std::string& value) { return parse_choice(trim(value), choices); }).value_or(0)];
}

Format Request::format(const std::vector<Format>& formats) const {
  return value_named<Format>(choice("format", names_of(formats)));
}

AnalysisOptions Request::analysis_options() const {
  AnalysisOptions options;
  for (const OptionSpec& option : option_table()) {
    if (has(option.name) && has(option.other_name))
      fail("{} is another name for {}. Give only one", spelt(option.other_name), spelt(option.name));
    for (const std::string& name : {option.name, option.other_name}) {
      if (has(name)) at_place(spelt(name), [&] { option.set(options, trim(join(list(name), ","))); });
    }
  }
  return options;
}

std::vector<std::string> names_of(const std::vector<Format>& formats) {
  std::vector<std::string> names;
  names.reserve(formats.size());
  for (const Format format : formats) names.push_back(name_of(format));
  return names;
}

}  // namespace marklab
