#include "io/formats/scratch_folder.hpp"

#include <unistd.h>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "core/base/error.hpp"

namespace marklab {

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "marklab-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr)
    fail<std::runtime_error>("cannot make the temporary folder {}: {}", path_, std::strerror(errno));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, std::string_view bytes) {
  std::string path = path_ + "/" + name;
  if (!std::ofstream(path, std::ios::binary).write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
    fail<std::runtime_error>("cannot write the temporary file {}", path);
  return path;
}

}  // namespace marklab
