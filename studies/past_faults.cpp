#include "studies/past_faults.hpp"

#include "core/base/error.hpp"
#include "inference/analysis.hpp"
#include "inference/prepared_pattern.hpp"
#include "studies/replicate_draw.hpp"

namespace marklab {
namespace {

/// Whether `is_affected` holds for a test function of the marks that a cell draws. Some faults depend on their signs.
template <class Predicate>
bool draws_such_a_function(const CellSetup& setup, const Variant& variant, const Predicate& is_affected) {
  // The signs can change from one pattern to the next. More patterns would find a rarer case, but take longer.
  constexpr std::uint64_t kTriedPatterns = 20;
  for (std::uint64_t seed = 0; seed < kTriedPatterns; ++seed) {
    try {
      const ReplicateDraw drawn = draw_samples(setup, RandomStream(seed), {});
      const Pattern pattern = pattern_for(drawn.samples[0], setup.model, variant);
      require_two_points(pattern);
      for (const Marks& marks : pattern.marks) {
        MarkValues values(marks);
        for (const Statistic& statistic : variant.plan.statistics_for(kind_of(marks))) {
          if (is_affected(make_test_function(values, statistic))) return true;
        }
      }
    } catch (const ScriptsRefused&) {
      return true;  // A script's marks cannot be seen, so the cell is not known to be sound.
    } catch (const Untestable&) {
      continue;
    }
  }
  return false;
}

bool named_default_mattered(const CellSetup& setup, const Variant& variant) {
  AnalysisOptions corrected = variant.options;
  corrected.as_revision_2 = false;
  return variant.plan.functions.back().normalisation &&
         variant.plan.setting("normalisation") !=
             resolve(corrected, variant.plan.purpose, shape_of(setup.model)).setting("normalisation");
}

const char* fault_of(const CellSetup& setup, const Variant& variant) {
  const Plan& plan = variant.plan;
  if (variant.script) return nullptr;
  if (named_default_mattered(setup, variant))
    return "naming the default intensity_bandwidth selected the local normalisation, which is biased";
  const bool has_two_marks = plan.has_two_marks;
  if (has_two_marks && plan.is_tested() && plan.null.model->name == "autocorrelated")
    return "the null model autocorrelated broke the link between a point's two marks, and could reject too often";
  const bool divides_by_means = std::any_of(plan.curves.begin(), plan.curves.end(), [&](const CurvePlan& curve) {
    return plan.has_marks() && curve.statistic.type->divides_by_mean;
  });
  if (has_two_marks && divides_by_means &&
      draws_such_a_function(setup, variant, [](const TestFunction& t) { return t.offset < 0; }))
    return "the correlation of two marks was upside down if their means had opposite signs";
  const auto could_be_reversed = [](const TestFunction& t) { return !t.suits_own_normaliser; };
  if (plan.purpose == Purpose::kLocalTest && plan.test.envelope.alternative != Alternative::kTwoSided &&
      draws_such_a_function(setup, variant, could_be_reversed))
    return "a one-sided local test of a statistic that can be negative looked on the wrong side";
  return nullptr;
}

}  // namespace

std::string past_fault_in(const Study& study) {
  for (std::size_t cell = 0; cell < study.cells.size(); ++cell) {
    for (const Variant& variant : study.cells[cell].variants) {
      if (const char* fault = fault_of(study.cells[cell], variant))
        return fmt::format("in {}, {}", quote(study.design.label(study.design.cells[cell])), fault);
    }
  }
  return "";
}

}  // namespace marklab
