// The library's front: it turns a call into a Request, runs the operation, and turns the Reply into public types.

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "api/convert.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "core/system/programs.hpp"
#include "io/hdf5/hdf5.hpp"
#include "io/matrix/hdf5_input.hpp"
#include "present/views.hpp"

namespace marklab {
namespace {

/// Runs `work` on a second thread, and throws Stopped if `stop` returns true meanwhile. Any thread may call the check
/// that `work` is given. `stop` itself is called on the calling thread alone, as R and Python require.
void run_stoppably(const StopCheck& stop, const std::function<void(const StopCheck&)>& work) {
  // A longer wait would make Ctrl-C feel slow, and a shorter wait would call into R or Python more often.
  constexpr std::chrono::milliseconds kPollInterval(50);
  std::atomic<bool> stopping = false;
  const auto run = [&] { work([&] { return stopping.load(); }); };
  if (!stop) return run();
  auto outcome = std::async(std::launch::async, run);
  try {
    while (!stopping && outcome.wait_for(kPollInterval) != std::future_status::ready) stopping = stop();
  } catch (...) {
    stopping = true;
    throw;
  }
  outcome.wait();
  if (stopping) throw Stopped();
  outcome.get();
}

/// Does what `run_stoppably` does, without a second thread. `stop` is called only when the work checks for a stop on
/// the calling thread.
void run_here(const StopCheck& stop, const std::function<void(const StopCheck&)>& work) {
  std::atomic<bool> stopping = false;
  std::exception_ptr thrown;
  const auto ask = [&, caller = std::this_thread::get_id()] {
    try {
      if (stop && !stopping && std::this_thread::get_id() == caller) stopping = stop();
    } catch (...) {
      thrown = std::current_exception();
      stopping = true;
    }
    return stopping.load();
  };
  try {
    work(ask);
  } catch (...) {
    if (!stopping) throw;
  }
  if (thrown) std::rethrow_exception(thrown);
  if (stopping) throw Stopped();
}

/// Returns the program that was installed with this library, since that has the same version, or else one on the PATH.
std::string program_for_library() {
  const std::string prefix = os::installed_prefix();
  return prefix.empty() ? os::find_on_path("marklab") : prefix + "/bin/marklab";
}

Host library_host(std::vector<std::string>& warnings, const StopCheck& stopping) {
  const auto meter = [stopping](const std::string&) {
    return [stopping](double) {
      if (stopping()) throw Interrupted();
    };
  };
  return {.warn = [&warnings](const std::string& warning) { warnings.push_back(warning); },
          .tell = [](const std::string&) {},
          .meter = meter,
          .defer_stop = [stopping] { return stopping; },
          .program = program_for_library()};
}

/// The R and Python packages name themselves, so that messages spell options their way.
Front front_of(const Request& request) {
  const std::string front = request.text("front");
  return front == "R" ? Front::kR : (front == "Python" ? Front::kPython : Front::kCpp);
}

std::string describe_call(const Operation& operation, const Request& request) {
  std::vector<std::string> options;
  for (const Argument& argument : operation.arguments) {
    for (const std::string& value : request.list(argument.name)) options.push_back(spelt(argument.name, value));
  }
  return fmt::format("marklab's {}, with {}", operation.name, join(options));
}

/// The Python package passes on in these two arguments what an AnnData's var says of the columns of its matrix.
void add_lists_of_var(Request& request) {
  if (!request.given.matrix) return;
  MarkMatrix::Side& marks = request.given.matrix->sides[1];
  if (request.list("var_ids").size() == marks.size) marks.ids = request.list("var_ids");
  if (request.list("var_feature_types").size() == marks.size) marks.feature_types = request.list("var_feature_types");
}

void require_arguments(const Operation& operation, const Request& request) {
  const GivenColumns& table = request.given.table;
  for (const Argument& argument : operation.arguments) {
    const bool in_memory = argument.place == Argument::Place::kPositional
                               ? !table.columns.empty() && argument.value == "FILE"
                               : argument.name == "mark" && table.x;
    if (argument.is_required() && !request.has(argument.name) && !in_memory)
      fail("{} needs {}. {}", operation.name, argument.name, argument.help);
  }
}

}  // namespace

Answer v2::command(const std::string& name, const Arguments& arguments, const PointData& data, const StopCheck& stop) {
  const SpellingScope by_default(Front::kCpp);
  const auto operations = all_operations();
  const Operation& operation = find_operation(operations, name);
  auto known = operation.arguments;
  known.insert(known.end(), {{"front", "NAME"}, {"keep_permuted"}, threads_argument()});
  for (const char* list : {"var_ids", "var_feature_types"})
    known.push_back({.name = list, .value = "TEXT", .use = Argument::Use::kRepeated});
  Request request;
  request.values = values_of(arguments, known);
  request.given = given_data(data);
  add_lists_of_var(request);
  if (!data.window.empty()) request.values["window"] = {data.window};
  require_arguments(operation, request);
  const auto threads = static_cast<int>(request.whole("threads", 1, kMostThreads).value_or(0));
  Answer answer;
  std::vector<std::string> warnings;
  const bool uses_hdf5 = request.has("study") || request.has("results") || request.has("shards") ||
                         is_hdf5_file(request.text("data")) || is_hdf5_file(request.text("marks_from"));
  const auto run = uses_hdf5 && hdf5::is_kept_locked() ? run_here : run_stoppably;
  run(stop, [&](const StopCheck& stopping) {
    with_threads(threads, [&] {
      const SpellingScope spelling(front_of(request));
      request.host = library_host(warnings, stopping);
      check_kernels_once(request.host);
      request.call = describe_call(operation, request);
      Reply reply = operation.run(request);
      if (reply.finish) reply.finish();
      answer.text = std::move(reply.text);
      const bool has_tests = reply.results && !reply.results->empty() && has_all_envelopes(reply.results->front().plan);
      if (reply.rows && !has_tests) answer.table = public_table(reply.rows());
      answer.table.provenance = public_provenance(reply.provenance);
      if (!reply.caveat.empty() && std::count(warnings.begin(), warnings.end(), reply.caveat) == 0)
        warnings.insert(warnings.begin(), reply.caveat);
      if (!has_tests) return;
      for (const PatternResult& result : *reply.results)
        answer.patterns.emplace_back(result.data.subset, public_result(result));
    });
  });
  answer.table.warnings = std::move(warnings);
  return answer;
}

TestResult v2::mark_test(const MarkedPoints& pattern, const Options& options, const StopCheck& stop) {
  if (pattern.x.empty()) fail("there are no points");
  Answer answer = command("test", {options.begin(), options.end()}, {pattern}, stop);
  if (answer.patterns.size() != 1)
    fail("mark_test gives one result. For several, or a screen, use command(\"test\", ...)");
  return std::move(answer.patterns[0].second);
}

std::string v1::version() { return release_version(); }

}  // namespace marklab
