#include "core/system/programs.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "core/base/text.hpp"

extern "C" char** environ;  // POSIX asks no header to declare it.

namespace marklab::os {

bool is_program(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::string find_on_path(const std::string& name) {
  const char* folders = std::getenv("PATH");
  if (folders == nullptr) return "";
  for (const std::filesystem::path folder : split(folders, ':')) {
    if (is_program(folder / name)) return std::filesystem::absolute(folder / name);
  }
  return "";
}

std::string engine_file() {
  Dl_info about{};
  if (dladdr(reinterpret_cast<void*>(&engine_file), &about) == 0 || about.dli_fname == nullptr) return "";
  // For a program, the loader may know only the name by which it was started.
  const std::string name = about.dli_fname;
  std::error_code ignored;
  return std::filesystem::canonical(name.find('/') == std::string::npos ? find_on_path(name) : name, ignored);
}

std::string installed_prefix() {
  const std::filesystem::path file = engine_file();
  if (file.empty()) return "";
  // The file lies in bin or lib, or on Debian in a folder such as lib/x86_64-linux-gnu.
  const auto above = file.parent_path().parent_path();
  std::error_code ignored;
  for (const auto& folder : {above, above.parent_path()}) {
    if (is_program(folder / "bin/marklab") && std::filesystem::exists(folder / "share/marklab", ignored)) return folder;
  }
  return "";
}

std::vector<std::string> environment_variables() {
  std::vector<std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) variables.emplace_back(*entry);
  return variables;
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (std::size_t k = 0; k < texts.size(); ++k) pointers[k] = texts[k].data();
  return pointers;
}

}  // namespace marklab::os
