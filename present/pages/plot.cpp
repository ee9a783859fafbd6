#include "present/pages/plot.hpp"

#include <fmt/format.h>

#include <array>
#include <numbers>
#include <tuple>

#include "core/base/text.hpp"

namespace marklab {
namespace {

// Lengths in this file are in pixels. The small offsets that have no name only align a label with its tick or symbol.

// These are generous average widths of a letter in the 12-pixel labels, and in the bold 13-pixel title.
constexpr double kLetterWidth = 6.9;
constexpr double kTitleLetterWidth = 7.4;
constexpr double kLineHeight = 17;
constexpr double kRowLabelLineHeight = 12;  // Both lines of a label must fit in one row of a plot.

// Texts come from the user's data, and are cut to these numbers of letters or lines so that they fit in their panel.
constexpr std::size_t kMostTitleLines = 3;
constexpr std::size_t kMostRowLabelLines = 2;
constexpr std::size_t kLongestRowLabelLine = 60;
constexpr std::size_t kLongestLegendLabel = 48;
constexpr std::size_t kLongestScaleName = 58;
constexpr std::size_t kLongestXName = 50;
constexpr std::size_t kLongestYName = 36;

// The left margin is the widest tick label plus room for the tick and the axis's name. A plot with rows has no such
// name. The room below the area holds the labels and the name of the x axis.
constexpr double kLeftMargin = 34;
constexpr double kAxisNameRoom = 20;
constexpr double kRightMargin = 20;
constexpr double kTopMargin = 10;
constexpr double kRoomBelowArea = 42;
constexpr double kColourBarMargin = 70;

// A square looks as large as a dot if half its side is this share of the dot's radius.
constexpr double kSquareScale = 0.9;

// Likewise, the corners of a triangle or a diamond are this many radii from its middle.
constexpr double kCornerScale = 1.35;

// A line in the legend is long enough to show dashes on both sides of a marker.
constexpr double kLegendSymbolWidth = 26;

// Values whose range is below this share of their size differ only by rounding. Their axis extends by kFlatAxisMargin
// times their size, or times 1 if they are smaller than that.
constexpr double kFlatRange = 1e-12;
constexpr double kFlatAxisMargin = 0.1;

// The search for a spacing of ticks starts at the power of ten that gives at least this many intervals, and widens it.
constexpr double kFirstTickIntervals = 8;

// Ticks are at least this far apart, and labels side by side keep a gap, so that an axis does not look crowded.
constexpr double kLeastXTickSpacing = 42;
constexpr double kLeastYTickSpacing = 30;
constexpr double kTickLabelGap = 14;

// A tick at an end of the axis is kept even if rounding puts it outside by this share of the spacing.
constexpr double kTickRounding = 1e-9;

// If a spacing is tiny beside the values, counting on may not change them. This limit ends the loop all the same.
constexpr std::size_t kMostTicks = 100;

// Outside this range of sizes, labels with fixed decimals would be too long, so they may have an exponent.
constexpr double kLeastFixedLabel = 1e-3;
constexpr double kLargestFixedLabel = 1e9;

double width_of(std::string_view text) { return kLetterWidth * static_cast<double>(text_width(text)); }

std::string label(Point at, std::string_view text, std::string_view anchor, std::string_view extra = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", at.x, at.y, anchor, extra,
                     escape_markup(text));
}

std::string segment(Point from, Point to, std::string_view stroke) {
  return fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"/>)", from.x, from.y, to.x, to.y, stroke);
}

std::string stroked(const std::string& path, const Style& style, double width) {
  return fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round" {}/>)", path,
                     style.colour, width,
                     style.symbol == Symbol::kDashes ? R"(stroke-dasharray="5 3")" : R"(stroke-linecap="round")");
}

