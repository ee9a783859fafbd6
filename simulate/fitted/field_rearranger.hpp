#pragma once

// The null model autocorrelated rearranges a mark in a way that keeps its patchiness. It draws a Gaussian field that
// was fitted to the mark, and gives the smallest mark to the point where the field is lowest, and so on.

#include <vector>

#include "core/engine/sums/labellings.hpp"
#include "simulate/fitted/field_model.hpp"
#include "simulate/fitted/lane_tables.hpp"

namespace marklab {

/// Rearranges a mark in the order of a random field that is as autocorrelated as the mark itself.
class FieldRearranger : public Rearranger {
 public:
  /// Fits the field. At least the share `known_noise` of the variance of the differences between neighbours is taken to
  /// be noise. `conditioning` must outlive this object.
  FieldRearranger(const Conditioning& conditioning, const std::vector<double>& marks, double known_noise = 0);

  /// Returns the field as it was fitted. The field that is drawn may have a longer range and less noise.
  [[nodiscard]] const FieldModel& model() const { return model_; }
  void rearrange(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const override;

  // The next two functions are the steps of `rearrange`. They are public for callers that draw the noise themselves.
  // All values are in the conditioning's order.

  /// Draws the smooth part of the field for a block of labellings. Fields with different names are independent.
  [[nodiscard]] std::vector<Lanes> smooth_part(const Labellings& labellings, std::size_t first_lane,
                                               std::string_view name) const;

  /// Adds standard normal noise to one lane of a smooth part, and gives each point the source of its mark. `kept` is
  /// the factor by which the smooth part's variance is multiplied.
  void rearrange_lane(const std::vector<Lanes>& smooth, std::size_t lane, std::span<const double> noise, double kept,
                      std::uint32_t* sources) const;

 private:
  /// Computes the weights with which a step's neighbours predict its value, and the spread about that prediction.
  void regress(std::size_t step);

  const Conditioning& conditioning_;
  std::vector<std::uint32_t> rising_;  ///< The points are listed from the smallest mark to the largest.
  FieldModel model_;
  FieldModel drawn_;            ///< This is the fitted model after its correction for a small extent.
  std::vector<float> weights_;  ///< Each step has a weight for each of its neighbours.
  std::vector<float> spreads_;  ///< Each step has a standard deviation, given its neighbours.
};

}  // namespace marklab
