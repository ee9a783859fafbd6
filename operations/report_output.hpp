#pragma once

#include <string>

#include "report/page.hpp"

namespace marklab {

/// Where a report and its figures go; either may be empty. marklab's own earlier reports and figures are replaced,
/// and any other file only with `force`.
class ReportOutput {
 public:
  /// Refuses a bad place at once, before the work.
  ReportOutput(std::string page, std::string figures, bool force);

  [[nodiscard]] bool wanted() const { return !page_.empty() || !figures_.empty(); }
  void write(const Page& page) const;

 private:
  void require_replaceable(const std::string& path) const;

  std::string page_;
  std::string figures_;
  bool force_;
};

}  // namespace marklab