std::string shape(Point at, const Style& style, double radius, const std::string& tip) {
  const std::string title = tip.empty() ? "" : fmt::format("<title>{}</title>", escape_markup(tip));
  if (style.symbol == Symbol::kSquare) {
    return fmt::format(R"(<rect x="{0:.1f}" y="{1:.1f}" width="{2:.1f}" height="{2:.1f}" fill="{3}">{4}</rect>)",
                       at.x - kSquareScale * radius, at.y - kSquareScale * radius, 2 * kSquareScale * radius,
                       style.colour, title);
  }
  if (style.symbol == Symbol::kTriangle || style.symbol == Symbol::kDiamond) {
    const int corners = style.symbol == Symbol::kTriangle ? 3 : 4;
    std::string points;
    for (int k = 0; k < corners; ++k) {
      const double angle = 2 * std::numbers::pi * k / corners;
      points += fmt::format("{:.1f},{:.1f} ", at.x + kCornerScale * radius * std::sin(angle),
                            at.y - kCornerScale * radius * std::cos(angle));
    }
    return fmt::format(R"(<polygon points="{}" fill="{}">{}</polygon>)", points, style.colour, title);
  }
  return fmt::format(
      R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.2f}" fill="{}"{}>{}</circle>)", at.x, at.y, radius, style.colour,
      style.symbol == Symbol::kRing ? fmt::format(R"( fill-opacity="0.1" stroke="{}")", style.colour) : "", title);
}

std::string legend_line(Point middle, const Style& style) {
  return stroked(fmt::format("M{:.1f} {:.1f}h{}", middle.x - kLegendSymbolWidth / 2, middle.y, kLegendSymbolWidth),
                 style, 1.5);
}

/// Breaks a text into lines of at most `room` letters. What does not fit in `most_lines` is cut off.
std::vector<std::string> fit_lines(const std::string& text, std::size_t room, std::size_t most_lines) {
  std::vector<std::string> lines = break_lines(text, room, most_lines);
  for (std::string& line : lines) line = shorten(line, room);
  return lines;
}

std::vector<std::string> break_title(const std::string& title, double width) {
  return fit_lines(title, static_cast<std::size_t>((width - 12) / kTitleLetterWidth), kMostTitleLines);
}

/// A long label gets a second line, because its end is often all that tells a row from its neighbours.
std::vector<std::string> break_row_label(const std::string& text) {
  return fit_lines(text, kLongestRowLabelLine, kMostRowLabelLines);
}

/// Lists values for the page's script, each followed by a comma. A value that is not finite is left blank.
std::string number_list(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) text += std::isfinite(value) ? fmt::format("{:.4g},", value) : ",";
  return text;
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string escaped = printable(text);
  for (const auto& [from, to] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
    escaped = replace_all(escaped, from, to);
  }
  return escaped;
}

const char* colour::nth(std::size_t index) {
  constexpr std::array kPalette{kBlue, kVermilion, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};
  return kPalette[index % kPalette.size()];
}

Axis Axis::around(std::string name, const std::vector<double>& values) {
  Axis axis{std::move(name), kInfinity, -kInfinity};
  for (const double value : values) {
    if (std::isfinite(value))
      std::tie(axis.low, axis.high) = std::pair(std::min(axis.low, value), std::max(axis.high, value));
  }
  if (axis.low > axis.high) return {axis.name};
  const double span = axis.high - axis.low;
  const double margin = span > kFlatRange * std::abs(axis.high)
                            ? kMargin * span
                            : std::max(kFlatAxisMargin * std::abs(axis.high), kFlatAxisMargin);
  return {axis.name, axis.low - margin, axis.high + margin};
}

