#pragma once

// Two marks of one point often agree for reasons that have nothing to do with its neighbours, as two markers of a cell
// share the cell's size. If they correlate by rho, the variance of their cross curve is about 1 + rho^2 times as large.
// A null model that breaks this link has too narrow an envelope.
//
// Linked marks are therefore both rearranged, each in the order of its own field. The two fields have independent
// smooth parts and correlated noise. The link is measured on the differences between neighbouring points, in which the
// smooth parts mostly cancel. The noise's correlation is then tuned until the rearranged marks show the same link,
// which allows for tied values and for skewness.

#include <array>

#include "simulate/fitted/field_rearranger.hpp"

namespace marklab {

/// Returns the correlation between the two marks' differences from each point to a near neighbour.
double link_between(const Conditioning& conditioning, std::span<const double> first, std::span<const double> second);

/// A link that is weaker than this adds less than 4% to the variance of the cross curve. The first mark can then stay
/// in place, and needs no fitted field.
inline constexpr double kLeastLink = 0.2;

/// How the fields of two linked marks are tied together.
struct FieldTie {
  double noise_correlation = 0;
  /// The variance of the smooth parts is multiplied by this. It is below 1 only if the fitted noise, even fully
  /// correlated, is too little to give the link.
  double smooth_kept = 1;
};

/// Rearranges one of two linked marks. The other mark has a rearranger of its own, with the same tie.
class LinkedRearranger : public Rearranger {
 public:
  LinkedRearranger(FieldRearranger field, bool is_first, FieldTie tie)
      : field_(std::move(field)), is_first_(is_first), tie_(tie) {}

  [[nodiscard]] const FieldModel& model() const { return field_.model(); }
  void rearrange(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const override;

 private:
  FieldRearranger field_;
  bool is_first_;
  FieldTie tie_;
};

/// Fits a field to each mark, and ties the fields so that the rearranged marks have this link, which must not be 0.
/// `conditioning` must outlive the results.
std::array<LinkedRearranger, 2> linked_rearrangers(const Conditioning& conditioning, const std::vector<double>& first,
                                                   const std::vector<double>& second, double link);

}  // namespace marklab
