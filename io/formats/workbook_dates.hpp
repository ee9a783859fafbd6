#pragma once

#include <string>
#include <vector>

#include "io/formats/zipped_xml.hpp"

namespace marklab {

/// Which of a workbook's styles show a number as a date or a time. A spreadsheet turns a typed 1.5 into 1 May, whose
/// serial number is no measurement.
class DateStyles {
 public:
  explicit DateStyles(const ZippedXml& archive);

  [[nodiscard]] bool shows_date(std::size_t style) const { return style < dates_.size() && dates_[style]; }
  [[nodiscard]] std::string text(double serial) const;

 private:
  std::vector<bool> dates_;
  bool counts_from_1904_ = false;
};

}  // namespace marklab
