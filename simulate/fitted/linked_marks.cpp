#include "simulate/fitted/linked_marks.hpp"

#include "core/base/moments.hpp"

namespace marklab {
namespace {

const char* field_name(bool is_first) { return is_first ? "first field" : "field"; }

/// Draws two independent noises for one labelling, and mixes them to give the two marks correlated noise.
class NoisePair {
 public:
  NoisePair(const RandomStream& stream, std::size_t points) : shared_(points), own_(points) {
    stream.child("noise").fill_normal(shared_);
    stream.child("first noise").fill_normal(own_);
  }

  [[nodiscard]] std::vector<double> of(bool is_first, const FieldTie& tie) const {
    std::vector<double> noise = shared_;
    const double rest = std::sqrt(1 - square(tie.noise_correlation));
    for (std::size_t k = 0; is_first && k < noise.size(); ++k)
      noise[k] = tie.noise_correlation * shared_[k] + rest * own_[k];
    return noise;
  }

 private:
  std::vector<double> shared_;
  std::vector<double> own_;
};

/// As the strength rises from 0 to 1, the two noises become correlated. From 1 to 2, the smooth parts fade out.
FieldTie tie_of_strength(double strength, double sign) {
  return {.noise_correlation = std::copysign(std::min(strength, 1.0), sign),
          .smooth_kept = std::min(2 - strength, 1.0)};
}

struct MarkWithField {
  std::span<const double> values;
  FieldRearranger field;
};

/// Finds by bisection the tie under which a few trial labellings have the given link, on average.
FieldTie tuned_tie(const Conditioning& conditioning, const std::array<MarkWithField, 2>& marks, double link) {
  // This many halvings leave the strength uncertain by less than 0.01.
  constexpr int kHalvings = 7;
  // With this many points over all trials, the mean link errs by about 0.02.
  constexpr std::size_t kEnoughPoints = 4000;
  const std::size_t points = conditioning.size();
  const std::size_t trials = std::min(simd::kLanes, 1 + kEnoughPoints / points);
  const Labellings labellings(points, trials, {}, RandomStream(0));
  const std::array smooth{marks[0].field.smooth_part(labellings, 0, field_name(true)),
                          marks[1].field.smooth_part(labellings, 0, field_name(false))};
  std::vector<NoisePair> noises;
  noises.reserve(trials);
  while (noises.size() < trials) noises.emplace_back(labellings.stream(noises.size()), points);

  const auto rearranged = [&](std::size_t side, std::size_t trial, const FieldTie& tie) {
    std::vector<std::uint32_t> sources(points);
    marks.at(side).field.rearrange_lane(smooth.at(side), trial, noises[trial].of(side == 0, tie), tie.smooth_kept,
                                        sources.data());
    std::vector<double> values(points);
    for (std::size_t k = 0; k < points; ++k) values[k] = marks.at(side).values[sources[k]];
    return values;
  };
  double weak = 0;
  double strong = 2;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double strength = (weak + strong) / 2;
    const FieldTie tie = tie_of_strength(strength, link);
    double sum = 0;
    for (std::size_t trial = 0; trial < trials; ++trial)
      sum += link_between(conditioning, rearranged(0, trial, tie), rearranged(1, trial, tie));
    (sum / static_cast<double>(trials) / link < 1 ? weak : strong) = strength;
  }
  return tie_of_strength((weak + strong) / 2, link);
}

}  // namespace

double link_between(const Conditioning& conditioning, std::span<const double> first, std::span<const double> second) {
  double products = 0;
  double first_squares = 0;
  double second_squares = 0;
  for (std::size_t step = 1; step < conditioning.size(); ++step) {
    const std::uint32_t point = conditioning.order()[step];
    const std::uint32_t neighbour = conditioning.order()[conditioning.neighbours(step)[0]];
    const double first_gap = first[point] - first[neighbour];
    const double second_gap = second[point] - second[neighbour];
    products += first_gap * second_gap;
    first_squares += square(first_gap);
    second_squares += square(second_gap);
  }
  return products / std::sqrt(first_squares) / std::sqrt(second_squares);
}

std::array<LinkedRearranger, 2> linked_rearrangers(const Conditioning& conditioning, const std::vector<double>& first,
                                                   const std::vector<double>& second, double link) {
  // A fit by itself often takes the noise for a field of short range. The link shows how much noise there must be.
  const std::array marks{MarkWithField{first, FieldRearranger(conditioning, first, std::abs(link))},
                         MarkWithField{second, FieldRearranger(conditioning, second, std::abs(link))}};
  const FieldTie tie = tuned_tie(conditioning, marks, link);
  return {LinkedRearranger(marks[0].field, true, tie), LinkedRearranger(marks[1].field, false, tie)};
}

void LinkedRearranger::rearrange(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const {
  const auto smooth = field_.smooth_part(labellings, first_lane, field_name(is_first_));
  for_each_drawn_lane(labellings, first_lane, sources, [&](std::size_t lane, std::uint32_t* own) {
    const NoisePair noise(labellings.stream(first_lane + lane), labellings.points());
    field_.rearrange_lane(smooth, lane, noise.of(is_first_, tie_), tie_.smooth_kept, own);
  });
}

}  // namespace marklab
