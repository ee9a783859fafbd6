#include "io/formats/gis_containment.hpp"

#include <vector>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// These numbers come from sqlite3.h.
constexpr int kSqliteReadOnly = 1;
constexpr int kSqliteUtf8 = 1;
constexpr int kSqliteDeny = 1;
constexpr int kSqliteRecursive = 33;
constexpr int kSqliteRow = 100;
constexpr int kSqliteDone = 101;

/// A database as SQLite sees it without the modules and functions that GDAL and SpatiaLite add.
class PlainDatabase {
 public:
  PlainDatabase(const Gdal& gdal, const std::string& path) : gdal_(gdal) {
    void* opened = nullptr;
    gdal_.call<int>("sqlite3_open_v2", path.c_str(), &opened, kSqliteReadOnly, nullptr);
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
      if (prepare("SELECT * FROM \"" + replace_all(name, "\"", "\"\"") + '"')) return "";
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

  /// Returns every cell that the query gives, row by row.
  [[nodiscard]] std::vector<std::string> cells(const std::string& query) const {
    const auto statement = prepare(query);
    std::vector<std::string> found;
    int status = 0;
    while (statement && (status = gdal_.call<int>("sqlite3_step", statement.get())) == kSqliteRow) {
      for (int k = 0; k < gdal_.call<int>("sqlite3_column_count", statement.get()); ++k)
        found.push_back(gdal_.text("sqlite3_column_text", statement.get(), k));
    }
    if (status != kSqliteDone)
      fail("it is damaged, cut short or no GeoPackage: {}. Save it again", quote(last_error()));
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
  std::string text = lower(definition);
  std::erase_if(text, [](unsigned char letter) { return letter <= ' '; });
  // The grid @null is how Web Mercator says that it has no grid.
  text = replace_all(text, "nadgrids=@null+", "+");
  for (const char* key : {"init=", "grids=", "file=", "model=", "parameterfile", "_grids", "geoidmodel"}) {
    if (text.find_first_of("/\\", text.find(key)) == std::string::npos) continue;
    fail(
        "its reference system names another file or an address, which marklab does not open. Save it with a code such "
        "as EPSG:32632");
  }
}

void require_self_contained_database(const Gdal& gdal, const std::string& path) {
  const PlainDatabase database(gdal, path);
  for (const std::string& name :
       database.cells("SELECT name FROM sqlite_master WHERE lower(type) IN ('table', 'view')")) {
    const std::string obstacle = database.obstacle_to(name);
    if (obstacle.empty()) continue;
    fail(
        "{} is a virtual table or a view that needs more than this file, and could take its values from another file "
        "(SQLite says {}). Export the layer to a GeoPackage of its own",
        quote(name), quote(obstacle));
  }
  for (const std::string& cell : database.cells("SELECT * FROM gpkg_spatial_ref_sys")) require_no_path_in_system(cell);
}

}  // namespace marklab
