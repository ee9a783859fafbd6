#include "inference/points/joined_curves.hpp"

#include "core/base/error.hpp"

namespace marklab {
namespace {

/// Returns the part of an envelope that has `count` distances from `first` on.
Envelope part_of(const Envelope& whole, std::size_t first, std::size_t count) {
  const auto cut = [&](const std::vector<double>& values) {
    return values.empty() ? values : std::vector(values.data() + first, values.data() + first + count);
  };
  Envelope part{whole.p_value,      whole.rejected,   cut(whole.observed),
                cut(whole.central), cut(whole.lower), cut(whole.upper)};
  for (const Departure& run : whole.departures) {
    if (run.last < first || run.first >= first + count) continue;
    part.departures.push_back({std::max(run.first, first) - first, std::min(run.last - first, count - 1), run.above});
  }
  return part;
}

}  // namespace

JoinedCurves::JoinedCurves(const Plan& plan, std::span<const double> r, std::size_t weighting, std::size_t patterns)
    : plan_(plan), r_(r), weighting_(weighting), all_(plan.curves.size() * r.size(), patterns, {kTieMargin}) {}

void JoinedCurves::store(std::size_t pattern, const PointCurveList& curves) {
  std::size_t row = 0;
  for (std::size_t curve = 0; curve < plan_.curves.size(); ++curve) {
    for (const double value : curves[curve * plan_.weightings.size() + weighting_])
      all_.row(row++)[pattern] = static_cast<float>(value);
  }
}

std::vector<double> JoinedCurves::curve_of(std::size_t pattern, std::size_t curve) const {
  std::vector<double> values(r_.size());
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = all_.row(curve * r_.size() + k)[pattern];
  return values;
}

// The choice treats all patterns alike, the observed one included, so an exact test stays exact.
std::vector<std::size_t> JoinedCurves::tested_rows() const {
  std::vector<std::size_t> rows;
  for (std::size_t curve = 0; curve < plan_.curves.size(); ++curve) {
    const std::size_t before = rows.size();
    for (std::size_t k = 0; k < r_.size(); ++k) {
      const std::size_t row = curve * r_.size() + k;
      if (!is_below_r_min(r_[k], plan_.test.envelope) && std::isfinite(simd::row_sum(all_.row(row))))
        rows.push_back(row);
    }
    // At distance 0 alone, all patterns have the same value.
    if (rows.size() == before || rows.back() == curve * r_.size()) {
      fail<Untestable>(
          "there is no distance above 0 that is tested, and at which every pattern has a {}. Lower r_max or r_min",
          plan_.curves[curve].statistic.name);
    }
  }
  return rows;
}

std::vector<Envelope> JoinedCurves::test(const EnvelopePlan& plan, bool always_band) const {
  const std::vector<std::size_t> rows = tested_rows();
  const bool has_all = rows.size() == all_.rows();
  CurveSet<float> tested(has_all ? 0 : rows.size(), all_.curves(), all_.ties());
  for (std::size_t k = 0; k < tested.rows(); ++k)
    std::copy(all_.row(rows[k]).begin(), all_.row(rows[k]).end(), tested.row(k).begin());
  std::vector<double> distances;
  while (distances.size() < all_.rows()) distances.insert(distances.end(), r_.begin(), r_.end());

  const Envelope whole = global_envelope(has_all ? all_ : tested, plan, {rows, distances}, always_band);
  std::vector<Envelope> parts;
  for (std::size_t first = 0; first < all_.rows(); first += r_.size())
    parts.push_back(part_of(whole, first, r_.size()));
  return parts;
}

}  // namespace marklab
