#include "inference/nulls/null_model.hpp"

#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/choices.hpp"
#include "core/statistics/combined_marks.hpp"
#include "inference/nulls/trend_null.hpp"
#include "inference/plan/plan.hpp"
#include "simulate/fitted/linked_marks.hpp"

namespace marklab {
namespace {

class Shuffled : public MarkNull {
 public:
  explicit Shuffled(Marks marks) : values_(std::move(marks)) {}

  TestFunction test_function(const Statistic& statistic) override { return make_test_function(values_, statistic); }

  void fill(LabellingBlock& block, const Codes& codes, float* table) const override { block.shuffle(*codes, table); }
  [[nodiscard]] bool only_shuffles() const override { return true; }

 private:
  MarkValues values_;
};

/// The fields that have been fitted to a pattern's marks, by their values.
struct FittedFields {
  Conditioning conditioning;
  bool keeps_links;
  std::map<std::vector<double>, FieldRearranger> rearrangers;
};

/// Rearranges a mark in a way that keeps its patchiness. If there are two marks, the second is rearranged. The first
/// stays in place, unless the two are linked at the same point.
class Dealt : public MarkNull {
 public:
  Dealt(Marks marks, std::shared_ptr<FittedFields> fields) : values_(std::move(marks)), fields_(std::move(fields)) {}

  TestFunction test_function(const Statistic& statistic) override {
    if (values_.marks().is_categorical())
      fail<Untestable>(
          "the null model autocorrelated needs marks that are numbers. Code a category as 1, and the rest as 0");
    TestFunction function = make_test_function(values_, statistic);
    if (function.main.second) codes_of_first_.insert(function.main.codes);
    if (!fit_.field) fit_fields();
    return function;
  }

  void fill(LabellingBlock& block, const Codes& codes, float* table) const override {
    const bool is_first = codes_of_first_.contains(codes);
    if (linked_) return block.shuffle(*codes, table, &linked_->at(is_first ? 0 : 1));
    if (!is_first) return block.shuffle(*codes, table, rearranger_);
    for (std::size_t point = 0; point < codes->size(); ++point)
      std::fill_n(table + point * simd::kLanes, simd::kLanes, (*codes)[point]);
  }

  [[nodiscard]] NullFit fit() const override { return fit_; }

 private:
  void fit_fields() {
    const Marks& marks = values_.marks();
    const auto& rearranged = (marks.against.empty() ? marks : marks.against[0]).values;
    const Conditioning& conditioning = fields_->conditioning;
    const double link =
        marks.against.empty() || !fields_->keeps_links ? 0 : link_between(conditioning, marks.values, rearranged);
    if (std::abs(link) < kLeastLink) {
      rearranger_ = &fields_->rearrangers.try_emplace(rearranged, conditioning, rearranged).first->second;
      fit_.field = rearranger_->model();
      return;
    }
    const auto& [first, second] = linked_.emplace(linked_rearrangers(conditioning, marks.values, rearranged, link));
    fit_.first_field = first.model();
    fit_.field = second.model();
    fit_.link = link;
  }

  MarkValues values_;
  std::shared_ptr<FittedFields> fields_;
  const FieldRearranger* rearranger_ = nullptr;
  std::optional<std::array<LinkedRearranger, 2>> linked_;
  std::set<Codes> codes_of_first_;
  NullFit fit_;
};

bool constant_within_strata(const Marks& marks, const std::vector<std::uint32_t>& strata) {
  std::map<std::uint32_t, double> first_values;
  for (std::size_t k = 0; k < strata.size() && k < marks.values.size(); ++k) {
    if (first_values.try_emplace(strata[k], marks.values[k]).first->second != marks.values[k]) return false;
  }
  return !first_values.empty();
}

NullModel::Maker shuffling(const SortedPattern& pattern, const Plan&) {
  return [strata = pattern.strata()](Marks marks) {
    if (!marks.is_combined() && constant_within_strata(marks, strata))
      marks.problem = "the mark is constant within each group, so every shuffle is the same";
    return std::make_unique<Shuffled>(std::move(marks));
  };
}

NullModel::Maker dealing(const SortedPattern& pattern, const Plan& plan) {
  const auto fields = std::make_shared<FittedFields>(FittedFields{Conditioning(pattern.points()), !plan.as_revision_2});
  return [fields](Marks marks) { return std::make_unique<Dealt>(std::move(marks), fields); };
}

void require_about_one_mark(const Statistic& statistic) {
  if (statistic.type->is_about_one_mark) return;
  fail(
      "the null model autocorrelated keeps the likeness of neighbours, so {} asks nothing of it. Use r-mark or v-mark, "
      "or give a second mark in against",
      quote(statistic.name));
}

}  // namespace

const std::vector<NullModel>& null_models() {
  static const std::vector<NullModel> models{
      {.name = "labelling",
       .prepare = shuffling,
       .supports = {.networks = true, .two_marks = true, .joint_marks = true, .local_tests = true, .comparisons = true},
       .ignores_trends = true},
      {.name = "trend",
       .prepare = refitting,
       .supports = {.networks = true},
       .default_for_numbers = "variogram",
       .default_for_categories = "variogram",
       .require_statistic = require_residual_form,
       .tests_residuals = true},
      {.name = "within:COLUMN",
       .prepare = shuffling,
       .supports = {.networks = true, .two_marks = true, .joint_marks = true, .local_tests = true},
       .needs_strata = true},
      {.name = "autocorrelated",
       .prepare = dealing,
       .supports = {.two_marks = true},
       .default_for_numbers = "r-mark,v-mark",
       .default_for_categories = "r-mark,v-mark",
       .require_statistic = require_about_one_mark}};
  return models;
}

}  // namespace marklab
