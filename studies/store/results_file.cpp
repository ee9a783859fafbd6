#include "studies/store/results_file.hpp"

#include <fcntl.h>

#include <filesystem>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/stage_timer.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "studies/extension.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

constexpr const char* kFormat = "marklab-results";

/// An exception cannot pass through the HDF5 library, so `disk` keeps it. It says more than the error that HDF5
/// reports.
void rethrow_disk_fault(const hdf5::Disk& disk) {
  if (disk.fault) std::rethrow_exception(disk.fault);
}

hdf5::File open_results(const std::string& path, hdf5::Disk& disk) {
  std::string signature(4, 0);
  disk.file.read_at(0, signature.data(), signature.size());
  if (signature != "\x89HDF") fail("{} is not a marklab results file: it is not HDF5 at all", path);
  try {
    hdf5::File file = hdf5::File::open(disk);
    if (!file.has_attribute("format") || !file.has_attribute("format_version") ||
        file.text_attribute("format") != kFormat) {
      fail("{} is an HDF5 file, but not a marklab results file", path);
    }
    if (const std::uint64_t version = file.number_attribute("format_version"); version > kFormatVersion) {
      fail("{} has format version {}, from a newer marklab. This marklab reads only up to version {}, so upgrade it",
           path, version, kFormatVersion);
    }
    at_place(path, [&] { file.require_self_contained(); });
    return file;
  } catch (const hdf5::Error&) {
    rethrow_disk_fault(disk);
    fail("{} is truncated or damaged. Copy it again, or run the study again", path);
  }
}

void write_study(const hdf5::File& file, const StudySource& source, const Design& design) {
  file.set_attribute("format", kFormat);
  file.set_attribute("format_version", kFormatVersion);
  file.set_attribute("marklab_version", release_version());
  file.set_attribute("marklab_commit", release_commit());
  file.set_attribute("seed", design.seed);
  file.write_text("study/file_name", source.name);
  if (!source.folder.empty()) file.set_attribute("study_folder", source.folder);
  file.write_text("study/text", source.text);
  file.write_text("study/settings", design.resolved);
  file.write_text("study/design", design_to_json(design));
  std::vector<std::string> names;
  for (const auto& [name, bytes] : source.files) {
    names.push_back(name);
    file.write_bytes(fmt::format("study/data/{}", names.size()), bytes);
  }
  file.write_texts("study/data_names", names);
}

/// Writes /summary and /by_distance. These are for other programs: marklab computes them again from the records.
void write_summary(const hdf5::File& file, const Tally& tally) {
  const DataTable table = summary_rows(tally);
  for (const auto& [name, type, texts, numbers] : table.columns) {
    type == DataTable::Column::Type::kText ? file.write_texts("summary/" + name, texts)
                                           : file.write_numbers("summary/" + name, numbers);
  }
  std::vector<double> rate_ids(table.size());
  std::iota(rate_ids.begin(), rate_ids.end(), 1);
  file.write_numbers("summary/rate_id", rate_ids);

  const auto& rates = tally.design().rates;
  std::size_t width = 0;
  for (const Rate& rate : rates) width = std::max(width, rate.r_count);
  for (const std::string name : {"r", "above", "below"}) {
    std::vector<double> matrix;
    matrix.reserve(rates.size() * width);
    for (std::size_t k = 0; k < rates.size(); ++k) {
      const auto row = name == "r" ? distance_grid(rates[k].r_max, rates[k].r_count)
                                   : tally.rates()[k].departure_shares(name == "above");
      matrix.insert(matrix.end(), row.begin(), row.end());
      matrix.resize((k + 1) * width, kNaN);
    }
    file.write_numbers("by_distance/" + name, matrix, width);
  }
}

}  // namespace

template <class Read>
auto ResultsFile::guarded(const Read& read) const {
  try {
    return at_place(path_ + " is damaged", read);
  } catch (const hdf5::Error&) {
    rethrow_disk_fault(disk_);
    fail("{} is damaged: a part of it cannot be read. Copy it again, or run the study again", path_);
  }
}

ResultsFile::ResultsFile(std::string path)
    : path_(std::move(path)), opened_(path_, O_RDONLY), file_(open_results(path_, disk_)) {
  guarded([&] {
    design_ = design_from_json(join(file_.read_texts("study/design")));
    design_.resolved = join(file_.read_texts("study/settings"));
  });
}

StudySource ResultsFile::source() const {
  return guarded([&] {
    StudySource source{join(file_.read_texts("study/file_name")), join(file_.read_texts("study/text"))};
    if (file_.has_attribute("study_folder")) source.folder = file_.text_attribute("study_folder");
    std::size_t number = 0;
    for (const std::string& name : file_.read_texts("study/data_names")) {
      source.files[name] = file_.read_bytes(fmt::format("study/data/{}", ++number));
    }
    return source;
  });
}

