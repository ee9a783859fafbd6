#pragma once

#include <string>
#include <vector>

#include "studies/store/record_tables.hpp"
#include "studies/store/writer_lock.hpp"
#include "studies/tally.hpp"

namespace marklab {

inline constexpr std::uint64_t kFormatVersion = 2;

/// Rises with each release that corrects what a study computes. A file has the least of those that went into it.
inline constexpr std::uint64_t kResultsRevision = 3;

/// A results file, open for reading. A truncated, foreign or newer file is an input error that says which.
class ResultsFile {
 public:
  explicit ResultsFile(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] StudySource source() const;
  [[nodiscard]] std::string written_by() const;
  [[nodiscard]] std::uint64_t revision() const;

  /// Passes on every record, those in the journal too, numbered as in `target`, which must
  /// extend this file's design. A replicate may come twice, and may lack tests.
  void read(const Design& target, const RecordSink& sink) const;

  /// In this file's own design, each replicate once.
  void read(const RecordSink& sink) const;

  [[nodiscard]] Tally tally(const Reading& reading = {}) const;

 private:
  template <class Read>
  auto guarded(const Read& read) const;

  std::string path_;
  OpenFile opened_;
  mutable hdf5::Disk disk_{opened_};
  hdf5::File file_;
  Design design_;
};

/// Writes the locked output anew from the records of `inputs`, each replicate once. The output may be among them: it
/// is replaced only by a complete file.
Tally write_results(const WriterLock& lock, const StudySource& source, const Design& design,
                    const std::vector<std::string>& inputs);

/// The design of an output that exists and may be extended to `design`. Without `force`, any other file is refused.
std::optional<Design> extendable_design(const std::string& output, const Design& design, bool force);

/// Joins files of one study into `output`, keeping what that already holds of the study.
Tally merge_results(std::vector<std::string> inputs, const std::string& output, bool force);

}  // namespace marklab
