#pragma once

// Runs a user's script in a child process, and exchanges messages with it through pipes. docs/scripts.md describes the
// protocol. A watchdog process makes sure that the script, and every process that it starts, ends with marklab, even if
// marklab is killed.

#include <sys/types.h>
#include <memory>
#include <optional>

#include "core/base/parallel.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// One running copy of a script. The destructor kills its processes and removes its temporary folder. Only one thread
/// may use an interpreter at a time.
class Interpreter {
 public:
  /// Thrown when the script has crashed, timed out or broken the protocol. The interpreter cannot be used again.
  struct Lost {
    std::string reason;
    /// True if the process died of SIGTERM, SIGINT or SIGHUP. A scheduler sends such a signal to every process of a
    /// job, so the script is probably not at fault.
    bool was_asked_to_end = false;
  };

  /// Starts the script with R, with Python or as a program, according to its extension. It runs in `own_folder`, or if
  /// that cannot be entered, in an empty one. Throws InputError if that program cannot be run, and std::runtime_error
  /// if the pipes, the folder or the watchdog cannot be made.
  Interpreter(const File& script, const std::string& own_folder);
  ~Interpreter();
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;

  /// Sends a request, and returns the reply. Both end with a blank line. Pass an empty request to get the first reply,
  /// which the script sends unasked. `timeout` is in seconds, without those for which marklab was suspended, and
  /// `waiting` is called regularly until the reply arrives. Throws Lost, or whatever `waiting` throws.
  std::string exchange(std::string_view request, double timeout, const Progress& waiting);

 private:
  class Pipe;

  void start(const File& script, const std::string& own_folder);
  void shut_down();
  void drain_printed();
  void require_alive();

  std::string folder_;
  std::unique_ptr<Pipe> requests_;
  std::unique_ptr<Pipe> replies_;
  std::unique_ptr<Pipe> printed_;   ///< The script's standard output and standard error both go here.
  std::unique_ptr<Pipe> lifeline_;  ///< The watchdog waits for this pipe to close. Nothing is written to it.
  std::string last_printed_;
  pid_t watchdog_ = 0;
  pid_t process_ = 0;
};

}  // namespace marklab
