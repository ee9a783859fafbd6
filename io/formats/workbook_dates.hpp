#pragma once

// A workbook stores a date as a plain number, and only the cell's style says that it is a date. We must know, because a
// spreadsheet may turn a typed 1.5 into 1 May, whose serial number would pass for a measurement.

#include <string>
#include <vector>

#include "io/formats/zipped_xml.hpp"

namespace marklab {

class DateStyles {
 public:
  explicit DateStyles(const ZippedXml& archive);

  [[nodiscard]] bool shows_date(std::size_t style) const { return style < dates_.size() && dates_[style]; }

  /// Returns a serial number, which counts days, as "2024-05-01", "13:30:00" or both.
  [[nodiscard]] std::string text(double serial) const;

 private:
  std::vector<bool> dates_;
  bool counts_from_1904_ = false;
};

}  // namespace marklab
