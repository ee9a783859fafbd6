#include "studies/dry_run.hpp"

#include <chrono>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "present/data/text_table.hpp"
#include "studies/earlier_results.hpp"
#include "studies/field_advice.hpp"
#include "studies/hypotheses.hpp"
#include "studies/queue.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

// A dry run should answer within seconds, and its estimates need only be rough. The cells share this time, and each
// cell stops sooner if it has timed enough replicates.
constexpr double kPilotSeconds = 2;
constexpr std::uint32_t kMostPilotReplicates = 20;

// A slow replicate is stopped only once a test has done this share of its work, because less would predict little.
constexpr double kLeastShareTimed = 0.05;

// The pilot's time is divided by the replicates done, which must therefore count as more than 0.
constexpr double kLeastReplicatesTimed = 1e-3;

// `foresee_failure` looks for this long for a replicate that can be tested.
constexpr std::chrono::seconds kLongestSearch{10};

// These are the sizes of the rows in store/record_tables.cpp, of the three numbers that /by_distance has for each
// distance, and of one value of a curve. The last size is a rough allowance for the rest of a results file.
constexpr double kReplicateRowBytes = 12;
constexpr double kTestRowBytes = 48;
constexpr double kDepartureRowBytes = 40;
constexpr double kBytesPerDistance = 24;
constexpr double kCurveValueBytes = 8;
constexpr double kFixedFileBytes = 1.5e5;

// If many cells fail, a few of them show the user why.
constexpr std::size_t kMostFailingCellsNamed = 10;

/// What one replicate of a cell costs.
struct Pilot {
  double seconds;       ///< A replicate takes this long on one thread.
  double bytes;         ///< A replicate takes this much of the results file, without its curves.
  std::string failure;  ///< If every test failed, this is the last reason. Otherwise it is empty.
};

/// Times a cell's first replicates for about `budget` seconds. A replicate that overruns the budget by kPilotSeconds is
/// stopped, and its time is extrapolated from the share that it had done.
Pilot pilot_cell(const Study& study, std::size_t cell, double budget) {
  const auto start = std::chrono::steady_clock::now();
  const auto elapsed = [&] { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(); };
  const auto variants = static_cast<double>(study.cells[cell].variants.size());
  double done = 0;
  double departures = 0;
  std::uint32_t replicate = 0;
  double last_share = 0;
  std::string failure;
  bool tested = false;
  const auto watch = [&](double share) {
    if (share == 0) return;  // A script reports 0 for as long as it works.
    // The share starts again from 0 with each variant.
    done += (share > last_share ? share - last_share : share) / variants;
    last_share = share;
    if (elapsed() > budget + kPilotSeconds && share > kLeastShareTimed) throw Interrupted();
  };
  try {
    for (; replicate == 0 || (replicate < kMostPilotReplicates && elapsed() < budget); done = ++replicate) {
      for (const TestRecord& test : run_replicate(study, cell, replicate + 1, watch).tests) {
        departures += static_cast<double>(test.departures.size());
        tested = tested || test.failure.empty();
        failure = test.failure;
      }
    }
  } catch (const Interrupted&) {
    done = std::max(done, kLeastReplicatesTimed);
  }
  const auto tests = static_cast<double>(study.design.cells[cell].rate_count);
  return {
      .seconds = elapsed() / done,
      .bytes = kReplicateRowBytes + kTestRowBytes * tests + kDepartureRowBytes * departures / std::max(1U, replicate),
      .failure = tested ? "" : failure};
}

}  // namespace

Tally preview_progress(const Design& design, const std::vector<std::string>& files, bool force) {
  Tally tally(design);
  for (const std::string& file : files) {
    if (!extendable_design(file, design, force)) continue;
    ResultsFile(file).read(design, [&](const Record& record) { tally.add(record); });
    tally.complete() ? require_no_past_fault(ResultsFile(file)) : require_reproducible(file);
  }
  return tally;
}

