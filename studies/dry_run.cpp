#include "studies/dry_run.hpp"

#include <chrono>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "present/data/text_table.hpp"
#include "studies/earlier_results.hpp"
#include "studies/hypotheses.hpp"
#include "studies/queue.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

constexpr double kPilotSeconds = 2;
constexpr std::uint32_t kMostPilotReplicates = 20;
constexpr std::chrono::seconds kLongestSearch{10};  // For a replicate that can be tested.

struct Pilot {
  double seconds;       ///< For a replicate on one thread.
  double bytes;         ///< For a replicate in the file.
  std::string failure;  ///< Set if every test failed.
};

/// A replicate that overruns the budget is stopped, and judged by the share that it had done.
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
    if (share == 0) return;  // A script is at work.
    done += (share > last_share ? share - last_share : share) / variants;
    last_share = share;
    if (elapsed() > budget + kPilotSeconds && share > 0.05) throw Interrupted();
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
    done = std::max(done, 1e-3);
  }
  const auto tests = static_cast<double>(study.design.cells[cell].rate_count);
  return {elapsed() / done, 12 + 48 * tests + 40 * departures / std::max(1U, replicate), tested ? "" : failure};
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
    // One of each cell, however long that takes.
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
  TextTable table{
      {{"Scenario"}, {"Expected points", true}, {"Variants", true}, {"Tests", true}, {"Time a replicate", true}}};
  double seconds = 0;
  double bytes = 1.5e5;
  for (const Rate& rate : design.rates)
    bytes += (24 + (design.keep_curves ? 8.0 * design.replicates / options.shard.count : 0)) *
             static_cast<double>(rate.r_count);
  for (const auto& file : study.source.files) bytes += static_cast<double>(file.second.size());
  const std::size_t threads = current_threads();
  with_threads(1, [&] {
    for (std::size_t k = 0; k < design.cells.size(); ++k) {
      const Pilot pilot = pilot_cell(study, k, kPilotSeconds / static_cast<double>(design.cells.size()));
      seconds += pilot.seconds * missing[k];
      bytes += pilot.bytes * design.replicates / options.shard.count;
      if (!pilot.failure.empty() && doubts.size() < 10) {
        doubts.push_back(
            fmt::format("In {}, every test that was tried failed: {}.", design.label(design.cells[k]), pilot.failure));
      }
      table.rows.push_back({design.label(design.cells[k]),
                            std::isnan(study.cells[k].model.process().expected_points)
                                ? "-"
                                : rounded(study.cells[k].model.process().expected_points, 3),
                            std::to_string(study.cells[k].variants.size()), std::to_string(design.cells[k].rate_count),
                            format_seconds(pilot.seconds)});
    }
  });
  table.notes = {
      fmt::format("{} with {} each: {} patterns and {} tests in all.", counted(design.cells.size(), "cell"),
                  counted(design.replicates, "replicate"), design.planned(), design.rates.size() * design.replicates),
      fmt::format(
          "Estimated time{}: {} on {} ({} on one). Estimated disk: {}, and up to three times that while saving.",
          options.shard.count > 1 ? " for one shard" : "", format_seconds(seconds / static_cast<double>(threads)),
          counted(threads, "thread"), format_seconds(seconds), format_bytes(bytes))};
  if (done.done() > 0)
    table.notes.push_back(
        fmt::format("{} already holds {} of the patterns, which that time leaves out.", output, done.done()));
  for (const std::string& hypothesis : describe_hypotheses(design)) table.notes.push_back(hypothesis);
  table.notes.insert(table.notes.end(), doubts.begin(), doubts.end());
  return to_plain(table);
}

}  // namespace marklab
