#pragma once

// A small plotting library that writes SVG. A Plot is one panel with its title, axes and legend, and needs no style
// sheet or script. Positions are in the units of the data, and sizes are in pixels. No font is available to measure
// text with, so the widths of labels are estimated from their lengths.

#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// Escapes text for the content, or a double-quoted attribute, of an HTML or SVG element.
std::string escape_markup(std::string_view text);

/// Apart from the greys, the colours come from Okabe and Ito's palette, which colour-blind readers can tell apart.
namespace colour {
inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kVermilion = "#d55e00";
inline constexpr const char* kInk = "#222222";
inline constexpr const char* kGrey = "#777777";
inline constexpr const char* kBand = "#d4d8dc";

/// Returns the colour for a series. The colours repeat after seven series.
const char* nth(std::size_t index);
}  // namespace colour

struct Axis {
  /// `around` extends an axis at each end by this share of the values' range, so that no line touches the frame.
  static constexpr double kMargin = 0.04;

  std::string name;
  double low = 0;
  double high = 1;

  /// Returns an axis that reaches a little beyond all finite values. Its length is never 0, and without any finite
  /// value it runs from 0 to 1.
  static Axis around(std::string name, const std::vector<double>& values);

  /// Returns the ticks and their labels for an axis that is `pixels` long. They are 1, 2 or 5 times a power of ten
  /// apart, and far enough apart for the labels. `low` must be less than `high`.
  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks(double pixels, bool horizontal) const;
};

enum class Symbol { kLine, kDashes, kBand, kDot, kSquare, kRing, kTriangle, kDiamond };

struct Style {
  Symbol symbol;
  std::string colour;
};

/// The size of a panel, in pixels.
struct Frame {
  double width = 440;             ///< The width includes the margins and the labels.
  double height = 230;            ///< The height is that of the plotting area alone.
  std::vector<std::string> rows;  ///< If there are labels here, label k is at y = -k, in place of the ticks.
  bool equal_scales = false;      ///< If true, the area shrinks until a unit is equally long on both axes.
  /// If there are labels here, label k is at x = k, in place of the ticks. Some are left out if they would collide.
  std::vector<std::string> columns;
};

/// One panel of a figure. What is drawn later covers what was drawn earlier, and nothing is clipped to the axes.
class Plot {
 public:
  static constexpr double kMarkerRadius = 3.5;

  Plot(std::string title, Axis x, Axis y, Frame frame = {});

  [[nodiscard]] Point to_pixels(Point p) const;

  /// Returns the plotting area in pixels. Pixels count downwards, so y0 is its top.
  [[nodiscard]] const Box& area() const { return area_; }

  /// A line or a band has a gap wherever a y value is not finite. The vectors must be equally long.
  void line(const std::vector<double>& x, const std::vector<double>& y, const Style& style, double width = 1.5);
  void band(const std::vector<double>& x, const std::vector<double>& low, const std::vector<double>& high,
            const std::string& fill);

  /// Draws a symbol with the tooltip `tip`, unless the position is not finite.
  void marker(Point at, const Style& style, const std::string& tip, double radius = kMarkerRadius);

  /// Fills the square of side 1 about a place, as in a heat map. The text is written on it if it fits.
  void tile(Point at, const std::string& fill, const std::string& text, const std::string& tip);

  /// Adds raw SVG, in pixels. The caller must escape any text in it.
  void draw(const std::string& markup) { body_ += markup; }

  /// Adds an entry to the legend below the plot, which grows by a line when it is full.
  void legend(const Style& style, const std::string& label_text, double radius = kMarkerRadius);

  /// Adds an entry for a line that has markers on it.
  void legend(const Style& line, const Style& marker, const std::string& label_text);

  /// Adds a bar below the plot, in which the colours divide `scale` evenly from left to right.
  void colour_bar(const std::vector<std::string>& colours, const Axis& scale);

  /// Sets what a report's page shows under the pointer: the values of these series at the nearest x, or the value of a
  /// grid's cell. A later call replaces an earlier one.
  void hover(const std::vector<double>& x, const std::vector<std::pair<std::string, std::vector<double>>>& series);
  void hover(const Grid& grid, const std::string& name, const std::vector<double>& values);

  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] bool is_wide() const { return frame_.width > Frame().width; }

  /// Returns the panel as an SVG element. `with_hover` adds the data for the pointer, which only a report's page uses.
  [[nodiscard]] std::string svg(bool with_hover) const;

 private:
  [[nodiscard]] std::string axes() const;
  [[nodiscard]] std::vector<std::pair<double, std::string>> x_ticks() const;

  /// Adds a label to the legend, and returns the middle of the room that it leaves for a symbol.
  Point add_legend_label(const std::string& label_text);

  std::string title_;
  Axis x_;
  Axis y_;
  Frame frame_;
  std::vector<std::string> title_lines_;
  Box area_;
  std::string body_;
  std::string legend_;
  Point legend_end_;  ///< The next entry of the legend starts at this pixel, if it fits on the line.
  std::string hover_;
};

}  // namespace marklab