std::vector<std::pair<double, std::string>> Axis::ticks(double pixels, bool horizontal) const {
  for (double decade = std::pow(10, std::floor(std::log10((high - low) / kFirstTickIntervals)));; decade *= 10) {
    for (const double step : {decade, 2 * decade, 5 * decade}) {
      const int decimals = std::max(0, -static_cast<int>(std::lround(std::log10(decade))));
      const double size = std::max(std::abs(low), std::abs(high));
      std::vector<std::pair<double, std::string>> found;
      double widest = 0;
      for (double k = std::ceil(low / step - kTickRounding);
           k * step <= high + kTickRounding * step && found.size() < kMostTicks; ++k) {
        const double value = k * step + 0.0;  // Adding 0.0 turns -0 into 0.
        const std::string text = size < kLeastFixedLabel || size >= kLargestFixedLabel
                                     ? fmt::format("{:.8g}", value)
                                     : fmt::format("{:.{}f}", value, decimals);
        found.emplace_back(value, text[0] == '-' ? "−" + text.substr(1) : text);
        widest = std::max(widest, width_of(found.back().second));
      }
      const double least_spacing =
          horizontal ? std::max(widest + kTickLabelGap, kLeastXTickSpacing) : kLeastYTickSpacing;
      if (found.size() <= 1 || pixels * step / (high - low) >= least_spacing) return found;
    }
  }
}

Plot::Plot(std::string title, Axis x, Axis y, Frame frame)
    : title_(std::move(title)),
      x_(std::move(x)),
      y_(std::move(y)),
      frame_(std::move(frame)),
      title_lines_(break_title(title_, frame_.width)) {
  double widest = 0;
  for (const std::string& row : frame_.rows) {
    for (const std::string& line : break_row_label(row)) widest = std::max(widest, width_of(line) - kAxisNameRoom);
  }
  if (frame_.rows.empty()) {
    for (const auto& tick : y_.ticks(frame_.height, false)) widest = std::max(widest, width_of(tick.second));
  }
  const double top = kTopMargin + kLineHeight * static_cast<double>(title_lines_.size());
  area_ = {.x0 = widest + kLeftMargin, .x1 = frame_.width - kRightMargin, .y0 = top, .y1 = top + frame_.height};
  if (frame_.equal_scales) {
    const double scale = std::min(area_.width() / (x_.high - x_.low), area_.height() / (y_.high - y_.low));
    const double spare = (area_.width() - scale * (x_.high - x_.low)) / 2;
    area_ = {.x0 = area_.x0 + spare, .x1 = area_.x1 - spare, .y0 = top, .y1 = top + scale * (y_.high - y_.low)};
  }
  // The legend starts at the end of a full line, so that its first entry begins a new line.
  legend_end_ = {frame_.width, area_.y1 + kRoomBelowArea};
}

Point Plot::to_pixels(Point p) const {
  return {area_.x0 + (p.x - x_.low) / (x_.high - x_.low) * area_.width(),
          area_.y1 - (p.y - y_.low) / (y_.high - y_.low) * area_.height()};
}

void Plot::line(const std::vector<double>& x, const std::vector<double>& y, const Style& style, double width) {
  std::string path;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (!std::isfinite(y[k])) continue;
    const Point p = to_pixels({x[k], y[k]});
    path += k > 0 && std::isfinite(y[k - 1]) ? fmt::format("L{:.1f} {:.1f}", p.x, p.y)
                                             : fmt::format("M{:.1f} {:.1f}h0", p.x, p.y);
  }
  if (!path.empty()) body_ += stroked(path, style, width);
}

void Plot::band(const std::vector<double>& x, const std::vector<double>& low, const std::vector<double>& high,
                const std::string& fill) {
  std::string path;
  const auto add = [&](char command, std::size_t k, double y) {
    const Point p = to_pixels({x[k], y});
    path += fmt::format("{}{:.1f} {:.1f}", command, p.x, p.y);
  };
  for (std::size_t first = 0, end = 0; first < x.size(); first = ++end) {
    for (; end < x.size() && std::isfinite(low[end] + high[end]); ++end) add(end == first ? 'M' : 'L', end, low[end]);
    for (std::size_t k = end; k-- > first;) add('L', k, high[k]);
  }
  if (!path.empty()) body_ += fmt::format(R"(<path d="{}" fill="{}"/>)", path, fill);
}

