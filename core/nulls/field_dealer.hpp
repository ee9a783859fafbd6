#pragma once

#include <vector>

#include "core/nulls/field_model.hpp"
#include "core/nulls/labellings.hpp"

namespace marklab {

/// Deals a mark in the order of a random field that is as autocorrelated as the mark itself.
class FieldDealer : public Dealer {
 public:
  FieldDealer(const Conditioning& conditioning, const std::vector<double>& marks);

  [[nodiscard]] const FieldModel& model() const { return model_; }
  void deal(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const override;

 private:
  void regress(std::size_t step);

  const Conditioning& conditioning_;
  std::vector<std::uint32_t> rising_;  ///< The points, by their marks.
  FieldModel model_;
  FieldModel drawn_;
  std::vector<float> weights_;  ///< Of each step's neighbours.
  std::vector<float> spreads_;  ///< Of what those leave open.
};

}  // namespace marklab
