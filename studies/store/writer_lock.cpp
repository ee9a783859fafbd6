#include "studies/store/writer_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

constexpr Seconds kRenewal = 1s;
constexpr Seconds kLease = 30s;
constexpr Seconds kLeastWatch = 4s;  // However old a claim looks, since two machines' clocks may differ.

std::string claims_of(const std::string& target) { return target + ".writers"; }

std::string first_line(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

/// The same for all processes whose numbers mean the same.
std::string this_machine() {
  struct stat processes {};
  const std::string boot = first_line("/proc/sys/kernel/random/boot_id");
  if (boot.empty() || stat("/proc/self/ns/pid", &processes) != 0) return "";
  return fmt::format("{}-{}", boot, processes.st_ino);
}

/// When a process began, which tells it from a later one of the same number; "ended" if it waits to be reaped, and
/// empty if that is hidden.
std::string start_of(const std::string& process) {
  const std::string status = first_line("/proc/" + process + "/stat");
  const auto fields = split(status.substr(status.rfind(')') + 1), ' ');
  if (fields.size() < 21) return "";
  // The first thread may be gone while the others still write.
  return fields[1] == "Z" && fields[18] == "1" ? "ended" : fields[20];
}

/// Nothing if the claim comes from another machine. Its name is MACHINE_PROCESS_START_RANDOM.
std::optional<bool> process_lives(const fs::path& claim) {
  const auto parts = split(claim.filename().string(), '_');
  if (parts.size() != 4 || parts[0].empty() || parts[0] != this_machine()) return std::nullopt;
  const auto number = static_cast<pid_t>(std::clamp(parse_number(parts[1]).value_or(0), 0.0, 1e9));
  if (kill(number, 0) != 0 && errno == ESRCH) return false;
  const std::string start = start_of(parts[1]);
  return start.empty() || start == parts[2];
}

/// Opening the file makes NFS ask the server. Nothing if the claim is gone.
std::optional<Seconds> renewed_at(const fs::path& claim) {
  struct stat about {};
  const int descriptor = open(claim.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) close(descriptor);
  if (stat(claim.c_str(), &about) != 0) {
    if (errno != ENOENT && errno != ESTALE)
      fail<std::runtime_error>("cannot read {}: {}", claim.string(), std::strerror(errno));
    return std::nullopt;
  }
  return std::chrono::seconds(about.st_mtim.tv_sec) + std::chrono::nanoseconds(about.st_mtim.tv_nsec);
}

/// Watches a claim from another machine until it is renewed, or its lease is over.
bool is_alive(const fs::path& claim) {
  if (const auto lives = process_lives(claim)) return *lives;
  const auto first = renewed_at(claim);
  if (!first) return false;
  const Seconds age = std::chrono::system_clock::now().time_since_epoch() - *first;
  const auto end = std::chrono::steady_clock::now() + std::clamp(kLease - age, kLeastWatch, kLease);
  while (std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(200ms);
    if (const auto last = renewed_at(claim); last != first) return last.has_value();
  }
  return false;
}

std::vector<fs::path> list_claims(const std::string& target) {
  std::error_code error;
  std::vector<fs::path> claims(fs::directory_iterator(claims_of(target), error), {});
  if (error && error.value() != ENOENT && error.value() != ENOTDIR) fail_to_write(claims_of(target), error.value());
  // NFS leaves such a name for a removed file that is still open.
  std::erase_if(claims, [](const fs::path& claim) { return claim.filename().string().starts_with('.'); });
  return claims;
}

[[noreturn]] void refuse_second_writer(const std::string& output) {
  fail<std::runtime_error>("another marklab is writing {}. Wait for it, or choose another output", output);
}

}  // namespace

WriterLock::WriterLock(const std::string& output) : output_(output), target_(follow_links(output)) {
  std::random_device random;
  const std::string process = std::to_string(getpid());
  claim_ = fmt::format("{}/{}_{}_{}_{:08x}", claims_of(target_), this_machine(), process, start_of(process), random());
  try {
    // A few tries outlast a status query, a killed writer that is still exiting, and a tie with another newcomer.
    for (int attempt = 1; !take_flock() || !stake_claim(); ++attempt) {
      if (attempt == 10) refuse_second_writer(output);
      std::this_thread::sleep_for(std::chrono::milliseconds(10 + random() % 60));
    }
    renewer_ = std::jthread([this](const std::stop_token& stop) {
      std::mutex mutex;
      std::unique_lock lock(mutex);
      while (!std::condition_variable_any().wait_for(lock, stop, kRenewal, [&] { return stop.stop_requested(); })) {
        utimensat(AT_FDCWD, claim_.c_str(), nullptr, 0);
      }
    });
  } catch (...) {
    release();
    throw;
  }
}

WriterLock::~WriterLock() { release(); }

bool WriterLock::take_flock() {
  if (flocked_) return true;
  const std::string path = target_ + ".lock";
  const int descriptor = flocked_.emplace(path, O_RDWR | O_CREAT, 0666, output_).descriptor();
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) return true;
  } else {
    // The last holder removes the file, so the lock counts only if the name still leads to it.
    struct stat held {};
    struct stat named {};
    if (fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 && held.st_ino == named.st_ino) return true;
  }
  flocked_.reset();
  return false;
}

// Of two writers, the later to make its claim sees the other's, so they cannot both go on.
bool WriterLock::stake_claim() {
  const std::string folder = claims_of(target_);
  if (mkdir(folder.c_str(), 0777) != 0 && errno != EEXIST) fail_to_write(output_, errno);
  const int descriptor = open(claim_.c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0 && (errno == ENOENT || errno == ESTALE)) return false;  // The last holder removed the folder.
  if (descriptor < 0) fail_to_write(output_, errno);
  close(descriptor);
  for (const fs::path& other : list_claims(target_)) {
    if (other.filename() == fs::path(claim_).filename()) continue;
    if (is_alive(other)) {
      if (!process_lives(other)) refuse_second_writer(output_);
      withdraw_claim();
      return false;
    }
    if (unlink(other.c_str()) != 0 && errno != ENOENT) fail_to_write(other, errno);
    Replacement::remove_leftovers(target_);
  }
  return true;
}

void WriterLock::withdraw_claim() const {
  unlink(claim_.c_str());
  rmdir(claims_of(target_).c_str());
}

void WriterLock::release() {
  renewer_ = {};
  withdraw_claim();
  if (flocked_) unlink((target_ + ".lock").c_str());
}

void WriterLock::confirm() const {
  if (utimensat(AT_FDCWD, claim_.c_str(), nullptr, 0) == 0 || (errno != ENOENT && errno != ESTALE)) return;
  fail<std::runtime_error>("another marklab took {} over while this one stood still. Nothing more was written",
                           output_);
}

bool WriterLock::is_held(const std::string& output) {
  const std::string target = follow_links(output);
  const int descriptor = open((target + ".lock").c_str(), O_RDONLY | O_CLOEXEC);
  const bool flocked = descriptor >= 0 && flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (descriptor >= 0) close(descriptor);
  const auto claims = list_claims(target);
  return flocked || std::any_of(claims.begin(), claims.end(), is_alive);
}

void WriterLock::require_free(const std::string& output) {
  if (is_held(output)) refuse_second_writer(output);
}

}  // namespace marklab
