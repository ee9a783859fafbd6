#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/space/plane/window.hpp"
#include "inference/analysis.hpp"
#include "inference/plan/option_table.hpp"
#include "inference/plan/resolve.hpp"
#include "present/curve_list.hpp"
#include "simulate/processes.hpp"
#include "tests/catch.hpp"

namespace marklab {

inline Process cox_process(const SpacePtr& space, const Formula& mean, const Covariance& covariance,
                           std::size_t cells) {
  return log_gaussian_cox_process(space, mean, std::make_shared<GaussianField>(space->box(), covariance, cells));
}

using Choices = std::map<std::string, std::string>;

inline AnalysisOptions options_with(const Choices& choices) {
  AnalysisOptions options;
  for (const auto& [name, value] : choices) set_option(options, name, value);
  return options;
}

inline Result analyse(const Pattern& pattern, const AnalysisOptions& options, std::uint64_t seed = 1,
                      const AnalysisRequest& request = {}) {
  return analyse(pattern, resolve(options, Purpose::kTest, shape_of(pattern)), Seed(seed), request);
}

/// Returns the curves that the command `curves` shows.
inline std::vector<Curve> all_curves(const Pattern& pattern, AnalysisOptions options) {
  options.permutations = 0;
  const Plan plan = resolve(options, Purpose::kAllFunctions, shape_of(pattern));
  return listed_curves({analyse(pattern, plan, Seed(1)), Dataset{pattern}});
}

template <class Kind>
SpacePtr space_of(Kind space) {
  return std::make_shared<Kind>(std::move(space));
}

/// Points that thicken to the right, with independent marks from 1 to 3.
inline Pattern uneven_pattern(const Window& window, std::size_t count, std::uint64_t seed) {
  RandomStream stream(seed);
  Pattern pattern{space_of(window), {}, {{"mark"}}};
  const Box& box = window.box();
  while (pattern.points.size() < count) {
    const Point point{box.x0 + std::pow(stream.uniform(), 0.6) * box.width(), box.y0 + stream.uniform() * box.height()};
    if (!window.contains(point)) continue;
    pattern.points.push_back(point);
    pattern.marks[0].values.push_back(1 + 2 * stream.uniform());
  }
  return pattern;
}

/// The largest difference, relative to the expected curve's largest value. Infinite unless both lack the same values.
inline double relative_error(const std::vector<double>& found, const std::vector<double>& expected) {
  if (found.size() != expected.size()) return kInfinity;
  double error = 0;
  double size = 0;
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (std::isnan(found[k]) != std::isnan(expected[k])) return kInfinity;
    error = std::fmax(error, std::abs(found[k] - expected[k]));
    size = std::fmax(size, std::abs(expected[k]));
  }
  return error / size;
}

/// How many standard errors the values' mean lies from the truth. Beyond 4.5 is a chance of 7 in a million.
inline double z_score(const std::vector<double>& values, double truth) {
  return std::abs(mean(values) - truth) / std::sqrt(variance(values) / static_cast<double>(values.size()));
}
inline constexpr double kFarthestZ = 4.5;

/// Whether `work` throws an input error whose message holds `words`.
template <class Work>
bool refuses(const Work& work, const std::string& words) {
  try {
    static_cast<void>(work());
  } catch (const InputError& error) {
    UNSCOPED_INFO(error.what());
    return std::string(error.what()).find(words) != std::string::npos;
  }
  return false;
}

}  // namespace marklab
