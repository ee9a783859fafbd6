#include "io/formats/workbook_dates.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

#include "core/base/text.hpp"

namespace marklab {
namespace {

/// The .xlsx standard reserves these format numbers for dates and times, including East Asian and Thai forms.
bool is_built_in_date(double format) {
  return (format >= 14 && format <= 22) || (format >= 27 && format <= 36) || (format >= 45 && format <= 47) ||
         (format >= 50 && format <= 58) || (format >= 71 && format <= 81);
}

/// A format code shows a date if it has a letter for a day, month, year, hour or second, and no place for the digits of
/// a plain number. Letters in literal text, colours and conditions do not count.
bool is_date_code(const std::string& code) {
  bool has_letter = false;
  for (std::size_t k = 0; k < code.size() && code[k] != ';'; ++k) {
    if (code[k] == '\\' || code[k] == '_' || code[k] == '*') {
      ++k;
    } else if (code[k] == '"' || code[k] == '[') {
      const std::size_t end = std::min(code.find(code[k] == '"' ? '"' : ']', k + 1), code.size());
      has_letter = has_letter || (code[k] == '[' && end > k + 1 && code.find_first_not_of("hms", k + 1) == end);
      k = end;
    } else if (code[k] == '#' || (code[k] == '0' && !has_letter) || code.compare(k, 7, "general") == 0 ||
               code.compare(k, 8, "standard") == 0) {
      return false;
    } else {
      has_letter = has_letter || std::string_view("dmyhs").find(code[k]) != std::string_view::npos;
    }
  }
  return has_letter;
}

}  // namespace

DateStyles::DateStyles(const ZippedXml& archive) {
  std::map<double, bool> own_formats;
  bool of_cells = false;
  archive.parse("xl/styles.xml", [&](const XmlElement& element) {
    const double format = parse_number(element.attribute("numFmtId")).value_or(0);
    if (element.name == "numFmt") own_formats.try_emplace(format, is_date_code(lower(element.attribute("formatCode"))));
    of_cells = element.name == "cellXfs" || (of_cells && element.name != "cellStyleXfs");
    if (of_cells && element.name == "xf")
      dates_.push_back(own_formats.contains(format) ? own_formats[format] : is_built_in_date(format));
  });
  archive.parse("xl/workbook.xml", [&](const XmlElement& element) {
    counts_from_1904_ =
        counts_from_1904_ || element.attribute("date1904") == "1" || element.attribute("date1904") == "true";
  });
}

std::string DateStyles::text(double serial) const {
  using namespace std::chrono;
  constexpr double kLastSerial = 2958465;  // This is 31 December 9999, the last date that a spreadsheet shows.
  constexpr double kFalseLeapDay = 60;
  constexpr double kSecondsInDay = 86400;
  const seconds since(std::llround(std::clamp(serial, 0.0, kLastSerial) * kSecondsInDay));
  const hh_mm_ss time(since % days(1));
  std::string clock =
      fmt::format("{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
  if (since < days(1)) return clock;
  // The count from 1900 includes a 29 February 1900, which never existed, so later dates shift by a day.
  const sys_days origin = counts_from_1904_ ? 1904y / 1 / 1 : 1899y / 12 / (serial < kFalseLeapDay ? 31 : 30);
  const year_month_day day(origin + floor<days>(since));
  const std::string date = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                                       static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
  return time.to_duration() == 0s ? date : date + " " + clock;
}

}  // namespace marklab
