#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "io/files.hpp"
#include "studies/design.hpp"

namespace marklab {

using RecordSink = std::function<void(Record&)>;

/// The replicates that a run has finished since its results file was last written. Entries are only ever appended,
/// and each has a checksum, so a crash can spoil at most the last.
class Journal {
 public:
  /// Starts a journal beside a results file that has this design, and no journal yet.
  /// `check` is called with each sync, and may throw to stop the run.
  Journal(const std::string& results, const Design& design, std::function<void()> check = {});

  void append(const Record& record);
  void close() { file_.close(); }

  /// Passes on the sound entries of the journal beside a results file, if there is one for this design.
  static void read(const std::string& results, const Design& design, const RecordSink& sink);

  static std::string path_for(const std::string& results) { return follow_links(results) + ".journal"; }
  static bool exists(const std::string& results);
  static void remove(const std::string& results);

 private:
  OpenFile file_;
  std::uint32_t salt_;
  std::function<void()> check_;
  std::chrono::steady_clock::time_point last_sync_ = std::chrono::steady_clock::now();
};

}  // namespace marklab
