#pragma once

#include <sys/types.h>
#include <memory>
#include <optional>

#include "core/base/parallel.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// A process that runs a user's script, and exchanges messages that end in a blank line. It and all that it starts end
/// with this object, or with marklab, however that ends.
class Interpreter {
 public:
  /// It has crashed, overrun its time or broken the protocol, and is of no more use.
  struct Lost {
    std::string reason;
    bool was_asked_to_end = false;  ///< As a scheduler asks all processes of a job.
  };

  explicit Interpreter(const File& script);
  ~Interpreter();
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;

  /// The first reply needs no request. Throws Lost, or whatever `waiting` throws.
  std::string exchange(std::string_view request, double timeout, const Progress& waiting);

 private:
  class Pipe;

  void start(const File& script);
  void end();
  void drain_printed();
  void require_alive();

  std::string folder_;
  std::unique_ptr<Pipe> requests_;
  std::unique_ptr<Pipe> replies_;
  std::unique_ptr<Pipe> printed_;
  std::unique_ptr<Pipe> lifeline_;
  std::string last_printed_;
  pid_t watchdog_ = 0;
  pid_t process_ = 0;
};

}  // namespace marklab
