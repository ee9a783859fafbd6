#pragma once

// WindowPairs adds the plane's edge corrections, the translation correction and Ripley's, to the search for close
// pairs. The window and the tree must outlive it.

#include "core/space/plane/circle_share.hpp"
#include "core/space/plane/set_covariance.hpp"
#include "core/space/straight_pairs.hpp"

namespace marklab {

class WindowPairs : public StraightPairs {
 public:
  WindowPairs(const Window& window, const PointTree& tree, double r_max)
      : StraightPairs(tree, r_max), window_(window) {}

  [[nodiscard]] Weigher weigher(Correction correction, double longest) const override {
    if (correction == Correction::kTranslation) {
      return weigh_each([places = points().data(), overlap = window_.set_covariance(longest)](const ClosePair& pair) {
        const double weight = capped_weight(overlap->share(places[pair.second] - places[pair.first], pair.distance));
        return EdgeWeight{weight, weight};
      });
    }
    if (correction != Correction::kRipley) return weigh_alike();
    return weigh_each([circles = CircleShare(window_, points(), longest)](const ClosePair& pair) {
      return EdgeWeight{capped_weight(circles.share(pair.first, pair.distance)),
                        capped_weight(circles.share(pair.second, pair.distance))};
    });
  }

 private:
  const Window& window_;
};

}  // namespace marklab
