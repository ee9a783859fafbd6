#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "core/formula/formula.hpp"
#include "simulate/gaussian_field.hpp"
#include "studies/study_file/yaml_node.hpp"

namespace marklab {

using Parameters = std::map<std::string, double>;

/// A number, or a formula in the parameters.
double number_in(const YamlNode& node, const Parameters& parameters);

/// Reads a map's values, and notes each as it was resolved.
struct ResolvedMap {
  const YamlNode& node;
  const Parameters& parameters;
  nlohmann::json& resolved;

  ResolvedMap operator[](const std::string& key) { return {node.at(key), parameters, resolved[key]}; }

  /// These three are empty, false and nothing if the key is missing.
  std::string text(const std::string& key);
  bool flag(const std::string& key);
  std::optional<std::uint64_t> whole(const std::string& key, std::uint64_t least, std::uint64_t most);
  std::size_t choice(const std::string& key, const std::vector<std::string>& names);
  double number(const std::string& key, double least = 1e-30, double most = 1e30);
  Formula formula(const std::string& key, const std::vector<std::string>& variables, bool random);
  /// One that has no key.
  Formula formula(const YamlNode& value, nlohmann::json& noted, const std::vector<std::string>& variables,
                  bool random) const;
  Covariance covariance();

  /// A field's count of cells, or 0.
  std::size_t grid();
};

}  // namespace marklab
