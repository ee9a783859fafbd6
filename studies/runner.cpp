#include "studies/runner.hpp"

#include <oneapi/tbb/parallel_pipeline.h>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "studies/earlier_results.hpp"
#include "studies/queue.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

// Replicates are saved in order, so the ones that follow a slow replicate wait in the pipeline. This many for each
// thread may be under way, so that the other threads stay busy meanwhile.
constexpr std::size_t kPipelineSlotsPerThread = 8;

/// The records that lack tests because the study grew after they were run. The key is the cell and the replicate.
using PartialRecords = std::map<std::pair<std::uint32_t, std::uint32_t>, Record>;

PartialRecords read_partial_records(const Study& study, const std::string& output, const RunOptions& options) {
  PartialRecords partial;
  for (const std::string& path : {output, options.partial_elsewhere}) {
    if (path.empty()) continue;
    ResultsFile(path).read(study.design, [&](Record& record) {
      if (record.is_complete() ||
          options.shard.owner(study.design, record.cell, record.replicate) != options.shard.index)
        return;
      partial.try_emplace({record.cell, record.replicate}, std::move(record));
    });
  }
  return partial;
}

Progress stop_check(const RunOptions& options) {
  return [&options](double) {
    if (options.should_stop && options.should_stop()) throw Interrupted();
  };
}

/// Runs `at_once` replicates side by side, and saves them in the queue's order. Any further threads help within those
/// replicates.
void run_queue(const Study& study, ReplicateQueue queue, const PartialRecords& partial, std::size_t at_once,
               const RunOptions& options, const RecordSink& save) {
  const Progress check_stop = stop_check(options);
  const auto take = [&](tbb::flow_control& flow) {
    const auto task = queue.next();
    if (!task) flow.stop();
    return task.value_or(Record());
  };
  const auto work = [&](const Record& task) {
    check_stop(0);
    const MemoryShare share(at_once);
    const auto earlier = partial.find({task.cell, task.replicate});
    return complete_replicate(study, earlier != partial.end() ? earlier->second : task, check_stop);
  };
  tbb::parallel_pipeline(
      at_once < current_threads() ? at_once : kPipelineSlotsPerThread * at_once,
      tbb::make_filter<void, Record>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<Record, Record>(tbb::filter_mode::parallel, work) &
          tbb::make_filter<Record, void>(tbb::filter_mode::serial_in_order, [&](Record record) { save(record); }));
}

/// Runs a replicate on each thread. If they do not fit in memory together, it goes on from the first unsaved replicate
/// with fewer at once.
void run_missing(const Study& study, const Tally& done, const PartialRecords& partial, Journal& journal,
                 const RunOptions& options) {
  ReplicateQueue unsaved(done, options);
  const auto total = static_cast<double>(unsaved.remaining());
  double finished = 0;
  const auto save = [&](const Record& record) {
    journal.append(record);
    unsaved.next();
    if (options.progress) options.progress(++finished / total);
  };
  for (std::size_t at_once = current_threads();;) {
    try {
      return run_queue(study, unsaved, partial, at_once, options, save);
    } catch (const MemoryShare::TooSmall& shortage) {
      at_once = shortage.fitting;
    }
  }
}

/// Throws InputError if the file has results that this release would compute differently. Checking a file of revision 1
/// means running some replicates again, so that is done only if something will be added to the file.
void require_sound(const ResultsFile& file, const Design& wanted) {
  const bool will_grow = file.revision() == 1 &&
                         (file.tally().done() < wanted.planned() || file.design().rates.size() < wanted.rates.size());
  will_grow ? require_reproducible(file.path()) : require_no_past_fault(file);
}

/// Makes the output a results file with this study's design and no journal, and returns what it holds.
Tally prepare_output(const Study& study, const WriterLock& lock, bool force) {
  const std::string& output = lock.output();
  const auto stored = extendable_design(output, study.design, force);
  if (!stored) {
    // The output is listed as an input even if it does not exist, because its journal may have outlived it.
    if (!force) return write_results(lock, study.source, study.design, {output});
    Journal::remove(output);
    return write_results(lock, study.source, study.design, {});
  }
  require_sound(ResultsFile(output), study.design);
  const bool current = design_to_json(*stored) == design_to_json(study.design) &&
                       stored->resolved == study.design.resolved && !Journal::exists(output);
  return current ? ResultsFile(output).tally() : write_results(lock, study.source, study.design, {output});
}

}  // namespace

Tally run_study(const Study& study, const std::string& output, const RunOptions& options) {
  const WriterLock lock(output);
  study.scripts->load(stop_check(options));
  Tally before = prepare_output(study, lock, options.force);
  if (!ReplicateQueue(before, options).next()) return before;
  const PartialRecords partial = read_partial_records(study, output, options);
  std::exception_ptr error;
  try {
    Journal journal(output, study.design, [&] { lock.confirm(); });
    run_missing(study, before, partial, journal, options);
    journal.close();
  } catch (...) {
    error = std::current_exception();
  }
  Tally after = write_results(lock, study.source, study.design, {output});
  if (error) std::rethrow_exception(error);
  return after;
}

}  // namespace marklab
