#include "api/call.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>

#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "io/options/options.hpp"
#include "studies/version.hpp"

namespace marklab {

std::string v1::version() { return release_version(); }

CallOptions::CallOptions(const Options& options, const std::vector<std::string>& known) {
  for (const auto& [given, value] : options) {
    const std::string name = replace_all(given, "-", "_");
    if (std::count(known.begin(), known.end(), name) == 0) {
      fail("there is no option {}. {}", quote(given), suggest(name, known));
    }
    if (!values_.emplace(name, trim(value)).second) fail("the option {} is given twice", quote(name));
  }
}

std::optional<std::uint64_t> CallOptions::whole(const std::string& name, std::uint64_t least,
                                                std::uint64_t most) const {
  return read(name, [&](const std::string& text) { return parse_whole(text, least, most); });
}

bool CallOptions::flag(const std::string& name) const { return read(name, parse_flag).value_or(false); }

void run_call(const CallOptions& options, const StopCheck& stop, const std::function<void(const StopCheck&)>& work) {
  const auto threads = static_cast<int>(options.whole("threads", 1, kMostThreads).value_or(0));
  std::atomic<bool> stopping = false;
  const auto run = [&] { with_threads(threads, [&] { work([&] { return stopping.load(); }); }); };
  if (!stop) return run();
  auto outcome = std::async(std::launch::async, run);
  try {
    while (!stopping && outcome.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) stopping = stop();
  } catch (...) {
    stopping = true;
    throw;
  }
  outcome.wait();
  if (stopping) throw Stopped();
  outcome.get();
}

}  // namespace marklab
