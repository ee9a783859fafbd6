#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace marklab {

enum class Weighting { kInhomogeneous, kHomogeneous };
enum class IntensityMethod { kKernel, kVoronoi, kColumn, kKnown };
enum class IntensityEdge { kJonesDiggle, kUniform, kNone };
enum class BandwidthRule { kCvl, kCvlExact, kScott, kGiven };
enum class Correction { kTranslation, kRipley, kNone };
enum class Smoothing { kGaussian, kEpanechnikov, kBox, kCumulative };
enum class EnvelopeType { kErl, kRank, kArea, kSt, kQdir };
enum class Alternative { kTwoSided, kLess, kGreater };
enum class NullModel { kLabelling, kTrend, kWithin };
enum class TrendBasis { kSpline, kPolynomial };

enum class StatisticKind {
  kCorrelation,
  kVariogram,
  kRMark,
  kBeisbart,
  kCovariance,
  kIsham,
  kShimatani,
  kSchlather,
  kDifferentiation,
  kEquality,
  kConnection,
  kFormula
};

struct Statistic {
  StatisticKind kind;
  std::string name;                               ///< As the user writes it.
  std::string first_category;                     ///< For a connection.
  std::string second_category;                    ///< For a connection.
  std::function<double(double, double)> formula;  ///< For a formula.

  [[nodiscard]] bool takes_categories() const {
    return kind == StatisticKind::kEquality || kind == StatisticKind::kConnection;
  }

  /// Whether it makes sense for marks of mean 0.
  [[nodiscard]] bool suits_residuals() const {
    return kind == StatisticKind::kVariogram || kind == StatisticKind::kCovariance || kind == StatisticKind::kIsham ||
           kind == StatisticKind::kShimatani || kind == StatisticKind::kSchlather;
  }
};

struct IntensitySettings {
  IntensityMethod method = IntensityMethod::kKernel;
  std::string column;
  IntensityEdge edge = IntensityEdge::kJonesDiggle;
  BandwidthRule rule = BandwidthRule::kCvl;
  double bandwidth = 0;  ///< For the rule kGiven.
  bool leave_one_out = false;
  double voronoi_retention = 0.2;
  std::size_t voronoi_repeats = 200;
};

struct PairSettings {
  std::optional<double> r_max;
  std::size_t r_count = 513;
  Correction correction = Correction::kTranslation;
  Smoothing smoothing = Smoothing::kGaussian;
  std::optional<double> bandwidth;  ///< Silverman's rule (nrd0) if there is none.
};

struct EnvelopeSettings {
  EnvelopeType type = EnvelopeType::kErl;
  Alternative alternative = Alternative::kTwoSided;
  double alpha = 0.05;
};

struct TrendSettings {
  TrendBasis basis = TrendBasis::kSpline;
  std::size_t degree = 3;       ///< Of the polynomial.
  std::optional<double> scale;  ///< The spline's knot spacing.
};

struct Settings {
  std::vector<Statistic> statistics;  ///< If empty, the defaults for the kind of mark and the null model.
  std::vector<Weighting> weightings{Weighting::kInhomogeneous, Weighting::kHomogeneous};
  IntensitySettings intensity;
  PairSettings pairs;
  std::size_t permutations = 1000;
  EnvelopeSettings envelope;
  NullModel null_model = NullModel::kLabelling;
  std::string within_column;
  TrendSettings trend;
};

}  // namespace marklab
