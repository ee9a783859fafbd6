// The marklab program. It finds the command, runs it, prints the reply, and turns any exception into a message and an
// exit status. The commands themselves are in operations/, which the libraries share.

#include <csignal>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/system/programs.hpp"
#include "core/system/system.hpp"

namespace marklab {
namespace {

// The man page promises these statuses. Success is 0, whatever a test decided.
constexpr int kExitFailure = 1;
constexpr int kExitBadInput = 2;

void print_prefix() {
  const std::string prefix = os::installed_prefix();
  if (prefix.empty()) fail("this marklab is not installed. In the source tree, see the folders configs and docs");
  print(prefix + "\n");
}

void dispatch(const std::vector<std::string>& words) {
  const auto commands = all_commands();
  if (words.empty()) fail("a command is missing.\n\n{}", overview_of(commands));
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return print(overview_of(commands));
  if (words[0] == "--version") return print(fmt::format("marklab {} ({})\n", release_version(), release_commit()));
  if (words[0] == "--prefix") return print_prefix();
  if (const char* forced = std::getenv("MARKLAB_SIMD"))
    at_place("MARKLAB_SIMD", [&] { simd::use_instruction_set(forced); });
  const Operation& command = find_operation(commands, words[0]);
  const auto request = parse(command, {words.begin() + 1, words.end()});
  if (!request) return;
  check_kernels_once(request->host);
  with_threads(static_cast<int>(request->whole("threads", 1, kMostThreads).value_or(0)), [&] {
    const Reply reply = command.run(*request);
    print(reply.text);
    if (reply.finish) reply.finish();
  });
  if (profiling()) tell(profile_report());
}

int complain(std::string_view message, int status) {
  std::fprintf(stderr, "marklab: %.*s\n", static_cast<int>(message.size()), message.data());
  return status;
}

}  // namespace
}  // namespace marklab

int main(int argc, char** argv) {
  using namespace marklab;
  // Every replicate allocates the same few megabytes. If they went back to the system each time, that would cost a page
  // fault for every 4 KiB.
  os::keep_freed_memory();
  // A write beyond the limit on file size then fails with an error message, and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    dispatch({argv + 1, argv + argc});
    close_standard_output();
    return 0;
  } catch (const InputError& error) {
    return complain(error.what(), kExitBadInput);
  } catch (const Interrupted&) {
    return complain("stopped. The finished replicates are saved, and the same command does the rest", kExitFailure);
  } catch (const std::bad_alloc&) {
    return complain("out of memory. Lower --threads, --permutations or --r-count", kExitFailure);
  } catch (const std::exception& error) {
    return complain(error.what(), kExitFailure);
  }
}
