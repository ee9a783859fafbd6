#include "studies/earlier_results.hpp"

#include <set>

#include "core/base/error.hpp"
#include "core/base/parallel.hpp"
#include "core/base/spelling.hpp"
#include "inference/nulls/null_model.hpp"
#include "simulate/fitted/discrete_trend.hpp"
#include "studies/past_faults.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

/// This many replicates of each cell are run again. More would find a rarer change, but delay the start of a run.
constexpr std::size_t kTriedReplicates = 8;
/// To look for discrete marks takes only a draw and no test, so more replicates can be afforded.
constexpr std::size_t kDrawnReplicates = 25 * kTriedReplicates;

/// Whether a test differs from the stored test by more than another instruction set's rounding can explain.
bool differs(const TestRecord& stored, const TestRecord& fresh) {
  // Rounding can reorder curves that nearly tie, which moves a p-value by whole ranks. It changes a bandwidth only in
  // its last digits. Tighter tolerances would refuse sound files, and looser tolerances would miss a change.
  constexpr double kPValueTolerance = 0.03;
  constexpr double kBandwidthTolerance = 1e-6;
  if (!stored.is_done) return false;
  if (stored.failure.empty() != fresh.failure.empty()) return true;
  const bool turned = !stored.departures.empty() && !fresh.departures.empty() &&
                      stored.departures[0].first == fresh.departures[0].first &&
                      stored.departures[0].above != fresh.departures[0].above;
  return turned || std::abs(stored.p_value - fresh.p_value) > kPValueTolerance ||
         std::abs(stored.intensity_bandwidth / fresh.intensity_bandwidth - 1) > kBandwidthTolerance ||
         std::abs(stored.smoothing_bandwidth / fresh.smoothing_bandwidth - 1) > kBandwidthTolerance;
}

/// Refuses a cell that has a trend test of discrete marks, which revision 1 took for continuous. Running a few
/// replicates again might not show that, since they may well get the same p-values.
void refuse_discrete_trends(const Study& study, std::size_t cell, std::uint32_t replicate) {
  const auto& variants = study.cells[cell].variants;
  if (std::none_of(variants.begin(), variants.end(),
                   [](const Variant& variant) { return variant.plan.null.model->tests_residuals; }))
    return;
  std::vector<Marks> columns;
  try {
    columns = draw_replicate(study, cell, replicate).marks;
  } catch (const InputError&) {
    return;  // The earlier release had no test of this replicate either.
  }
  for (const Marks& marks : std::span(columns).first(study.cells[cell].model.kinds_of_marks().size())) {
    if (marks.problem.empty() && !marks.values.empty() && family_of(marks) != MarkFamily::kContinuous)
      fail("the trend test of {} took discrete marks for continuous ones, and rejected too often",
           study.design.label(study.design.cells[cell]));
  }
}

/// Throws InputError if this release computes other results for some of the replicates in a file of revision 1.
void run_again(const ResultsFile& file) {
  const Design& design = file.design();
  std::vector<Record> records;
  std::vector<std::size_t> counts(design.cells.size());
  file.read([&](const Record& record) {
    if (counts[record.cell]++ < kTriedReplicates) records.push_back(record);
  });
  if (records.empty()) return;
  const Study study = restore_study(file.source(), design);
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    for (std::uint32_t k = 1; k <= std::min(counts[cell], kDrawnReplicates); ++k)
      refuse_discrete_trends(study, cell, k);
  }
  std::vector<char> changed(records.size());
  parallel_for(records.size(), [&](std::size_t k) {
    const Record& stored = records[k];
    const Record fresh = run_replicate(study, stored.cell, stored.replicate);
    changed[k] = static_cast<char>(stored.points != fresh.points ||
                                   !std::equal(stored.tests.begin(), stored.tests.end(), fresh.tests.begin(),
                                               fresh.tests.end(), std::not_fn(differs)));
  });
  for (std::size_t k = 0; k < records.size(); ++k) {
    if (changed[k] != 0)
      fail("replicate {} of {} now has another result", records[k].replicate,
           design.label(design.cells[records[k].cell]));
  }
}

[[noreturn]] void refuse_to_mix(const ResultsFile& file, const std::string& release, const std::string& reason) {
  fail(
      "{} is from {}, and this release corrects a fault of that release: {}. The file can still be read, but results "
      "of the two releases cannot be mixed. Run the study afresh, with another output or {}",
      file.path(), release, reason, spelt("force", "true"));
}

std::string past_fault_of(const ResultsFile& file) {
  try {
    return follows_revision_2(file.design()) ? past_fault_in(restore_study(file.source(), file.design())) : "";
  } catch (const InputError&) {
    return "";  // Only a study of revision 1 can be unreadable, and running it again will say so.
  }
}

}  // namespace

Study as_computed(const ResultsFile& file) {
  Study study = restore_study(file.source(), file.design());
  if (file.revision() > 1) return study;
  for (CellSetup& cell : study.cells) {
    // Revision 1 took every mark for continuous in a trend test.
    for (Variant& variant : cell.variants) {
      if (!variant.plan.null.model->tests_residuals) continue;
      variant.options.trend_marks = MarkFamily::kContinuous;
      variant.plan = resolve(variant.options, variant.plan.purpose, shape_of(cell.model));
    }
  }
  return study;
}

std::vector<std::string> past_fault_warnings(const ResultsFile& file) {
  const std::string fault = past_fault_of(file);
  if (fault.empty()) return {};
  return {fmt::format(
      "The release that computed this study had a fault: {}. Run the study afresh before you rely on it.", fault)};
}

void require_no_past_fault(const ResultsFile& file) {
  // The file names the release that last wrote it, which may only have merged it.
  if (const std::string fault = past_fault_of(file); !fault.empty()) refuse_to_mix(file, "an earlier marklab", fault);
}

void require_reproducible(const std::string& results) {
  const ResultsFile file(results);
  require_no_past_fault(file);
  if (file.revision() > 1) return;
  try {
    run_again(file);
  } catch (const InputError& error) {
    refuse_to_mix(file, "marklab " + file.written_by(), error.what());
  }
}

Tally merge_alike(const std::vector<std::string>& inputs, const std::string& output, bool force) {
  auto files = inputs;
  try {
    if (!force && ResultsFile(output).revision() > 0) files.push_back(output);
  } catch (const InputError&) {
    files = inputs;  // There is no such output, or the merge will say what is wrong with it.
  }
  std::set<std::pair<std::uint64_t, bool>> revisions;
  for (const std::string& name : files) {
    const ResultsFile file(name);
    revisions.emplace(file.revision(), follows_revision_2(file.design()));
  }
  for (std::size_t k = 0; revisions.size() > 1 && k < files.size(); ++k) require_reproducible(files[k]);
  return merge_results(inputs, output, force);
}

}  // namespace marklab
