#include "studies/store/writer_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <random>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/system/system.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

// A writer renews its claim by touching the file. The lease spans many renewals, so that a stalled file server does not
// cost a live writer its claim. A longer lease would delay the run that follows a crash.
constexpr Seconds kRenewalInterval = 1s;
constexpr Seconds kLease = 30s;

// The clocks of two machines may differ, so even a claim that looks old is watched for a few renewal intervals.
constexpr Seconds kLeastWatch = 4s;
constexpr Seconds kWatchPause = 200ms;

// A few attempts outlast a status query, a killed writer that is still exiting, and a tie with another new writer. The
// pause between them is random, so that two new writers do not collide again.
constexpr int kMostLockAttempts = 10;
constexpr unsigned kLeastRetryMilliseconds = 10;
constexpr unsigned kRetryJitterMilliseconds = 60;

// This is above any real process id, and fits in a pid_t.
constexpr double kLargestProcessId = 1e9;

std::string claims_folder(const std::string& target) { return target + ".writers"; }

/// Returns whether the process that made a claim is alive, or nothing if that cannot be told, as when the claim
/// comes from another machine. A claim's file is named MACHINE_PROCESS_START_RANDOM.
std::optional<bool> process_lives(const fs::path& claim) {
  const auto parts = split(claim.filename().string(), '_');
  if (parts.size() != 4 || parts[0].empty() || parts[0] != os::machine_identity()) return std::nullopt;
  const auto number = static_cast<pid_t>(std::clamp(parse_number(parts[1]).value_or(0), 0.0, kLargestProcessId));
  if (kill(number, 0) != 0 && errno == ESRCH) return false;
  if (parts[2].empty()) return std::nullopt;  // The id may have passed to another process since.
  const std::string start = os::process_start(number);
  return start.empty() || start == parts[2];
}

/// Returns the time of a claim's last renewal, or nothing if the claim is gone.
std::optional<fs::file_time_type> renewed_at(const fs::path& claim) {
  // Opening the file makes NFS ask the server, so that the time does not come from a cache.
  const int descriptor = open(claim.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) close(descriptor);
  std::error_code error;
  const auto time = fs::last_write_time(claim, error);
  if (!error) return time;
  if (error.value() == ENOENT || error.value() == ESTALE) return std::nullopt;
  fail<std::runtime_error>("cannot read {}: {}", claim.string(), error.message());
}

/// Returns whether a claim's writer is alive. A claim from another machine is watched until it is renewed or removed,
/// or its lease is over.
bool is_alive(const fs::path& claim) {
  if (const auto lives = process_lives(claim)) return *lives;
  const auto first = renewed_at(claim);
  if (!first) return false;
  const Seconds age = fs::file_time_type::clock::now() - *first;
  const auto end = std::chrono::steady_clock::now() + std::clamp(kLease - age, kLeastWatch, kLease);
  while (std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(kWatchPause);
    if (const auto last = renewed_at(claim); last != first) return last.has_value();
  }
  return false;
}

std::vector<fs::path> list_claims(const std::string& target) {
  std::error_code error;
  std::vector<fs::path> claims(fs::directory_iterator(claims_folder(target), error), {});
  if (error && error.value() != ENOENT && error.value() != ENOTDIR) fail_to_write(claims_folder(target), error.value());
  // NFS keeps a removed file that is still open under a name that starts with a dot.
  std::erase_if(claims, [](const fs::path& claim) { return claim.filename().string().starts_with('.'); });
  return claims;
}

[[noreturn]] void refuse_second_writer(const std::string& output) {
  fail<std::runtime_error>("another marklab is writing {}. Wait for it, or choose another output", output);
}

}  // namespace

WriterLock::WriterLock(const std::string& output) : output_(output), target_(follow_links(output)) {
  std::random_device random;
  claim_ = fmt::format("{}/{}_{}_{}_{:08x}", claims_folder(target_), os::machine_identity(), getpid(),
                       os::process_start(getpid()), random());
  try {
    for (int attempt = 1; !take_flock() || !stake_claim(); ++attempt) {
      if (attempt == kMostLockAttempts) refuse_second_writer(output);
      std::this_thread::sleep_for(
          std::chrono::milliseconds(kLeastRetryMilliseconds + random() % kRetryJitterMilliseconds));
    }
    renewer_ = std::thread([this, stop = stop_renewing_.get_future()] {
      while (stop.wait_for(kRenewalInterval) == std::future_status::timeout) {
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
    if (errno != EWOULDBLOCK) return true;  // This file system has no flock, so only the claim protects the output.
  } else {
    // A holder removes the lock file when it is done, so the flock counts only if the path still leads to this file.
    struct stat held {};
    struct stat named {};
    if (fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 && held.st_ino == named.st_ino) return true;
  }
  flocked_.reset();
  return false;
}

// Each writer creates its claim before it lists the others. So the later of two writers sees the earlier one's claim,
// and they cannot both go on.
bool WriterLock::stake_claim() {
  const std::string folder = claims_folder(target_);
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
    AtomicFile::remove_leftovers(target_);
  }
  return true;
}

void WriterLock::withdraw_claim() const {
  unlink(claim_.c_str());
  rmdir(claims_folder(target_).c_str());
}

void WriterLock::release() {
  stop_renewing_.set_value();
  if (renewer_.joinable()) renewer_.join();
  withdraw_claim();
  if (flocked_) unlink((target_ + ".lock").c_str());
}

void WriterLock::confirm() const {
  if (utimensat(AT_FDCWD, claim_.c_str(), nullptr, 0) == 0 || (errno != ENOENT && errno != ESTALE)) return;
  fail<std::runtime_error>("another marklab took {} over while this run was paused. Nothing more was written", output_);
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
