#pragma once

// What the plots of a study's rates share: how rates are sorted into panels and lines, and how an axis is fitted to
// them. A measure is "power" or "type-i-error", and a rate is given by its index in the design.

#include <functional>
#include <string>
#include <vector>

#include "present/pages/plot.hpp"
#include "studies/summary.hpp"

namespace marklab {

/// Each label comes with the rates that have it.
using LabelledRates = std::vector<std::pair<std::string, std::vector<std::size_t>>>;

/// Returns the rates of one measure that are tests, and not only curves.
std::vector<std::size_t> rates_of(const Design& design, const std::string& measure);

/// Splits rates by their labels, which are kept in the order of their first appearance.
LabelledRates split_by(const std::vector<std::size_t>& rates, const std::function<std::string(std::size_t)>& label);

/// Returns a rate's variant, statistic or weighting, or an empty text if all of `rates` have the same.
std::function<std::string(std::size_t)> label_if_it_varies(const Design& design, const std::vector<std::size_t>& rates,
                                                           std::string Rate::*member);

/// Joins the labels that are not empty.
std::string join_labels(const std::vector<std::string>& labels);

/// One scenario's rates of one measure, in which a parameter varies. Rates without a tested replicate are left out.
struct ParameterSweep {
  std::string scenario;
  std::vector<std::size_t> rates;
  std::size_t parameter = 0;                  ///< The index of the parameter that has the most values.
  std::vector<double> values;                 ///< Its values, in rising order.
  std::vector<std::size_t> other_parameters;  ///< Those that vary too.

  [[nodiscard]] double value_of(const Design& design, std::size_t rate) const;
  /// Returns a rate's values of the other parameters, as in "effect = 0.5".
  [[nodiscard]] std::string other_values(const Design& design, std::size_t rate) const;
};

std::vector<ParameterSweep> parameter_sweeps(const Tally& tally, const std::string& measure);

/// Returns "Power" or "Type I error".
std::string measure_name(const std::string& measure);

/// Returns an axis in per cent that just holds these rates, with their intervals and any published rates. The level is
/// always on the axis of a type I error, and on that of a power if some power is near it.
Axis rate_axis(const Tally& tally, const std::vector<std::size_t>& rates, const std::string& measure);

/// Returns the tooltip of a rate, with its interval.
std::string tip_for(const std::string& name, const Estimate& estimate);

}  // namespace marklab
