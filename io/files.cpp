#include "io/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>
#include <utility>

#include "core/base/error.hpp"
#include "core/system/system.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const std::string& path) { return fs::absolute(path).parent_path(); }

/// Returns true for a path such as /dev/fd/1, which stands for whatever the process has open.
bool names_a_descriptor(const std::string& path) {
  std::error_code ignored;
  return os::lists_descriptors(fs::canonical(folder_of(path), ignored));
}

bool is_unsupported(int error) { return error == EINVAL || error == ENOTSUP || error == ENOSYS; }

}  // namespace

void fail_to_write(const std::string& path, int error) {
  if (error == ENOENT || error == ENOTDIR || error == EISDIR || error == EACCES) {
    fail("cannot write {}: {}. Choose a file in a folder that exists and is yours", path, std::strerror(error));
  }
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  fail<std::runtime_error>(
      "cannot write {}: {}. {}", path, error != 0 ? std::strerror(error) : "the write failed",
      full ? "The disk or quota is full. What was saved is intact: free some space, and run the same command again"
           : "What was saved is intact");
}

OpenFile::OpenFile(const std::string& path, int flags, unsigned mode, const std::string& name)
    : name_(name.empty() ? path : name),
      writes_((flags & O_ACCMODE) != O_RDONLY),
      descriptor_(open(path.c_str(), flags | O_CLOEXEC, mode)) {
  if (descriptor_ >= 0) return;
  if (!writes_) fail("cannot open {}: {}. Check the path", quote(name_), std::strerror(errno));
  refuse();
}

OpenFile::~OpenFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OpenFile::refuse() const {
  if (writes_) fail_to_write(name_, errno);
  if (errno == EISDIR) fail("{} is a folder, where a file is needed", name_);
  fail<std::runtime_error>("cannot read {}: {}", name_, std::strerror(errno));
}

std::uint64_t OpenFile::size() const {
  struct stat about {};
  if (fstat(descriptor_, &about) != 0) refuse();
  return about.st_size;
}

std::size_t OpenFile::read_at(std::uint64_t offset, char* bytes, std::size_t count) const {
  std::size_t done = 0;
  while (done < count) {
    const ssize_t got = pread(descriptor_, bytes + done, count - done, static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) refuse();
    if (got > 0) done += got;
  }
  return done;
}

void OpenFile::write(std::string_view bytes, std::optional<std::uint64_t> offset) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const std::string_view rest = bytes.substr(done);
    const ssize_t written = offset ? pwrite(descriptor_, rest.data(), rest.size(), static_cast<off_t>(*offset + done))
                                   : ::write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) refuse();
    if (written > 0) done += written;
  }
}

void OpenFile::resize(std::uint64_t size) const {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) refuse();
}

void OpenFile::sync() const {
  if (fsync(descriptor_) != 0 && !is_unsupported(errno)) fail_to_write(name_, errno);
}

void OpenFile::take_access_of(const std::string& path, unsigned added) const {
  struct stat model {};
  if (stat(path.c_str(), &model) != 0) return;
  if (fchown(descriptor_, model.st_uid, model.st_gid) != 0 && fchown(descriptor_, -1, model.st_gid) != 0) {
    // The group could not be kept, so the file's own group must get no more rights than everybody else has.
    model.st_mode &= ~S_IRWXG | (model.st_mode & S_IRWXO) << 3U;
  }
  if (!os::copy_access_list(path, descriptor_)) refuse();
  // FAT and some network shares have no modes.
  if (fchmod(descriptor_, (model.st_mode & 0777U) | added) != 0 && errno != EPERM && !is_unsupported(errno)) refuse();
}

void OpenFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) refuse();
}

std::string follow_links(const std::string& path) {
  constexpr int kMostLinks = 40;  // Linux has the same limit.
  fs::path place = path;
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(place, ignored) && !names_a_descriptor(place); ++links) {
    if (links == kMostLinks) fail("{} is a symbolic link that leads round in a circle", path);
    place = place.parent_path() / fs::read_symlink(place);
  }
  return place;
}

AtomicFile::AtomicFile(const std::string& target)
    : target_(follow_links(target)),
      path_(fmt::format("{}.part-{:08x}", target_, std::random_device()())),
      file_(path_, O_RDWR | O_CREAT | O_EXCL, access(target_.c_str(), F_OK) == 0 ? 0600 : 0666, target) {}

AtomicFile::~AtomicFile() { unlink(path_.c_str()); }

void AtomicFile::commit(const std::function<void()>& last_check) {
  file_.take_access_of(target_);
  file_.sync();
  file_.close();
  if (last_check) last_check();
  if (rename(path_.c_str(), target_.c_str()) != 0) fail_to_write(target_, errno);
  // A folder that may be written but not listed cannot be synced.
  if (const fs::path folder = folder_of(target_); access(folder.c_str(), R_OK) == 0) OpenFile(folder, O_RDONLY).sync();
}

void AtomicFile::remove_leftovers(const std::string& target) {
  const std::string start = fs::path(target).filename().string() + ".part-";
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_of(target), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.size() == start.size() + 8 && name.starts_with(start)) fs::remove(entry.path(), ignored);
  }
}

void replace_file(const std::string& path, std::string_view bytes) {
  // A device or a pipe, such as /dev/stdout, is written to and never replaced.
  if (std::error_code ignored; fs::is_other(path, ignored) || names_a_descriptor(follow_links(path))) {
    OpenFile device(path, O_WRONLY | O_APPEND);
    device.write(bytes);
    return device.close();
  }
  AtomicFile replacement(path);
  replacement.file().write(bytes);
  replacement.commit();
}

void require_writable_folder(const std::string& output) {
  if (access((folder_of(follow_links(output)) / ".").c_str(), W_OK) != 0) fail_to_write(output, errno);
}

}  // namespace marklab