void foresee_failure(const Study& study, const Tally& done, const RunOptions& options) {
  const auto end = std::chrono::steady_clock::now() + kLongestSearch;
  // A test that reports progress is under way, and need not be finished.
  const auto stop_at_a_test = [&](double share) {
    if (share > 0 || std::chrono::steady_clock::now() > end) throw Interrupted();
  };
  study.scripts->load({});
  Tally tried = done;
  try {
    // Even after the time is up, the search goes on until as many replicates are done as there are cells.
    for (ReplicateQueue queue(done, options);
         !tried.has_a_test() && (std::chrono::steady_clock::now() < end || tried.done() < study.cells.size());) {
      const auto task = queue.next();
      if (!task) break;
      tried.add(run_replicate(study, task->cell, task->replicate, stop_at_a_test));
    }
  } catch (const Interrupted&) {
    return;
  }
  require_a_test(tried);
}

std::string describe_dry_run(const Study& study, const std::string& output, const RunOptions& options) {
  const Design& design = study.design;
  require_writable_folder(output);
  WriterLock::require_free(output);
  const Tally done = preview_progress(design, {output}, options.force);
  foresee_failure(study, done, options);
  std::vector<double> missing(design.cells.size());
  ReplicateQueue queue(done, options);
  while (const auto task = queue.next()) ++missing[task->cell];
  std::vector<std::string> doubts;
  std::vector<std::string> advice;
  TextTable table{
      {{"Scenario"}, {"Expected points", true}, {"Variants", true}, {"Tests", true}, {"Time per replicate", true}}};
  double seconds = 0;
  double bytes = kFixedFileBytes;
  for (const Rate& rate : design.rates)
    bytes +=
        (kBytesPerDistance + (design.keep_curves ? kCurveValueBytes * design.replicates / options.shard.count : 0)) *
        static_cast<double>(rate.r_count);
  for (const auto& file : study.source.files) bytes += static_cast<double>(file.second.size());
  const std::size_t threads = current_threads();
  with_threads(1, [&] {
    for (std::size_t k = 0; k < design.cells.size(); ++k) {
      const Pilot pilot = pilot_cell(study, k, kPilotSeconds / static_cast<double>(design.cells.size()));
      seconds += pilot.seconds * missing[k];
      bytes += pilot.bytes * design.replicates / options.shard.count;
      if (!pilot.failure.empty() && doubts.size() < kMostFailingCellsNamed) {
        doubts.push_back(
            fmt::format("In {}, every test that was tried failed: {}.", design.label(design.cells[k]), pilot.failure));
      }
      // The cells of a scenario have the same fields, so its first cell stands for all.
      if (k == 0 || design.cells[k].scenario != design.cells[k - 1].scenario) {
        for (const std::string& sentence : advice_on_fields(study, k, pilot.seconds)) advice.push_back(sentence);
      }
      table.rows.push_back({design.label(design.cells[k]),
                            std::isnan(study.cells[k].model.process().expected_points)
                                ? "-"
                                : rounded(study.cells[k].model.process().expected_points, 3),
                            std::to_string(study.cells[k].variants.size()), std::to_string(design.cells[k].rate_count),
                            format_seconds(pilot.seconds)});
    }
  });
  table.notes = {fmt::format("The study has {} with {} each, which makes {} patterns and {} tests in all. A cell is a "
                             "scenario with one value of each parameter.",
                             counted(design.cells.size(), "cell"), counted(design.replicates, "replicate"),
                             design.planned(), design.rates.size() * design.replicates),
                 fmt::format("Estimated time{}: {} on {} ({} on one thread). Estimated disk: {}, and up to three times "
                             "as much while the results are being saved.",
                             options.shard.count > 1 ? " for one shard" : "",
                             format_seconds(seconds / static_cast<double>(threads)), counted(threads, "thread"),
                             format_seconds(seconds), format_bytes(bytes))};
  if (done.done() > 0)
    table.notes.push_back(fmt::format("{} already holds {} of the patterns, and the estimated time is for the others.",
                                      output, done.done()));
  for (const std::string& hypothesis : describe_hypotheses(design)) table.notes.push_back(hypothesis);
  table.notes.insert(table.notes.end(), doubts.begin(), doubts.end());
  table.notes.insert(table.notes.end(), advice.begin(), advice.end());
  return to_plain(table);
}

}  // namespace marklab
