// The null model autocorrelated keeps the likeness of neighbouring marks, and breaks only their relation to the points
// or to a second mark. The test is approximate, because it rests on a fitted Gaussian field.

#include <map>
#include <set>

#include "core/base/error.hpp"
#include "inference/nulls/relabelling.hpp"
#include "simulate/fitted/linked_marks.hpp"

namespace marklab {
namespace {

/// The fields that have been fitted to a pattern's marks, by their values.
struct FittedFields {
  Conditioning conditioning;
  bool keeps_links;
  std::map<std::vector<double>, FieldRearranger> rearrangers;
};

/// Rearranges a mark in a way that keeps its patchiness. If there are two marks, the second is rearranged. The first
/// stays in place, unless the two are linked at the same point.
class PatchyMark : public RelabelledMark {
 public:
  PatchyMark(Marks marks, std::shared_ptr<FittedFields> fields)
      : values_(std::move(marks)), fields_(std::move(fields)) {}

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

std::unique_ptr<NullSource> autocorrelated_source(const NullContext& context) {
  const auto fields =
      std::make_shared<FittedFields>(FittedFields{Conditioning(context.pattern.points()), !context.plan.as_revision_2});
  return relabelling(context, [fields](Marks marks) { return std::make_unique<PatchyMark>(std::move(marks), fields); });
}

void require_about_one_mark(const Statistic& statistic) {
  if (statistic.type->is_about_one_mark) return;
  fail(
      "the null model autocorrelated keeps the likeness of neighbours, which is what {} would test. Use r-mark or "
      "v-mark, or give a second mark in against",
      quote(statistic.name));
}

}  // namespace

NullModel autocorrelated_null() {
  return {.name = "autocorrelated",
          .make_source = autocorrelated_source,
          .supports = {.two_marks = true},
          .default_for_numbers = "r-mark,v-mark",
          .default_for_categories = "r-mark,v-mark",
          .require_statistic = require_about_one_mark};
}

}  // namespace marklab
