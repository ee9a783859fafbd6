#include "core/space/plane/blurred_window.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "core/space/quadrature.hpp"

namespace marklab {
namespace {

/// The boundary is integrated in pieces this short, on which the two-point Gauss-Legendre rule is exact enough.
constexpr double kPiecesPerNodeSpacing = 12;

/// The nodes are this many standard deviations of the narrow Gaussian apart. A wider spacing would make the sum over
/// nodes a poor stand-in for the integral.
constexpr double kNodeSpacing = 0.75;

/// The narrow Gaussian is cut off this many nodes to either side, beyond which its mass is below 1e-10.
constexpr int kBlurTaps = 9;

/// The narrow Gaussian has half the variance of a kernel with the least bandwidth.
double blur_for(double least) { return least / std::numbers::sqrt2; }

std::size_t nodes_along(double extent, double blur) {
  return static_cast<std::size_t>(extent / (kNodeSpacing * blur)) + 2 * kBlurTaps + 4;
}

/// The values of a normal density at the nodes within `reach` of a position, from node `first` on. All lengths are
/// counted in node spacings. A recurrence saves an exponential for each node.
struct NodeDensities {
  std::size_t first;
  std::vector<double> values;

  NodeDensities(double position, double sd, double reach, std::size_t nodes)
      : first(static_cast<std::size_t>(std::max(0.0, std::ceil(position - reach)))),
        values(std::min(nodes, static_cast<std::size_t>(position + reach) + 1) - first) {
    const double offset = (static_cast<double>(first) - position) / sd;
    const double decay = std::exp(-1 / square(sd));
    double value = std::exp(-square(offset) / 2) / (sd * std::sqrt(2 * std::numbers::pi));
    double ratio = std::exp(-offset / sd) * std::sqrt(decay);
    for (double& entry : values) {
      entry = value;
      value *= ratio;
      ratio *= decay;
    }
  }
};

}  // namespace

double BlurredWindow::nodes(const Window& window, double least) {
  const double spacing = kNodeSpacing * blur_for(least);
  return (window.box().width() / spacing + 2 * kBlurTaps) * (window.box().height() / spacing + 2 * kBlurTaps);
}

// By Green's theorem, a node's mass is the integral of Phi(x) phi(y) dy along the boundary, where Phi and phi are the
// distribution function and the density of the Gaussian about that node.
BlurredWindow::BlurredWindow(const Window& window, double least)
    : blur_(blur_for(least)),
      corner_(window.box().low() - (kBlurTaps + 1) * kNodeSpacing * blur_ * Point{1, 1}),
      columns_(nodes_along(window.box().width(), blur_)),
      rows_(nodes_along(window.box().height(), blur_)),
      masses_(columns_ * rows_) {
  for (const Ring& ring : window.outline().rings()) {
    for_each_edge(ring, [&](Point from, Point to) {
      const Point start = 1 / (kNodeSpacing * blur_) * (from - corner_);
      const Point along = 1 / (kNodeSpacing * blur_) * (to - from);
      if (along.y == 0) return;
      const int pieces = static_cast<int>(std::ceil(kPiecesPerNodeSpacing * length(along)));
      for (int piece = 0; piece < pieces; ++piece) {
        for (const double node : {0.5 - 0.5 / std::numbers::sqrt3, 0.5 + 0.5 / std::numbers::sqrt3})
          add_boundary_point(start + (piece + node) / pieces * along, along.y / (2 * pieces));
      }
    });
  }
  for (std::size_t row = 0; row < rows_; ++row) {
    for (std::size_t column = columns_ - 1; column-- > 0;)
      masses_[row * columns_ + column] += masses_[row * columns_ + column + 1];
  }
}

// Adds one quadrature point of the boundary, whose weighted dy is `rise`. Only the differences of Phi from node to node
// are added, because they vanish far from the point. The constructor then sums each row.
void BlurredWindow::add_boundary_point(Point place, double rise) {
  const auto last = static_cast<std::size_t>(place.x) + kBlurTaps;
  std::array<double, 2 * kBlurTaps + 1> steps{};
  double before = 0;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const double share =
        k + 1 < steps.size()
            ? std::erfc((static_cast<double>(last - k) - place.x) * kNodeSpacing / std::numbers::sqrt2) / 2
            : 1;
    steps[steps.size() - 1 - k] = share - std::exchange(before, share);
  }
  const NodeDensities up(place.y, 1 / kNodeSpacing, kBlurTaps, rows_);
  for (std::size_t row = 0; row < up.values.size(); ++row) {
    double* line = masses_.data() + (up.first + row) * columns_ + last + 1 - steps.size();
    for (std::size_t k = 0; k < steps.size(); ++k) line[k] += rise * up.values[row] * steps[k];
  }
}

double BlurredWindow::kernel_mass(Point centre, double bandwidth) const {
  const Point place = 1 / (kNodeSpacing * blur_) * (centre - corner_);
  const double sd = std::sqrt(square(bandwidth / blur_) - 1) / kNodeSpacing;
  const NodeDensities across(place.x, sd, kGaussianMassReach * sd, columns_);
  const NodeDensities up(place.y, sd, kGaussianMassReach * sd, rows_);
  double mass = 0;
  for (std::size_t row = 0; row < up.values.size(); ++row) {
    const double* line = masses_.data() + (up.first + row) * columns_ + across.first;
    mass += up.values[row] * std::inner_product(across.values.begin(), across.values.end(), line, 0.0);
  }
  return mass;
}

}  // namespace marklab
