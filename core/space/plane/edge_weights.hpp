#pragma once

#include <optional>
#include <span>

#include "core/settings.hpp"
#include "core/space/plane/circle_share.hpp"
#include "core/space/plane/set_covariance.hpp"
#include "core/space/straight_pairs.hpp"

namespace marklab {

/// The edge weights of a pair, from its first point and from its second.
struct EdgeWeight {
  double forward = 1;
  double backward = 1;
};

/// The last place where the window matters: beyond it there are only pairs and weights.
class EdgeWeights {
 public:
  EdgeWeights(const Window& window, std::span<const Point> points, Correction correction, double reach)
      : points_(points) {
    if (correction == Correction::kTranslation) translation_.emplace(window, reach);
    if (correction == Correction::kRipley) ripley_.emplace(window, points, reach);
  }

  [[nodiscard]] EdgeWeight operator()(const ClosePair& pair) const {
    if (translation_) {
      const double weight = capped(translation_->share(points_[pair.second] - points_[pair.first], pair.distance));
      return {weight, weight};
    }
    if (!ripley_) return {};
    return {capped(ripley_->share(pair.first, pair.distance)), capped(ripley_->share(pair.second, pair.distance))};
  }

 private:
  static double capped(double share) { return 1 / std::max(share, 0.01); }

  std::span<const Point> points_;
  std::optional<SetCovariance> translation_;
  std::optional<CircleShare> ripley_;
};

}  // namespace marklab
