#pragma once

// A private temporary folder for the files that GDAL reads. Some of its drivers read only from a disk, and a study has
// only the bytes of its files. GDAL also looks for companions beside a file, and here it finds only those that were put
// there.

#include <string>
#include <string_view>

namespace marklab {

/// The destructor removes the folder with all that it holds. A failure to write is a std::runtime_error.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  /// Returns the new file's path. The name must not come from a user's file.
  std::string write(const std::string& name, std::string_view bytes);

 private:
  std::string path_;
};

}  // namespace marklab
