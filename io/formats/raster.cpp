#include "io/formats/raster.hpp"

#include <map>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/space/tolerances.hpp"

namespace marklab {
namespace {

/// The format says that this value stands for no data, unless the header names another.
constexpr double kUsualNoData = -9999;

/// Goes through the words of a text, which white space parts, and knows the line of the last one.
class GridWords {
 public:
  explicit GridWords(std::string_view text) : rest_(text) {}

  /// Returns an empty word at the end of the text.
  std::string_view peek() {
    const std::size_t start = std::min(rest_.find_first_not_of(kBlanks), rest_.size());
    line_ += std::count(rest_.begin(), rest_.begin() + start, '\n');
    rest_.remove_prefix(start);
    return rest_.substr(0, rest_.find_first_of(kBlanks));
  }

  std::string_view take() {
    const std::string_view word = peek();
    rest_.remove_prefix(word.size());
    return word;
  }

  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  static constexpr std::string_view kBlanks = " \t\n";

  std::string_view rest_;
  std::size_t line_ = 1;
};

class AsciiGridReader {
 public:
  explicit AsciiGridReader(const File& file) : file_(file), text_(decode(file).utf8), words_(text_) {}

  Raster read() {
    read_header();
    const Point cell = header_.contains("cellsize") ? Point{header_["cellsize"], header_["cellsize"]}
                                                    : Point{required("dx", "cellsize"), required("dy", "cellsize")};
    Raster raster{raster_grid(file_, {corner("xll", cell.x), corner("yll", cell.y)}, cell, required("ncols", "ncols"),
                              required("nrows", "nrows"))};
    read_values(raster);
    flip_rows(raster);
    return raster;
  }

 private:
  void read_header() {
    static const std::vector<std::string> keys{"ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
                                               "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};
    if (words_.peek().empty()) fail("{} is empty", file_.name);
    while (std::count(keys.begin(), keys.end(), lower(words_.peek())) > 0) {
      const std::string key = lower(words_.take());
      if (!header_.emplace(key, number(/*may_be_missing=*/key == "nodata_value")).second)
        fail("{}, line {}: {} is given twice", file_.name, words_.line(), key);
    }
    if (header_.empty()) {
      fail(
          "{} is neither an ASCII grid, which starts with ncols and nrows, nor a GeoTIFF. Convert it with: "
          "gdal_translate -of AAIGrid {} raster.asc",
          file_.name, shell_quote(file_.name));
    }
    for (const auto& [one, other] :
         {std::pair{"xllcorner", "xllcenter"}, {"yllcorner", "yllcenter"}, {"cellsize", "dx"}, {"cellsize", "dy"}}) {
      if (header_.contains(one) && header_.contains(other))
        fail("{}: the header has both {} and {}. Remove one", file_.name, one, other);
    }
  }

  double number(bool may_be_missing) {
    const std::string_view word = words_.take();
    if (const auto value = parse_number(word)) return *value;
    const std::string plain = lower(word);
    if (may_be_missing && (plain == "nan" || plain == "-nan" || plain == "na")) return kNaN;
    fail("{}, line {}: {} is not a number{}", file_.name, words_.line(), quote(word),
         word.find(',') != std::string_view::npos ? ". An ASCII grid has decimal points, and spaces between its values"
                                                  : "");
  }

  double required(const std::string& key, const std::string& usual_key) {
    if (!header_.contains(key)) fail("{}: the header lacks {}", file_.name, usual_key);
    return header_[key];
  }

  double corner(const std::string& start, double cell) {
    return header_.contains(start + "center") ? header_[start + "center"] - cell / 2
                                              : required(start + "corner", start + "corner");
  }

  void read_values(Raster& raster) {
    const Grid& grid = raster.grid;
    const double no_data = header_.try_emplace("nodata_value", kUsualNoData).first->second;
    std::map<std::size_t, std::size_t> values_by_line;
    while (!words_.peek().empty()) {
      ++values_by_line[words_.line()];
      const double value = number(/*may_be_missing=*/true);
      // A grid of single precision may show its code with other digits in the header than in the cells.
      raster.values.push_back(std::abs(value - no_data) <= 0x1p-23 * std::abs(no_data) ? kNaN : value);
    }
    if (raster.values.size() != grid.size()) {
      fail("{} has {}, and its header promises {} rows of {}. Is the file cut short, or the header wrong?", file_.name,
           counted(raster.values.size(), "value"), grid.rows, grid.columns);
    }
    // A row may run over several lines, but lines that all have the length of a column betray a swapped header.
    const auto is_like_column = [&](const auto& line) { return line.second == grid.rows; };
    if (grid.rows > 1 && grid.columns % grid.rows != 0 &&
        std::all_of(values_by_line.begin(), values_by_line.end(), is_like_column))
      fail("{} has lines of {} values, and its header says ncols {}. Are ncols and nrows swapped?", file_.name,
           grid.rows, grid.columns);
  }

  const File& file_;
  std::string text_;
  GridWords words_;
  std::map<std::string, double> header_;
};

}  // namespace

Grid raster_grid(const File& file, Point corner, Point cell, double columns, double rows) {
  if (!(columns >= 1 && rows >= 1) || columns != std::floor(columns) || rows != std::floor(rows))
    fail("{}: a raster needs whole numbers of columns and rows, and this one has {} and {}", file.name, columns, rows);
  if (columns * rows > kMostRasterCells)
    fail("{} has {:.0f} cells, and the limit is {}. Crop it to the window, or make it coarser", file.name,
         columns * rows, kMostRasterCells);
  const Box box{corner.x, corner.x + columns * cell.x, corner.y, corner.y + rows * cell.y};
  if (!(box.width() > 0 && box.height() > 0 && length(corner) + box.longer_side() < kLargestCoordinate))
    fail("{}: the size of the raster's cells must be above 0, and its coordinates below 1e15", file.name);
  return {box, static_cast<std::size_t>(columns), static_cast<std::size_t>(rows)};
}

void flip_rows(Raster& raster) {
  const auto row = [&](std::size_t index) { return raster.values.data() + index * raster.grid.columns; };
  for (std::size_t k = 0; k < raster.grid.rows / 2; ++k)
    std::swap_ranges(row(k), row(k + 1), row(raster.grid.rows - 1 - k));
}

Raster read_raster(const File& file) {
  using namespace std::string_view_literals;
  // A TIFF starts with its byte order and its version, which is 43 for BigTIFF.
  for (const auto start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (file.bytes.starts_with(start)) return read_geotiff(file);
  }
  return AsciiGridReader(file).read();
}

}  // namespace marklab
