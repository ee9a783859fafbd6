#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace marklab {

enum class Function { kMarkCorrelation, kPairCorrelation, kK };
enum class Weighting { kInhomogeneous, kHomogeneous };
enum class IntensityMethod { kKernel, kVoronoi, kColumn, kKnown };
enum class IntensityEdge { kJonesDiggle, kUniform, kNone };
enum class BandwidthRule { kCvl, kCvlExact, kScott, kGiven };
enum class Correction { kTranslation, kRipley, kAng, kNone };
enum class Smoothing { kGaussian, kEpanechnikov, kBox, kCumulative };
enum class Alternative { kTwoSided, kLess, kGreater };
enum class Normalisation { kLocal, kGlobal };
enum class MarkFamily { kContinuous, kBinary, kCategories, kCounts };
enum class Joint { kVector, kStandardised, kComposition };
enum class Unit { kSubject, kPattern };
enum class GroupNull { kSigns, kShuffle };
enum class TrendBasis { kSpline, kPolynomial };

struct StatisticType;

struct Statistic {
  const StatisticType* type;
  std::string name;                               ///< As the user writes it.
  std::vector<std::string> categories;            ///< Those that it names.
  std::function<double(double, double)> formula;  ///< If it has one.
};

struct IntensitySettings {
  IntensityMethod method = IntensityMethod::kKernel;
  std::string column;
  IntensityEdge edge = IntensityEdge::kJonesDiggle;
  std::optional<BandwidthRule> rule;  ///< By default the space's.
  double bandwidth = 0;               ///< For the rule kGiven.
  bool leave_one_out = false;
  double voronoi_retention = 0.2;
  std::size_t voronoi_repeats = 200;
};

struct PairSettings {
  std::optional<double> r_max;
  std::size_t r_count = 513;
  std::optional<Correction> correction;  ///< By default the space's.
  Smoothing smoothing = Smoothing::kGaussian;
  std::optional<double> bandwidth;  ///< Silverman's rule (nrd0) if there is none.
};

struct EnvelopeSettings {
  std::string type = "erl";  ///< From envelope_types().
  Alternative alternative = Alternative::kTwoSided;
  double alpha = 0.05;
  double r_min = 0;  ///< Shorter distances do not count.
};

struct TrendSettings {
  TrendBasis basis = TrendBasis::kSpline;
  std::size_t degree = 3;            ///< Of the polynomial.
  std::optional<double> scale;       ///< The spline's knot spacing.
  std::optional<MarkFamily> family;  ///< By default, what each mark looks like.
};

struct JointSettings {
  std::optional<Joint> kind;  ///< Without one, each mark is tested by itself.
  std::vector<double> at;     ///< The times of a curve's components.
  double pseudocount = 0;
};

struct ComparisonSettings {
  GroupNull null = GroupNull::kSigns;
  /// The other groups are compared with the group of this name. If it is empty, all pairs of groups are compared.
  std::string reference;
};

struct Settings {
  Function function = Function::kMarkCorrelation;
  std::vector<Statistic> statistics;  ///< If empty, the defaults for the kind of mark and the null model.
  std::vector<Weighting> weightings{Weighting::kInhomogeneous, Weighting::kHomogeneous};
  IntensitySettings intensity;
  PairSettings pairs;
  std::size_t permutations = 1000;
  EnvelopeSettings envelope;
  std::string null_model = "labelling";  ///< A name from null_models().
  std::string stratum_column;
  TrendSettings trend;
  /// If this is not set, the normalisation is global with the default intensity, and local with any other.
  std::optional<Normalisation> normalisation;
  /// This holds the option `against`, which names the second mark, as the user wrote it. It is empty for one mark.
  std::string against;
  JointSettings joint;
  bool screen = false;         ///< Permute in stages.
  bool local = false;          ///< A test for each point.
  Unit unit = Unit::kSubject;  ///< Of a simulated experiment.
  ComparisonSettings comparison;

  /// Repeats the faults that studies/past_faults.hpp lists, so that an old results file replays as it was computed.
  /// No option sets this.
  bool as_revision_2 = false;
};

}  // namespace marklab