void Plot::marker(Point at, const Style& style, const std::string& tip, double radius) {
  if (std::isfinite(at.x + at.y)) body_ += shape(to_pixels(at), style, radius, tip);
}

void Plot::tile(Point at, const std::string& fill, const std::string& text, const std::string& tip) {
  const Point from = to_pixels(at + Point{-0.5, 0.5});
  const Point to = to_pixels(at + Point{0.5, -0.5});
  body_ += fmt::format(
      R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}" stroke="#fff"><title>{}</title></rect>)",
      from.x, from.y, to.x - from.x, to.y - from.y, fill, escape_markup(tip));
  if (width_of(text) < to.x - from.x)
    body_ += label(to_pixels(at) + Point{0, 4}, text, "middle", R"( pointer-events="none")");
}

Point Plot::add_legend_label(const std::string& label_text) {
  const std::string text = shorten(label_text, kLongestLegendLabel);
  const double width = kLegendSymbolWidth + 12 + width_of(text);
  if (legend_end_.x + width > frame_.width)
    legend_end_ = {std::min(area_.x0, frame_.width - width), legend_end_.y + kLineHeight};
  const Point start = legend_end_;
  legend_ += label(start + Point{kLegendSymbolWidth + 6, 0}, text, "start");
  legend_end_.x += width;
  return start + Point{kLegendSymbolWidth / 2 + 1, -4};
}

void Plot::legend(const Style& style, const std::string& label_text, double radius) {
  const Point at = add_legend_label(label_text);
  if (style.symbol == Symbol::kBand) {
    legend_ += fmt::format(R"(<path d="M{:.1f} {:.1f}h18v10h-18z" fill="{}"/>)", at.x - 9, at.y - 5, style.colour);
  } else if (style.symbol == Symbol::kLine || style.symbol == Symbol::kDashes) {
    legend_ += legend_line(at, style);
  } else {
    legend_ += shape(at, style, radius, "");
  }
}

void Plot::legend(const Style& line, const Style& marker, const std::string& label_text) {
  const Point at = add_legend_label(label_text);
  legend_ += legend_line(at, line) + shape(at, marker, kMarkerRadius, "");
}

void Plot::colour_bar(const std::vector<std::string>& colours, const Axis& scale) {
  const double left = kColourBarMargin;
  const double width = frame_.width - 2 * left;
  const double top = legend_end_.y + 6;
  // Each colour is painted up to the bar's right end, and the next covers the rest, so that no seams show.
  const double step = width / static_cast<double>(colours.size());
  for (std::size_t k = 0; k < colours.size(); ++k) {
    const double from = static_cast<double>(k) * step;
    legend_ += fmt::format(R"(<path d="M{:.1f} {:.1f}h{:.1f}v10H{:.1f}z" fill="{}"/>)", left + from, top, width - from,
                           left + from, colours[k]);
  }
  for (const auto& [value, text] : scale.ticks(width, true)) {
    const double x = left + (value - scale.low) / (scale.high - scale.low) * width;
    legend_ += segment({x, top + 10}, {x, top + 14}, colour::kInk) + label({x, top + 26}, text, "middle");
  }
  legend_ += label({frame_.width / 2, top + 42}, shorten(scale.name, kLongestScaleName), "middle");
  legend_end_ = {frame_.width, top + 42};
}

void Plot::hover(const std::vector<double>& x, const std::vector<std::pair<std::string, std::vector<double>>>& series) {
  hover_ = fmt::format(R"(<g class="series" data-box="{},{},{},{}"><g data-name="{}" data-values="{}"/>)", area_.x0,
                       area_.x1, area_.y0, area_.y1, escape_markup(x_.name), number_list(x));
  for (const auto& [name, values] : series) {
    hover_ += fmt::format(R"(<g data-name="{}" data-values="{}"/>)", escape_markup(name), number_list(values));
  }
  hover_ += "</g>";
}

