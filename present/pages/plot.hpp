#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// Text that stays text in HTML and SVG.
std::string escape_markup(std::string_view text);

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
namespace colour {
inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kVermilion = "#d55e00";
inline constexpr const char* kInk = "#222222";
inline constexpr const char* kGrey = "#777777";
inline constexpr const char* kBand = "#d4d8dc";
const char* nth(std::size_t index);
}  // namespace colour

struct Axis {
  std::string name;
  double low = 0;
  double high = 1;

  /// Widened a little beyond all finite values, and never empty.
  static Axis around(std::string name, const std::vector<double>& values);

  /// Multiples of 1, 2 or 5 times a power of ten, each with its label.
  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks(double pixels, bool horizontal) const;
};

enum class Symbol { kLine, kDashes, kBand, kDot, kSquare, kRing };

struct Style {
  Symbol symbol;
  std::string colour;
};

struct Frame {
  double width = 440;
  double height = 230;            ///< Of the plotting area.
  std::vector<std::string> rows;  ///< Labels from the top, in place of the y axis's ticks.
  bool equal_scales = false;
};

/// One panel of an SVG figure, which needs no style sheet.
class Plot {
 public:
  Plot(std::string title, Axis x, Axis y, Frame frame = {});

  [[nodiscard]] Point to_pixels(Point p) const;
  [[nodiscard]] const Box& area() const { return area_; }

  /// Lines and bands break where a value is not a number.
  void line(const std::vector<double>& x, const std::vector<double>& y, const Style& style, double width = 1.5);
  void band(const std::vector<double>& x, const std::vector<double>& low, const std::vector<double>& high,
            const std::string& fill);
  void marker(Point at, const Style& style, const std::string& tip, double radius = 3.5);
  void draw(const std::string& markup) { body_ += markup; }

  void legend(const Style& style, const std::string& label, double radius = 3.5);
  void colour_bar(const std::vector<std::string>& colours, const Axis& scale);

  /// What the page shows under the pointer: these series at the nearest x, or the value of a grid's cell.
  void hover(const std::vector<double>& x, const std::vector<std::pair<std::string, std::vector<double>>>& series);
  void hover(const Grid& grid, const std::string& name, const std::vector<double>& values);

  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] bool is_wide() const { return frame_.width > Frame().width; }
  [[nodiscard]] std::string svg(bool with_hover) const;

 private:
  [[nodiscard]] std::string axes() const;

  std::string title_;
  Axis x_;
  Axis y_;
  Frame frame_;
  std::vector<std::string> title_lines_;
  Box area_;
  std::string body_;
  std::string legend_;
  Point legend_end_;
  std::string hover_;
};

}  // namespace marklab
