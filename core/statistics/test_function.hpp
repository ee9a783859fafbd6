#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/engine/simd/kernels.hpp"
#include "core/pattern.hpp"

namespace marklab {

/// A number for each point, in a form that keeps its digits in single precision.
using Codes = std::shared_ptr<const std::vector<float>>;

/// A term that the shared pair loop averages.
struct PairTerm {
  Codes codes;
  simd::Term term;
  Codes lookup;  ///< Owns what `term.lookup` points to.
  Codes second;  ///< Those of a pair's second point, if they are others.

  /// As the pair loop has it, in double precision.
  [[nodiscard]] double between(std::size_t from, std::size_t to) const;
};

/// A statistic's t over its normaliser, for one mark: the curve is offset + factor * the mean of a term.
struct TestFunction {
  PairTerm main;
  double offset = 0;
  double factor = 1;
  double typical_size = 0;  ///< Of a term that can cancel.
  bool ordered = false;     ///< A term is not symmetric.

  /// If set, `distance_mean_weight` times the square of its mean at each distance is taken off.
  std::optional<PairTerm> distance_mean;
  float distance_mean_weight = 1;
  std::vector<PairTerm> more;  ///< Added to the main term.

  /// Whether a local test may divide t by its mean from the point to all others. That needs a t which is never
  /// negative, or the mean could turn the curve over. It also needs one mark, or the first would cancel in a product.
  bool suits_own_normaliser = false;
};

template <class Encode>
Codes encode(const std::vector<double>& values, const Encode& code) {
  auto codes = std::make_shared<std::vector<float>>(values.size());
  std::transform(values.begin(), values.end(), codes->begin(), [&](double v) { return static_cast<float>(code(v)); });
  return codes;
}

/// One mark's values, with what its statistics share.
class MarkValues {
 public:
  struct Moments {
    double mean;
    double variance;
    double mean_in_sds;
    Codes standardised;
    double typical_size;  ///< Of those.
  };

  explicit MarkValues(Marks marks) : marks_(std::move(marks)) {}

  [[nodiscard]] const Marks& marks() const { return marks_; }
  const Moments& moments();

 private:
  Marks marks_;
  std::optional<Moments> moments_;
};

}  // namespace marklab
