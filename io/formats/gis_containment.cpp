#include "io/formats/gis_containment.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// These numbers come from sqlite3.h.
constexpr int kSqliteReadWrite = 2;
constexpr int kSqliteUtf8 = 1;
constexpr int kSqliteDeny = 1;
constexpr int kSqliteRecursive = 33;
constexpr int kSqliteRow = 100;
constexpr int kSqliteDone = 101;

std::string sql_name(const std::string& name) { return '"' + replace_all(name, "\"", "\"\"") + '"'; }

/// Returns whether the rest of a definition has a path, or the name of a file in the current folder, where PROJ looks
/// too.
bool names_a_file(std::string_view rest) {
  if (rest.find_first_of("/\\") != std::string_view::npos) return true;
  // A name may be quoted and hold spaces, or have @ before it and a colon after it.
  for (const char* ends : {"\",", "\",= @", "\",= @:"}) {
    for (std::size_t start = 0, end = 0; start < rest.size(); start = end + 1) {
      end = std::min(rest.find_first_of(ends, start), rest.size());
      if (std::error_code ignored; std::filesystem::is_regular_file(rest.substr(start, end - start), ignored))
        return true;
    }
  }
  return false;
}

/// A database as SQLite sees it without the modules and functions that GDAL and SpatiaLite add.
class PlainDatabase {
 public:
  PlainDatabase(const Gdal& gdal, const std::string& path) : gdal_(gdal) {
    void* opened = nullptr;
    gdal_.call<int>("sqlite3_open_v2", path.c_str(), &opened, kSqliteReadWrite, nullptr);
    database_ = gdal_.own(opened, "sqlite3_close");
    // A recursive view can run for ever.
    const auto authorise = +[](void*, int action, const char*, const char*, const char*, const char*) {
      return action == kSqliteRecursive ? kSqliteDeny : 0;
    };
    gdal_.call<int>("sqlite3_set_authorizer", opened, authorise, nullptr);
  }

  /// Returns why the table or view could not be read, or "" if it could. No row is read.
  [[nodiscard]] std::string obstacle_to(const std::string& name) const {
    constexpr std::string_view kUnknownFunction = "no such function: ";
    for (std::string before;;) {
      if (prepare("SELECT * FROM " + sql_name(name))) return "";
      std::string error = last_error();
      const std::string function =
          lower(error.starts_with(kUnknownFunction) ? error.substr(kUnknownFunction.size()) : "");
      // A view may compute with geometries. Of those functions, only a transformation can be given a path.
      if (error == before || !function.starts_with("st_") || function.find("transform") != std::string::npos)
        return error;
      const auto stand_in = +[](void*, int, void**) {};
      gdal_.call<int>("sqlite3_create_function", database_.get(), function.c_str(), -1, kSqliteUtf8, nullptr, stand_in,
                      nullptr, nullptr);
      before = std::move(error);
    }
  }

  /// Returns every cell that the query gives, row by row, in the columns whose names start with `prefix`.
  [[nodiscard]] std::vector<std::string> cells(const std::string& query, std::string_view prefix = "") const {
    const auto statement = prepare(query);
    std::vector<std::string> found;
    int status = 0;
    while (statement && (status = gdal_.call<int>("sqlite3_step", statement.get())) == kSqliteRow) {
      for (int k = 0; k < gdal_.call<int>("sqlite3_column_count", statement.get()); ++k) {
        if (lower(gdal_.text("sqlite3_column_name", statement.get(), k)).starts_with(prefix))
          found.push_back(gdal_.text("sqlite3_column_text", statement.get(), k));
      }
    }
    if (status != kSqliteDone)
      fail("it is damaged, cut short or not a GeoPackage: {}. Save it again", quote(last_error()));
    return found;
  }

 private:
  [[nodiscard]] std::shared_ptr<void> prepare(const std::string& query) const {
    void* statement = nullptr;
    gdal_.call<int>("sqlite3_prepare_v2", database_.get(), query.c_str(), -1, &statement, nullptr);
    return gdal_.own(statement, "sqlite3_finalize");
  }
  [[nodiscard]] std::string last_error() const { return gdal_.text("sqlite3_errmsg", database_.get()); }

  const Gdal& gdal_;
  std::shared_ptr<void> database_;
};

}  // namespace

void require_no_path_in_system(std::string_view definition) {
  // The grid @null is how Web Mercator says that it has no grid.
  std::string text = std::string(definition) + " ";
  for (const char* end : {" ", "\""}) text = replace_all(text, std::string("nadgrids=@null") + end, end);
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  const std::string plain = lower(text);
  for (const std::string_view key : {"init", "grids", "file", "model"}) {
    for (std::size_t at = plain.find(key); at != std::string::npos; at = plain.find(key, at + 1)) {
      // These words end the keys of PROJ, such as +nadgrids=, and those of WKT, such as PARAMETERFILE[ and
      // "PROJ4_GRIDS".
      const std::size_t next = plain.find_first_not_of(' ', at + key.size());
      if (next == std::string::npos || std::string_view("=[(\"").find(plain[next]) == std::string_view::npos) continue;
      if (names_a_file(std::string_view(text).substr(next))) {
        fail(
            "its reference system names another file or an address, which marklab does not open. Save it with a code "
            "such as EPSG:32632");
      }
      break;
    }
  }
}

void require_self_contained_database(const Gdal& gdal, const std::string& path) {
  const PlainDatabase database(gdal, path);
  // These are read before any function has a stand-in, so they are what GDAL will see.
  for (const std::string& cell : database.cells("SELECT * FROM gpkg_spatial_ref_sys", "definition"))
    require_no_path_in_system(cell);
  const auto spare_views = database.cells(
      "SELECT name FROM sqlite_master WHERE type = 'view' AND name NOT LIKE 'gpkg%' AND "
      "lower(name) NOT IN (SELECT lower(table_name) FROM gpkg_contents)");
  for (const std::string& name :
       database.cells("SELECT name FROM sqlite_master WHERE lower(type) IN ('table', 'view')")) {
    const std::string obstacle = database.obstacle_to(name);
    if (obstacle.empty()) continue;
    if (std::count(spare_views.begin(), spare_views.end(), name) == 0) {
      fail(
          "{} is a virtual table or a view that needs more than this file, and could take its values from another file "
          "(SQLite says {}). Export the layer to a GeoPackage of its own",
          quote(name), quote(obstacle));
    }
    static_cast<void>(database.cells("DROP VIEW " + sql_name(name)));
  }
}

}  // namespace marklab
