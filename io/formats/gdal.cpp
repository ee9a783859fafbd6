#include "io/formats/gdal.hpp"

#include <dlfcn.h>
#include <map>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/system/system.hpp"

namespace marklab {
namespace {

std::recursive_mutex one_at_a_time;

void* open_library(const std::string& name) { return dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL); }

/// Opens the newest GDAL in a folder, whose name ends with a slash. With no folder, the loader searches its own.
void* open_newest(const std::string& folder) {
  // The C interface is the same from GDAL 3.0 on, whose library has the number 26. The upper end leaves room for
  // later releases.
  constexpr int kOldestLibrary = 26;
  constexpr int kNewestLibrary = 50;
  for (int number = kNewestLibrary; number >= kOldestLibrary; --number) {
    if (void* found = open_library(folder + os::library_file("gdal", std::to_string(number)))) return found;
  }
  return open_library(folder + os::library_file("gdal", ""));
}

struct Library {
  void* handle = nullptr;
  std::string why_not;  ///< The loader's reason for refusing the file that MARKLAB_GDAL names.
};

const Library& load() {
  static const Library library = []() -> Library {
    if (const std::string named = environment_text("MARKLAB_GDAL"); !named.empty()) {
      if (void* found = open_library(named)) return {found};
      return {nullptr,
              fmt::format(" MARKLAB_GDAL names {}, and the loader says: {}.", quote(named), printable(dlerror()))};
    }
    if (void* found = open_newest("")) return {found};
    // Activating a conda environment does not show its libraries to the loader.
    const std::string conda = environment_text("CONDA_PREFIX");
    return {conda.empty() ? nullptr : open_newest(conda + "/lib/")};
  }();
  return library;
}

}  // namespace

Gdal::Gdal(const std::string& purpose) : lock_(one_at_a_time), library_(load().handle) {
  if (library_ == nullptr) {
    fail(
        "{} needs the GDAL library, which was not found.{} Install the package gdal-bin (libgdal-core with "
        "conda, gdal-libs on Rocky Linux), or give the path of {} in MARKLAB_GDAL",
        purpose, load().why_not, os::library_file("gdal", ""));
  }
  call<void>("CPLPushErrorHandler", find("CPLQuietErrorHandler"));
  call<void>("CPLErrorReset");
  // If a user has turned PROJ's network on, a file's reference system could make it fetch a grid. GDAL has this switch
  // from 3.4 on.
  had_network_ = dlsym(library_, "OSRGetPROJEnableNetwork") != nullptr && call<int>("OSRGetPROJEnableNetwork") != 0;
  if (had_network_) call<void>("OSRSetPROJEnableNetwork", 0);
}

Gdal::~Gdal() {
  if (had_network_) reinterpret_cast<void (*)(int)>(dlsym(library_, "OSRSetPROJEnableNetwork"))(1);
  reinterpret_cast<void (*)()>(dlsym(library_, "CPLPopErrorHandler"))();
}

bool Gdal::is_installed() { return load().handle != nullptr; }

std::shared_ptr<void> Gdal::own(void* object, const char* destroy) const {
  if (object == nullptr) return nullptr;
  return {object, reinterpret_cast<void (*)(void*)>(find(destroy))};
}

std::string Gdal::system_code(void* system) const {
  // A GeoPackage must name a reference system, so it uses "undefined" or local systems where there is none.
  if (system == nullptr || lower(text("OSRGetName", system)).starts_with("undefined") ||
      call<int>("OSRIsLocal", system) != 0)
    return "";
  const std::string authority = text("OSRGetAuthorityName", system, nullptr);
  if (!authority.empty()) return authority + ":" + text("OSRGetAuthorityCode", system, nullptr);
  char* definition = nullptr;
  call<int>("OSRExportToWkt", system, &definition);
  const auto owned = own(definition, "VSIFree");
  return owned ? definition : "";
}

std::string Gdal::failure() const {
  constexpr int kFailure = 3;  // This is CE_Failure in GDAL's cpl_error.h.
  constexpr std::size_t kLongestMessage = 200;
  return call<int>("CPLGetLastErrorType") >= kFailure
             ? printable(shorten(text("CPLGetLastErrorMsg"), kLongestMessage)) + " "
             : "";
}

void* Gdal::find(const char* function) const {
  static std::map<const char*, void*> found;
  void*& address = found[function];
  if (address == nullptr) address = dlsym(library_, function);
  if (address == nullptr)
    fail("the GDAL library lacks {}. marklab needs GDAL 3.0 or later, with a shared SQLite", function);
  return address;
}

}  // namespace marklab
