#include "studies/study_file/resolved_map.hpp"

#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/formula/parser.hpp"
#include "core/parse.hpp"

namespace marklab {

double number_in(const YamlNode& node, const Parameters& parameters) {
  if (!parse_number(node.text()) && parameters.empty() && is_plain_name(node.text()) && node.text() != "pi") {
    node.refuse(quote(node.text()) + " is not a number");
  }
  const double value = node.as([&](const std::string& text) { return Formula(text, {{}, parameters})({}); });
  if (!std::isfinite(value)) node.refuse(quote(node.text()) + " is not a finite number");
  return value;
}

std::string ResolvedMap::text(const std::string& key) {
  const YamlNode* value = node.find(key);
  if (value == nullptr) return "";
  return resolved[key] = value->text();
}

bool ResolvedMap::flag(const std::string& key) {
  if (node.find(key) == nullptr) return false;
  const bool value = node.at(key).as(parse_flag);
  resolved[key] = value;
  return value;
}

std::optional<std::uint64_t> ResolvedMap::whole(const std::string& key, std::uint64_t least, std::uint64_t most) {
  if (node.find(key) == nullptr) return std::nullopt;
  const double value = number(key, static_cast<double>(least), static_cast<double>(most));
  if (value != std::floor(value)) node.at(key).refuse(fmt::format("{} is not a whole number", value));
  return static_cast<std::uint64_t>(value);
}

std::size_t ResolvedMap::choice(const std::string& key, const std::vector<std::string>& names) {
  const std::size_t index = node.at(key).as([&](const std::string& word) { return parse_choice(word, names); });
  resolved[key] = names[index];
  return index;
}

double ResolvedMap::number(const std::string& key, double least, double most) {
  const double value = number_in(node.at(key), parameters);
  if (value < least || value > most)
    node.at(key).refuse(fmt::format("{} is not a number from {} to {}", value, least, most));
  resolved[key] = value;
  return value;
}

Formula ResolvedMap::formula(const std::string& key, const std::vector<std::string>& variables, bool random) {
  const YamlNode& value = node.at(key);
  return formula(value, resolved[key], variables, random);
}

Formula ResolvedMap::formula(const YamlNode& value, nlohmann::json& noted, const std::vector<std::string>& variables,
                             bool random) const {
  // Only the parameters that the formula uses are recorded with it. To find them, it is first parsed with the
  // parameters as variables.
  Vocabulary open{variables, {}, random};
  for (const auto& parameter : parameters) open.variables.push_back(parameter.first);
  const Formula probe = value.as([&](const std::string& source) { return Formula(source, open); });
  std::string note = replace_all(printable(value.text()), " ", "");
  for (std::size_t k = variables.size(); k < open.variables.size(); ++k) {
    if (probe.uses(k)) note += fmt::format("; {} = {}", open.variables[k], parameters.at(open.variables[k]));
  }
  noted = note;
  return {value.text(), {variables, parameters, random}};
}

Covariance ResolvedMap::covariance() {
  using enum CovarianceModel;

  Covariance result{.model = static_cast<CovarianceModel>(choice("model", names_of<CovarianceModel>())),
                    .variance = number("variance", 0, kLargestNumber),
                    .scale = number("scale")};
  if (result.model == kMatern) {
    // A rougher field is almost white noise, and a smoother one is almost the gaussian model.
    constexpr double kLeastSmoothness = 0.05;
    constexpr double kMostSmoothness = 20;
    result.smoothness = number("smoothness", kLeastSmoothness, kMostSmoothness);
  } else if (const YamlNode* extra = node.find("smoothness")) {
    extra->refuse("only the matern model takes a smoothness");
  }
  return result;
}

std::size_t ResolvedMap::grid() {
  if (const YamlNode* given = node.find("grid"); given != nullptr && given->text() == "points")
    given->refuse("this field places the points, so it needs a grid. Give a number of cells, or leave the key out");
  return whole("grid", 2, GaussianField::kMostCellsPerSide).value_or(0);
}

}  // namespace marklab
