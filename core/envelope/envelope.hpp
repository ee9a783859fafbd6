#pragma once

// Global envelope tests. A test orders all curves from the most extreme to the least, and its p-value is the share of
// curves that are at least as extreme as the observed one. The envelope is the band that the observed curve leaves when
// the test rejects. docs/method.md defines the types of test.

#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "core/choices.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// A stretch of distances on which the observed curve is outside the envelope, on one side. `first` and `last` are
/// indices into the distances, and both belong to the stretch.
struct Departure {
  std::size_t first;
  std::size_t last;
  bool above;
};

/// The result of a test. Each curve has a value for every distance, which is NaN where the curve is undefined. The open
/// side of a one-sided envelope is NaN too, and so is every curve but the observed one below r_min.
struct Envelope {
  double p_value = 1;
  bool rejected = false;
  std::vector<double> observed;
  std::vector<double> central;  ///< The mean of all curves.
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<Departure> departures;  ///< These are listed only if the test rejects.
};

/// Turns the rows and values of a CurveSet into the curves that are reported. A value is reported as
/// multiplier * (offset + factor * value).
struct CurveScale {
  std::span<const std::size_t> defined;  ///< For each row, the index of its distance in `r`.
  std::span<const double> r;
  double offset = 0;
  double factor = 1;  ///< This must be positive, or above and below would change places.
  /// Either empty, or a multiplier for each distance in `r`. Where a multiplier is 0, the reported curve is 0 even if
  /// the distance has no row.
  std::span<const double> multipliers;

  [[nodiscard]] double multiplier(std::size_t row) const { return multipliers.empty() ? 1 : multipliers[defined[row]]; }

  /// Returns a curve over all of `r`, given a function that returns its value in a row.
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

/// The part of a plan that says how curves are tested.
struct EnvelopePlan {
  std::string type = "erl";  ///< The name of an entry of `envelope_types()`.
  Alternative alternative = Alternative::kTwoSided;
  double alpha = 0.05;
  double r_min = 0;  ///< Shorter distances do not count in the test.
  /// If this is set, it replaces `allowance_at` the level alpha. A two-stage test finds it from its second stage.
  std::optional<std::size_t> allowance;
};

struct EnvelopeOutcome;
struct OrderingRequest;

/// One way to rank curves by how extreme they are. Its words are in present/words/choice_words.cpp.
struct EnvelopeType {
  template <class T>
  using Judge = EnvelopeOutcome (*)(const CurveSet<T>&, const OrderingRequest&, const CurveScale&);

  std::string name;
  /// The same test, for curves in single and in double precision.
  std::tuple<Judge<float>, Judge<double>> judges;
  std::size_t advised_permutations = 0;  ///< With fewer permutations, the test has little power.
  bool has_band = true;
  /// Whether the scale of the curves at one distance does not matter, so that different functions can be joined.
  bool ignores_scale = true;
};

const std::vector<EnvelopeType>& envelope_types();

/// Returns the largest number of curves whose share is at most alpha. A test rejects if no more curves than this are at
/// least as extreme as the observed one.
std::size_t allowance_at(std::size_t curves, double alpha);

/// Whether a distance is too short to count in the test.
bool is_below_r_min(double distance, const EnvelopePlan& plan);

/// Throws InputError if this many curves, the observed one included, are too few ever to reject at the level `alpha`.
void require_enough_curves(std::size_t curves, double alpha);

/// Tests the observed curve against the other curves, at the distances from r_min on. `scale.defined` must have an
/// entry for each row, and `T` is float or double. Without `always_band`, a test that does not reject may leave
/// `central`, `lower` and `upper` empty, which saves time.
///
/// Throws Untestable if the curves are defined at no distance from r_min on. Throws InputError if the curves are too
/// few ever to reject.
template <class T>
Envelope global_envelope(const CurveSet<T>& curves, const EnvelopePlan& settings, const CurveScale& scale,
                         bool always_band = true);

}  // namespace marklab
