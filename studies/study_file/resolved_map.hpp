#pragma once

// Reads typed values from a map of the study file, and records each value in a JSON tree as it is read, with the
// parameters filled in. Results files store that tree and later runs compare it, so a change in what is recorded makes
// old files count as different studies. A bad value throws InputError with its line.

#include <map>
#include <nlohmann/json.hpp>

#include "core/formula/formula.hpp"
#include "simulate/gaussian_field.hpp"
#include "studies/study_file/yaml_node.hpp"

namespace marklab {

using Parameters = std::map<std::string, double>;

/// Evaluates a node that is a number or a formula in the parameters. Throws InputError unless the result is finite.
double number_in(const YamlNode& node, const Parameters& parameters);

/// A map of the study file, with the part of the JSON tree in which its values are recorded. It owns neither.
struct ResolvedMap {
  /// By default a number must be positive. Within these bounds, its square or cube neither overflows nor underflows.
  static constexpr double kLeastPositive = 1e-30;
  static constexpr double kLargestNumber = 1e30;

  const YamlNode& node;
  const Parameters& parameters;
  nlohmann::json& resolved;

  /// Returns the map under `key`, which must be there.
  ResolvedMap operator[](const std::string& key) { return {node.at(key), parameters, resolved[key]}; }

  /// If the key is missing, `text` returns "", `flag` returns false, and `whole` returns nothing.
  std::string text(const std::string& key);
  bool flag(const std::string& key);
  std::optional<std::uint64_t> whole(const std::string& key, std::uint64_t least, std::uint64_t most);

  /// Returns the index in `names` of the key's value. The key must be there, as it must for `number` and `formula`.
  std::size_t choice(const std::string& key, const std::vector<std::string>& names);
  double number(const std::string& key, double least = kLeastPositive, double most = kLargestNumber);

  /// Reads a formula in `variables` and the parameters. It may draw random numbers only if `random` is true.
  Formula formula(const std::string& key, const std::vector<std::string>& variables, bool random);

  /// Reads a formula that has no key of its own, such as an item of a list, and records it in `noted`.
  Formula formula(const YamlNode& value, nlohmann::json& noted, const std::vector<std::string>& variables,
                  bool random) const;

  /// Reads the keys `model`, `variance` and `scale`, and `smoothness` for the Matérn model.
  Covariance covariance();

  /// Reads the key `grid`, which is a field's number of grid cells along the longer side. Returns 0 if it is missing.
  std::size_t grid();
};

}  // namespace marklab
