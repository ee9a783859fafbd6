#pragma once

// Reads, writes and merges the HDF5 file that holds a study's results. docs/results-file.md describes its format. A
// results file is never changed in place: it is written anew under another name, and then renamed. Reading a file also
// reads its journal, so the replicates of a run that is at work, or was killed, are included.

#include <string>
#include <vector>

#include "studies/store/record_tables.hpp"
#include "studies/store/writer_lock.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// This release writes this version of the format, and reads every version up to it.
inline constexpr std::uint64_t kFormatVersion = 2;

/// The revision rises with each release that corrects what a study computes. A file has the lowest revision of all the
/// replicates in it.
inline constexpr std::uint64_t kResultsRevision = 3;

/// A results file that is open for reading. The functions that read from it throw InputError if it is damaged.
class ResultsFile {
 public:
  /// Throws InputError if the file is truncated, is not a results file, or has a newer format. The message says which.
  explicit ResultsFile(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] StudySource source() const;
  /// Returns the version of the marklab that last wrote the file.
  [[nodiscard]] std::string version() const;
  /// Returns the version and commit of the marklab that last wrote the file.
  [[nodiscard]] std::string written_by() const;
  [[nodiscard]] std::uint64_t revision() const;

  /// Passes every record of the file and its journal to `sink`, with cells and tests numbered as in `target`. `target`
  /// must be this file's design or an extension of it. A replicate may come twice, and may lack tests.
  void read(const Design& target, const RecordSink& sink) const;

  /// Passes each replicate to `sink` exactly once, numbered as in this file's own design.
  void read(const RecordSink& sink) const;

  [[nodiscard]] Tally tally(const SummaryChoices& reading = {}) const;

 private:
  /// Calls `read`, and turns an error about the contents into an InputError that says that this file is damaged.
  template <class Read>
  auto guarded(const Read& read) const;

  std::string path_;
  OpenFile opened_;
  mutable hdf5::Disk disk_{opened_};
  hdf5::File file_;
  Design design_;
};

/// Writes the locked output anew with each replicate of the results files `inputs`, removes its journal, and returns
/// the tally. `design` must equal or extend the design of every input. The output may be among the inputs, even if only
/// its journal exists. If reading or writing fails, this throws, and the old output stays.
Tally write_results(const WriterLock& lock, const StudySource& source, const Design& design,
                    const std::vector<std::string>& inputs);

/// Returns the design stored in `output`, if `design` equals or extends it. Returns nothing if the file does not exist,
/// or if `force` says to replace it. Throws InputError for any other file, and for a path that is not a plain file.
std::optional<Design> extendable_design(const std::string& output, const Design& design, bool force);

/// Merges results files of one study into `output`, and returns the tally. The replicates that `output` already holds
/// are kept, unless `force` is set. Throws InputError if the files belong to different studies. Revisions are not
/// checked here; `merge_alike` does that.
Tally merge_results(std::vector<std::string> inputs, const std::string& output, bool force);

}  // namespace marklab