std::string ResultsFile::version() const {
  return guarded([&] { return file_.text_attribute("marklab_version"); });
}

std::string ResultsFile::written_by() const {
  return guarded(
      [&] { return file_.text_attribute("marklab_version") + " (" + file_.text_attribute("marklab_commit") + ")"; });
}

std::uint64_t ResultsFile::revision() const {
  return guarded([&] { return file_.has_attribute("revision") ? file_.number_attribute("revision") : 1; });
}

void ResultsFile::read(const Design& target, const RecordSink& sink) const {
  guarded([&] {
    const Renumbering renumbering(design_, target);
    if (!renumbering.lost().empty()) fail("its design and its settings disagree");
    const auto pass_on = [&](Record& record) {
      renumbering.apply(record);
      sink(record);
    };
    read_records(file_, design_, pass_on);
    Journal::read(path_, design_, pass_on);
  });
}

void ResultsFile::read(const RecordSink& sink) const {
  read_each_once(
      design_, [&](const RecordSink& each) { read(design_, each); }, sink);
}

Tally ResultsFile::tally(const SummaryChoices& reading) const {
  Tally tally(design_, reading);
  read([&](const Record& record) { tally.add(record); });
  return tally;
}

Tally write_results(const WriterLock& lock, const StudySource& source, const Design& design,
                    const std::vector<std::string>& inputs) {
  const StageTimer timer(Stage::kStore);
  Tally tally(design);
  AtomicFile replacement(lock.output());
  hdf5::Disk disk{replacement.file()};
  const auto guarded = [&](const auto& write) {
    try {
      write();
    } catch (const hdf5::Error&) {
      if (!disk.fault) fail_to_write(lock.output(), 0);
    }
    rethrow_disk_fault(disk);
  };
  guarded([&] {
    hdf5::File file = hdf5::File::create(disk);
    write_study(file, source, design);
    std::uint64_t revision = kResultsRevision;
    const auto read_inputs = [&](const RecordSink& sink) {
      for (const std::string& input : inputs) {
        if (input == lock.output() && !std::filesystem::exists(input)) {
          Journal::read(input, design, sink);
          continue;
        }
        const ResultsFile stored(input);
        stored.read(design, [&, own = stored.revision()](Record& record) {
          revision = std::min(revision, own);
          sink(record);
        });
      }
    };
    write_records(file, design, [&](const RecordSink& write) {
      read_each_once(design, read_inputs, [&](Record& record) {
        tally.add(record);
        // This call runs within the reading of an input. Without its own guard, a failed write would be reported as
        // damage to that input.
        guarded([&] { write(record); });
      });
    });
    write_summary(file, tally);
    file.set_attribute("revision", revision);
    file.set_attribute("complete", std::uint64_t{tally.complete()});
    file.close();
  });
  replacement.commit([&] { lock.confirm(); });
  Journal::remove(lock.output());
  return tally;
}

std::optional<Design> extendable_design(const std::string& output, const Design& design, bool force) {
  if (std::filesystem::exists(output) && !std::filesystem::is_regular_file(output))
    fail("{} is not a plain file", output);
  if (force || !std::filesystem::exists(output)) return std::nullopt;
  try {
    Design stored = ResultsFile(output).design();
    std::string difference = design_difference(stored, design);
    if (difference.empty() && stored.replicates > design.replicates) {
      difference = fmt::format("replicates was {}, and is now only {}", stored.replicates, design.replicates);
    }
    if (!difference.empty()) fail("{} holds a different study: {}", output, difference);
    return stored;
  } catch (const InputError& error) {
    fail("{}. Choose another output, or replace this one with {}", error.what(), spelt("force", "true"));
  }
}

Tally merge_results(std::vector<std::string> inputs, const std::string& output, bool force) {
  const WriterLock lock(output);
  // The input with the most rates gives the merged design, and must extend all the other inputs.
  std::string widest = inputs.at(0);
  Design design = ResultsFile(widest).design();
  std::uint32_t replicates = 0;
  for (const std::string& input : inputs) {
    Design other = ResultsFile(input).design();
    replicates = std::max(replicates, other.replicates);
    const bool wider = other.rates.size() > design.rates.size();
    const std::string difference = wider ? design_difference(design, other) : design_difference(other, design);
    if (!difference.empty())
      fail("{} and {} belong to different studies: {}", wider ? widest : input, wider ? input : widest, difference);
    if (wider) std::tie(widest, design) = std::pair(input, std::move(other));
  }
  // The output may have more replicates than any input, so the check below must not compare their number.
  design.replicates = kMostReplicates;
  if (const auto stored = extendable_design(output, design, force)) {
    replicates = std::max(replicates, stored->replicates);
    inputs.insert(inputs.begin(), output);
  }
  design.replicates = replicates;
  return write_results(lock, ResultsFile(widest).source(), design, inputs);
}

}  // namespace marklab
