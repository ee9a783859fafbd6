// These null models shuffle the marks: among all points, within the zones that a column gives, or among points of like
// size. The first two tests are exact, and the third is as exact as the sizes within a run are alike.

#include <map>

#include "inference/nulls/relabelling.hpp"

namespace marklab {
namespace {

class ShuffledMark : public RelabelledMark {
 public:
  explicit ShuffledMark(Marks marks) : values_(std::move(marks)) {}

  TestFunction test_function(const Statistic& statistic) override { return make_test_function(values_, statistic); }

  void fill(LabellingBlock& block, const Codes& codes, float* table) const override { block.shuffle(*codes, table); }
  [[nodiscard]] bool only_shuffles() const override { return true; }

 private:
  MarkValues values_;
};

bool constant_within_zones(const Marks& marks, const std::vector<std::uint32_t>& zones) {
  std::map<std::uint32_t, double> first_values;
  for (std::size_t k = 0; k < zones.size() && k < marks.values.size(); ++k) {
    if (first_values.try_emplace(zones[k], marks.values[k]).first->second != marks.values[k]) return false;
  }
  return !first_values.empty();
}

/// The labellings keep the marks within the pattern's zones, if it has any.
std::unique_ptr<NullSource> shuffling_source(const NullContext& context) {
  return relabelling(context, [zones = context.pattern.zones(), model = context.plan.null.model](Marks marks) {
    if (!marks.is_combined() && constant_within_zones(marks, zones))
      marks.problem = fmt::format("the mark is constant {}, so every shuffle is the same",
                                  model->matches_sizes ? "among points of like size" : "within each zone");
    return std::make_unique<ShuffledMark>(std::move(marks));
  });
}

}  // namespace

NullModel labelling_null() {
  return {
      .name = "labelling",
      .make_source = shuffling_source,
      .supports = {.networks = true, .two_marks = true, .joint_marks = true, .local_tests = true, .comparisons = true},
      .ignores_trends = true};
}

NullModel within_zones_null() {
  return {.name = "within:COLUMN",
          .make_source = shuffling_source,
          .supports = {.networks = true, .two_marks = true, .joint_marks = true, .local_tests = true},
          .needs_zones = true};
}

NullModel matched_null() {
  NullModel model = within_zones_null();
  model.name = "matched:COLUMN";
  model.matches_sizes = true;
  return model;
}

}  // namespace marklab
