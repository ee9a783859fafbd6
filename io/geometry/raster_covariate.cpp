#include "io/geometry/raster_covariate.hpp"

#include <filesystem>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/formula/parser.hpp"
#include "core/space/grid_covariate.hpp"
#include "core/space/network/network.hpp"
#include "io/formats/gdal.hpp"
#include "io/formats/gis_containment.hpp"
#include "io/geometry/projection.hpp"
#include "io/geometry/region.hpp"

namespace marklab {
namespace {

/// A space may reach beyond the raster, or into a cell, by this share of a cell. A header rounds the size of the cells.
constexpr double kSlackInCells = 0.01;

/// Returns the text of the .prj file beside an ASCII grid, or an empty text if there is none.
std::string system_beside(const std::string& path, const FileReader& fetch) {
  std::filesystem::path beside(path.ends_with(".gz") ? path.substr(0, path.size() - 3) : path);
  try {
    return std::string(trim(fetch(beside.replace_extension(".prj").string()).bytes));
  } catch (const InputError&) {
    return "";
  }
}

/// Converting a raster often loses its code for cells without data, or names a wrong one. No covariate has these
/// values.
bool is_usual_code_for_no_data(double value) {
  constexpr double kNearEndOfFloats = 1e38;
  return value == -9999 || value == -99999 || value == -32768 || std::abs(value) > kNearEndOfFloats;
}

/// Gives each cell without data the value of a neighbour that has data, preferring one that shares a side.
void fill_from_neighbours(std::vector<double>& values, const Grid& grid, const std::vector<bool>& has_data) {
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if (has_data[cell]) continue;
    for (const auto& [up, across] : {std::pair{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}) {
      // A step off the grid wraps around to a very large number.
      const std::size_t row = cell / grid.columns + up;
      const std::size_t column = cell % grid.columns + across;
      if (row >= grid.rows || column >= grid.columns || !has_data[row * grid.columns + column]) continue;
      values[cell] = values[row * grid.columns + column];
      break;
    }
  }
}

}  // namespace

RasterCovariate::RasterCovariate(const std::string& name, const std::string& path, const FileReader& fetch)
    : path_(path) {
  if (!is_plain_name(name) || name == "x" || name == "y" || name == "z" || name == "pi")
    fail("{} cannot be the name of a covariate. Use a word other than x, y, z and pi, such as elev", quote(name));
  const File file = fetch(path);
  Raster raster = read_raster(file);
  grid_ = raster.grid;
  system_ = raster.system.empty() ? system_beside(path, fetch) : raster.system;
  at_place(path, [&] { require_no_path_in_system(system_); });
  std::replace_if(raster.values.begin(), raster.values.end(), is_usual_code_for_no_data, kNaN);
  for (const double value : raster.values) has_data_.push_back(!std::isnan(value));
  fill_from_neighbours(raster.values, grid_, has_data_);
  covariate_ = grid_covariate(name, grid_, std::make_shared<const std::vector<double>>(std::move(raster.values)));
}

void RasterCovariate::require_fit(const Space& space, const std::string& system) const {
  require_same_system(space, system);
  require_cover(space);
  require_no_holes(space);
}

void RasterCovariate::require_same_system(const Space& space, const std::string& system) const {
  // A definition in full is too long for a message.
  constexpr std::size_t kLongestCode = 60;
  if (system_.empty() || system == "none" || system == system_) return;
  if (system.empty()) {
    const bool is_in_degrees =
        Gdal::is_installed() ? at_place(path_, [&] { return is_geographic(system_); }) : system_.starts_with("GEOG");
    if (!is_in_degrees) return;
    fail(
        "the raster {} is in another reference system than the points: it has longitude and latitude. Project it to "
        "theirs with: gdalwarp -t_srs CODE {} projected.tif",
        path_, shell_quote(path_));
  }
  if (at_place(path_, [&] { return agree_at(space.box().centre(), system, system_); })) return;
  fail(
      "the raster {} is in another reference system than the points: it has {}, and they have {}. Convert it with: "
      "gdalwarp -t_srs {} {} projected.tif",
      path_, quote(shorten(system_, kLongestCode)), quote(shorten(system, kLongestCode)),
      system.size() > kLongestCode ? "CODE" : shell_quote(system), shell_quote(path_));
}

void RasterCovariate::require_cover(const Space& space) const {
  const auto* network = dynamic_cast<const Network*>(&space);
  const Box& whole = network != nullptr ? network->extent() : space.box();
  const Box box{whole.x0, whole.x1, whole.y0, whole.y1};
  const Box covered = grid_.box.grown(kSlackInCells * std::min(grid_.cell_width(), grid_.cell_height()));
  if (covered.contains(box.low()) && covered.contains({box.x1, box.y1})) return;
  fail("the raster {} does not cover the {}. It spans {}, and the {} spans {}. {}", path_, space.kind().name,
       describe_extent(grid_.box), space.kind().name, describe_extent(box),
       covered.meets(box) ? "Use a larger raster, or a smaller region"
                          : "Do both have the same unit, and do they have the same origin?");
}

void RasterCovariate::require_no_holes(const Space& space) const {
  std::vector<std::size_t> holes;
  if (!space.kind().has_straight_distances()) {
    for (const Part& part : space.parts(grid_)) {
      if (!has_data_[part.grid_cell]) holes.push_back(part.grid_cell);
    }
    std::sort(holes.begin(), holes.end());
    holes.erase(std::unique(holes.begin(), holes.end()), holes.end());
  }
  const auto is_inside = [&, z = space.box().centre().z](Point place) { return space.contains({place.x, place.y, z}); };
  for (std::size_t k = 0; space.kind().has_straight_distances() && k < has_data_.size(); ++k) {
    if (has_data_[k]) continue;
    const Box cell = grid_.cell(k).grown(-kSlackInCells * std::min(grid_.cell_width(), grid_.cell_height()));
    if (!cell.meets(space.box())) continue;
    // The last place stands for a space that lies wholly within the cell.
    std::vector<Point> places = cell.corners();
    if (grid_.index_of(space.box().centre()) == k) places.push_back(space.box().centre());
    if (is_inside(cell.centre()) ||
        (std::isnan(covariate_.value(cell.centre())) && std::any_of(places.begin(), places.end(), is_inside)))
      holes.push_back(k);
  }
  if (holes.empty()) return;
  const Point first = grid_.cell(holes[0]).centre();
  fail(
      "the raster {} has holes: it has no data in {} of the {}, such as the one at x = {}, y = {}. Fill them, as "
      "gdal_fillnodata.py does, or leave them out of the {}",
      path_, counted(holes.size(), "cell"), space.kind().name, rounded(first.x, 7), rounded(first.y, 7),
      space.kind().name);
}

}  // namespace marklab
