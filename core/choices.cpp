#include "core/choices.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {

template <>
const std::vector<Choice<Function>>& choices() {
  using enum Function;
  static const std::vector<Choice<Function>> all{
      {kMarkCorrelation, "mark-correlation"}, {kPairCorrelation, "pair-correlation"}, {kK, "k-function"}};
  return all;
}

template <>
const std::vector<Choice<Weighting>>& choices() {
  using enum Weighting;
  static const std::vector<Choice<Weighting>> all{{kInhomogeneous, "inhomogeneous"}, {kHomogeneous, "homogeneous"}};
  return all;
}

template <>
const std::vector<Choice<IntensityMethod>>& choices() {
  using enum IntensityMethod;
  static const std::vector<Choice<IntensityMethod>> all{
      {kKernel, "kernel"}, {kVoronoi, "voronoi"}, {kColumn, "column:NAME"}, {kKnown, "known"}};
  return all;
}

template <>
const std::vector<Choice<IntensityEdge>>& choices() {
  using enum IntensityEdge;
  static const std::vector<Choice<IntensityEdge>> all{
      {kJonesDiggle, "jones-diggle"}, {kUniform, "uniform"}, {kNone, "none"}};
  return all;
}

template <>
const std::vector<Choice<BandwidthRule>>& choices() {
  using enum BandwidthRule;
  static const std::vector<Choice<BandwidthRule>> all{
      {kCvl, "cvl"}, {kCvlExact, "cvl-exact"}, {kScott, "scott"}, {kGiven, "a number"}};
  return all;
}

template <>
const std::vector<Choice<Correction>>& choices() {
  using enum Correction;
  static const std::vector<Choice<Correction>> all{
      {kTranslation, "translation"}, {kRipley, "ripley"}, {kAng, "ang"}, {kNone, "none"}};
  return all;
}

template <>
const std::vector<Choice<Smoothing>>& choices() {
  using enum Smoothing;
  static const std::vector<Choice<Smoothing>> all{
      {kGaussian, "gaussian"}, {kEpanechnikov, "epanechnikov"}, {kBox, "box"}, {kCumulative, "cumulative"}};
  return all;
}

template <>
const std::vector<Choice<Alternative>>& choices() {
  using enum Alternative;
  static const std::vector<Choice<Alternative>> all{{kTwoSided, "two-sided"}, {kLess, "less"}, {kGreater, "greater"}};
  return all;
}

template <>
const std::vector<Choice<TrendBasis>>& choices() {
  using enum TrendBasis;
  static const std::vector<Choice<TrendBasis>> all{{kSpline, "spline"}, {kPolynomial, "polynomial"}};
  return all;
}

template <>
const std::vector<Choice<MarkFamily>>& choices() {
  using enum MarkFamily;
  static const std::vector<Choice<MarkFamily>> all{
      {kContinuous, "continuous"}, {kBinary, "binary"}, {kCategories, "categories"}, {kCounts, "counts"}};
  return all;
}

template <>
const std::vector<Choice<Normalisation>>& choices() {
  using enum Normalisation;
  static const std::vector<Choice<Normalisation>> all{{kLocal, "local"}, {kGlobal, "global"}};
  return all;
}

template <>
const std::vector<Choice<Joint>>& choices() {
  using enum Joint;
  static const std::vector<Choice<Joint>> all{
      {kVector, "vector"}, {kStandardised, "standardised"}, {kComposition, "composition"}};
  return all;
}

template <>
const std::vector<Choice<Unit>>& choices() {
  using enum Unit;
  static const std::vector<Choice<Unit>> all{{kSubject, "subject"}, {kPattern, "pattern"}};
  return all;
}

template <>
const std::vector<Choice<GroupNull>>& choices() {
  using enum GroupNull;
  static const std::vector<Choice<GroupNull>> all{{kSigns, "signs"}, {kShuffle, "shuffle"}};
  return all;
}

std::size_t parse_choice(std::string_view text, const std::vector<std::string>& names) {
  const std::string wanted = replace_all(lower(text), "_", "-");
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (lower(names[k]) == wanted) return k;
  }
  fail("{} is not a valid choice. {}", quote(text), suggest(text, names));
}

}  // namespace marklab
