#include "studies/store/journal.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <set>

#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

// An entry is its length in bytes, its checksum, and then the record. A length above this limit is taken for damage, so
// that a corrupt length cannot ask for up to 4 GiB of memory.
constexpr std::uint32_t kLongestEntry = 1U << 30U;

// A write survives the end of the process, but only a sync survives a crash of the machine. Syncing after every entry
// would slow down a study of quick replicates, so syncs are at least this far apart.
constexpr std::chrono::seconds kSyncInterval{2};

std::uint32_t checksum(std::string_view bytes, std::uint32_t salt) {
  boost::crc_32_type crc(salt);
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

/// Every entry's checksum starts from this checksum of the design, so that another study's entries do not pass.
std::uint32_t salt_of(const Design& design) { return checksum(design_to_json(design) + design.resolved, ~0U); }

/// Lists the fields of an entry, for EntryWriter and EntryReader alike. Their order and types are the journal's format.
template <class Archive, class Entry>
void transfer(Archive& archive, Entry& record) {
  archive(record.cell, record.replicate, record.points);
  archive.size_of(record.tests);
  for (auto& test : record.tests) {
    archive(test.p_value, test.rejected, test.intensity_bandwidth, test.smoothing_bandwidth);
    archive.size_of(test.failure);
    for (auto& letter : test.failure) archive(letter);
    archive.size_of(test.departures);
    for (auto& run : test.departures) archive(run.first, run.last, run.above);
  }
  // An entry without curves ends here, as every entry of format version 1 does.
  if (!archive.has_curves(record)) return;
  for (auto& test : record.tests) {
    archive.size_of(test.curve);
    for (auto& value : test.curve) archive(value);
  }
}

struct EntryWriter {
  std::string bytes;

  static bool has_curves(const Record& record) {
    return std::any_of(record.tests.begin(), record.tests.end(),
                       [](const TestRecord& test) { return !test.curve.empty(); });
  }

  template <class... Values>
  void operator()(const Values&... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  }
  template <class List>
  void size_of(const List& list) {
    (*this)(static_cast<std::uint32_t>(list.size()));
  }
};

struct EntryReader {
  std::string_view bytes;

  [[nodiscard]] bool has_curves(const Record&) const { return !bytes.empty(); }

  template <class... Values>
  void operator()(Values&... values) {
    if (bytes.size() < (sizeof values + ...)) fail("an entry of its journal is cut short");
    ((std::memcpy(&values, bytes.data(), sizeof values), bytes.remove_prefix(sizeof values)), ...);
  }
  template <class List>
  void size_of(List& list) {
    std::uint32_t size = 0;
    (*this)(size);
    list.resize(std::min<std::size_t>(size, bytes.size()));
  }
};

/// Returns the paths of the journals that exist. If the results file is a symbolic link, the journal lies beside its
/// target, but the first release kept it beside the link.
std::set<std::string> journals_of(const std::string& results) {
  std::set paths{Journal::path_for(results), results + ".journal"};
  std::erase_if(paths, [](const std::string& path) { return !std::filesystem::exists(path); });
  return paths;
}

void read_entries(const std::string& path, std::uint32_t salt, const RecordSink& sink) {
  // This is not an ifstream, because that of libc++ takes an error in reading for the end of the file.
  const auto close = [](std::FILE* stream) { return std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  // An unreadable journal must be an error. If it were skipped, it would later be removed as if it had been saved.
  const auto refuse = [&] { fail<std::runtime_error>("cannot read {}: {}", path, std::strerror(errno)); };
  if (!file && errno == ENOENT) return;
  if (!file) refuse();
  const auto read = [&](void* into, std::size_t size) { return std::fread(into, 1, size, file.get()) == size; };
  std::string bytes;
  for (std::array<std::uint32_t, 2> head{}; read(head.data(), sizeof head);) {
    const auto [length, stored_checksum] = head;
    if (length == 0 || length > kLongestEntry) break;
    bytes.resize(length);
    if (!read(bytes.data(), length) || checksum(bytes, salt) != stored_checksum) break;
    Record record;
    EntryReader reader{bytes};
    transfer(reader, record);
    sink(record);
  }
  if (std::ferror(file.get()) != 0) refuse();
}

}  // namespace

Journal::Journal(const std::string& results, const Design& design, std::function<void()> check)
    : file_(path_for(results), O_WRONLY | O_CREAT | O_EXCL), salt_(salt_of(design)), check_(std::move(check)) {
  file_.take_access_of(results, S_IRUSR | S_IWUSR);
}

void Journal::append(const Record& record) {
  const StageTimer timer(Stage::kStore);
  EntryWriter entry;
  transfer(entry, record);
  EntryWriter head;
  head(static_cast<std::uint32_t>(entry.bytes.size()), checksum(entry.bytes, salt_));
  file_.write(head.bytes + entry.bytes);
  if (const auto now = std::chrono::steady_clock::now(); now - last_sync_ > kSyncInterval) {
    file_.sync();
    if (check_) check_();
    last_sync_ = now;
  }
}

void Journal::read(const std::string& results, const Design& design, const RecordSink& sink) {
  for (const std::string& path : journals_of(results)) read_entries(path, salt_of(design), sink);
}

bool Journal::exists(const std::string& results) { return !journals_of(results).empty(); }

void Journal::remove(const std::string& results) {
  for (const std::string& path : journals_of(results)) {
    if (unlink(path.c_str()) != 0) fail_to_write(path, errno);
  }
}

}  // namespace marklab
