#pragma once

#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/settings.hpp"

namespace marklab {

/// A run of distances, by index and inclusive, on which the observed curve is outside the envelope.
struct Departure {
  std::size_t first;
  std::size_t last;
  bool above;
};

/// Curves are not a number where they are undefined, and so is the open side of a one-sided envelope.
/// Below r_min there is only the observed one.
struct Envelope {
  double p_value = 1;
  bool rejected = false;
  std::vector<double> observed;
  std::vector<double> central;  ///< The mean of all curves.
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<Departure> departures;
};

/// How a curve set's rows and values become the reported curves.
struct CurveScale {
  std::span<const std::size_t> defined;  ///< The index of the distance for each row.
  std::span<const double> r;
  double offset = 0;
  double factor = 1;  ///< Positive.
  /// If there are any, one for each distance, which multiplies the curve last. Where it is 0, so is the curve.
  std::span<const double> multipliers;

  [[nodiscard]] double multiplier(std::size_t row) const { return multipliers.empty() ? 1 : multipliers[defined[row]]; }

  template <class Row>
  [[nodiscard]] std::vector<double> report(const Row& value_in) const {
    std::vector<double> curve(r.size(), std::nan(""));
    for (std::size_t k = 0; k < multipliers.size(); ++k) {
      if (multipliers[k] == 0) curve[k] = 0;
    }
    for (std::size_t row = 0; row < defined.size(); ++row)
      curve[defined[row]] = multiplier(row) * (offset + factor * value_in(row));
    return curve;
  }
};

struct EnvelopeOutcome;
struct OrderingRequest;

struct EnvelopeType {
  template <class T>
  using Judge = EnvelopeOutcome (*)(const CurveSet<T>&, const OrderingRequest&, const CurveScale&);

  std::string name;
  std::string words;
  std::tuple<Judge<float>, Judge<double>> judges;
  std::size_t advised_permutations = 0;  ///< With fewer, it has little power.
  bool has_band = true;
  const char* citation = "Myllymäki et al. 2017";
};

const std::vector<EnvelopeType>& envelope_types();

/// Refuses a number of curves that is too small ever to reject at this level.
void require_enough_curves(std::size_t curves, double alpha);

/// Without `always_band`, a test that does not reject may have no curve but the observed one.
template <class T>
Envelope global_envelope(const CurveSet<T>& curves, const EnvelopeSettings& settings, const CurveScale& scale,
                         bool always_band = true);

}  // namespace marklab
