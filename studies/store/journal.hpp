#pragma once

// An HDF5 file does not survive a crash in the middle of a write, so a run appends each finished replicate to a
// journal, FILE.h5.journal, and rewrites the results file only as a whole. Each entry has a checksum, so a crash can
// spoil only the end of the journal. The entries are in the machine's byte order, and later releases must still read
// them.

#include <chrono>
#include <functional>
#include <string>

#include "io/files.hpp"
#include "studies/design.hpp"

namespace marklab {

/// Receives records one at a time. It may change a record or move from it.
using RecordSink = std::function<void(Record&)>;

/// The replicates that a run has finished since its results file was last written. Every function takes the path of the
/// results file, and not that of the journal.
class Journal {
 public:
  /// Starts a journal beside a results file that has this design. Throws if a journal is already there. `check` is
  /// called after each sync to the disk, and may throw to stop the run.
  Journal(const std::string& results, const Design& design, std::function<void()> check = {});

  /// Writes the record at once, so that it survives if the process is killed. Throws if the write fails.
  void append(const Record& record);

  /// Call this after the last record, because NFS and quotas may report a full disk only on closing.
  void close() { file_.close(); }

  /// Passes the journal's records to `sink`, up to the first entry that is damaged or was written for another design.
  /// Does nothing if there is no journal. Throws std::runtime_error if a journal exists but cannot be read.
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