void Plot::hover(const Grid& grid, const std::string& name, const std::vector<double>& values) {
  const Point from = to_pixels({grid.box.x0, grid.box.y1});
  const Point to = to_pixels({grid.box.x1, grid.box.y0});
  hover_ = fmt::format(
      R"(<g class="series" data-box="{},{},{},{}" data-shape="{},{}"><g data-name="{}" data-values="{}"/></g>)", from.x,
      to.x, from.y, to.y, grid.columns, grid.rows, escape_markup(name), number_list(values));
}

std::vector<std::pair<double, std::string>> Plot::x_ticks() const {
  if (frame_.columns.empty()) return x_.ticks(area_.width(), true);
  double widest = 0;
  for (const std::string& column : frame_.columns) widest = std::max(widest, width_of(column));
  const double column_width = area_.width() / (x_.high - x_.low);
  const auto stride = static_cast<std::size_t>(std::ceil((widest + kTickLabelGap / 2) / column_width));
  std::vector<std::pair<double, std::string>> ticks;
  for (std::size_t k = 0; k < frame_.columns.size(); k += stride) ticks.emplace_back(k, frame_.columns[k]);
  return ticks;
}

std::string Plot::axes() const {
  std::string markup =
      fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="none" stroke="{}"/>)", area_.x0,
                  area_.y0, area_.width(), area_.height(), colour::kGrey);
  for (const auto& [value, text] : x_ticks()) {
    const double x = to_pixels({value, y_.low}).x;
    markup += segment({x, area_.y1}, {x, area_.y1 + 4}, colour::kGrey);
    if (x + width_of(text) / 2 < frame_.width) markup += label({x, area_.y1 + 17}, text, "middle");
  }
  auto y_ticks = y_.ticks(area_.height(), false);
  if (!frame_.rows.empty()) y_ticks.clear();
  for (std::size_t k = 0; k < frame_.rows.size(); ++k) y_ticks.emplace_back(-static_cast<double>(k), frame_.rows[k]);
  double widest = 0;
  for (const auto& [value, text] : y_ticks) {
    const double y = to_pixels({x_.low, value}).y;
    const auto lines = break_row_label(text);
    // The lowest label is raised if need be, to stay clear of the first label of the x axis.
    double baseline = std::min(y + 4, area_.y1 + 2) - kRowLabelLineHeight * static_cast<double>(lines.size() - 1) / 2;
    markup += segment({area_.x0 - 4, y}, {area_.x0, y}, colour::kGrey);
    for (const std::string& line : lines) {
      markup += label({area_.x0 - 7, baseline}, line, "end");
      baseline += kRowLabelLineHeight;
    }
    widest = std::max(widest, width_of(text));
  }
  markup += label({area_.centre().x, area_.y1 + 35}, shorten(x_.name, kLongestXName), "middle");
  const Point side{std::max(13.0, area_.x0 - widest - 18), area_.centre().y};
  if (!frame_.rows.empty()) return markup;
  return markup + label(side, shorten(y_.name, kLongestYName), "middle",
                        fmt::format(R"svg( transform="rotate(-90 {:.1f} {:.1f})")svg", side.x, side.y));
}

std::string Plot::svg(bool with_hover) const {
  std::string markup = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" data-generator="marklab" viewBox="0 0 {0:.0f} {1:.0f}" width="{0:.0f}" height="{1:.0f}" )"
      R"(role="img" aria-label="{2}" font-family="Helvetica,Arial,sans-serif" font-size="12" fill="{3}">)"
      R"(<rect width="100%" height="100%" fill="#fff"/>)",
      frame_.width, legend_end_.y + 10, escape_markup(title_), colour::kInk);
  for (std::size_t k = 0; k < title_lines_.size(); ++k) {
    markup += label({frame_.width / 2, kLineHeight * static_cast<double>(k + 1)}, title_lines_[k], "middle",
                    R"( font-size="13" font-weight="bold")");
  }
  return markup + body_ + axes() + legend_ + (with_hover ? hover_ : "") + "</svg>\n";
}

}  // namespace marklab
