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

/// The replicates that were run before the study gained tests, by cell and replicate.
using Begun = std::map<std::pair<std::uint32_t, std::uint32_t>, Record>;

Begun read_begun(const Study& study, const std::string& output, const RunOptions& options) {
  Begun begun;
  for (const std::string& path : {output, options.begun_elsewhere}) {
    if (path.empty()) continue;
    ResultsFile(path).read(study.design, [&](Record& record) {
      if (record.is_complete() ||
          options.shard.owner(study.design, record.cell, record.replicate) != options.shard.index)
        return;
      begun.try_emplace({record.cell, record.replicate}, std::move(record));
    });
  }
  return begun;
}

Progress stop_check(const RunOptions& options) {
  return [&options](double) {
    if (options.should_stop && options.should_stop()) throw Interrupted();
  };
}

/// Runs `at_once` replicates side by side. Threads beyond that help within them.
void run_queue(const Study& study, Queue queue, const Begun& begun, std::size_t at_once, const RunOptions& options,
               const RecordSink& save) {
  const Progress check_stop = stop_check(options);
  const auto take = [&](tbb::flow_control& flow) {
    const auto task = queue.next();
    if (!task) flow.stop();
    return task.value_or(Record());
  };
  const auto work = [&](const Record& task) {
    check_stop(0);
    const MemoryShare share(at_once);
    const auto earlier = begun.find({task.cell, task.replicate});
    return complete_replicate(study, earlier != begun.end() ? earlier->second : task, check_stop);
  };
  tbb::parallel_pipeline(
      at_once < current_threads() ? at_once : 8 * at_once,
      tbb::make_filter<void, Record>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<Record, Record>(tbb::filter_mode::parallel, work) &
          tbb::make_filter<Record, void>(tbb::filter_mode::serial_in_order, [&](Record record) { save(record); }));
}

void run_missing(const Study& study, const Tally& done, const Begun& begun, Journal& journal,
                 const RunOptions& options) {
  Queue unsaved(done, options);
  const auto total = static_cast<double>(unsaved.remaining());
  double finished = 0;
  const auto save = [&](const Record& record) {
    journal.append(record);
    unsaved.next();
    if (options.progress) options.progress(++finished / total);
  };
  for (std::size_t at_once = current_threads();;) {
    try {
      return run_queue(study, unsaved, begun, at_once, options, save);
    } catch (const MemoryShare::TooSmall& shortage) {
      at_once = shortage.fitting;
    }
  }
}

/// A finished file of revision 1 is not run again to check it, since nothing will be added to it.
void require_sound(const ResultsFile& file, const Design& wanted) {
  const bool will_grow = file.revision() == 1 &&
                         (file.tally().done() < wanted.planned() || file.design().rates.size() < wanted.rates.size());
  will_grow ? require_reproducible(file.path()) : require_no_past_fault(file);
}

Tally prepare_output(const Study& study, const WriterLock& lock, bool force) {
  const std::string& output = lock.output();
  const auto stored = extendable_design(output, study.design, force);
  if (!stored) {
    // A journal may have outlived its results file.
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
  if (!Queue(before, options).next()) return before;
  const Begun begun = read_begun(study, output, options);
  std::exception_ptr trouble;
  try {
    Journal journal(output, study.design, [&] { lock.confirm(); });
    run_missing(study, before, begun, journal, options);
    journal.close();
  } catch (...) {
    trouble = std::current_exception();
  }
  Tally after = write_results(lock, study.source, study.design, {output});
  if (trouble) std::rethrow_exception(trouble);
  return after;
}

}  // namespace marklab
