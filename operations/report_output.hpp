#pragma once

#include <string>

#include "operations/operation.hpp"
#include "present/pages/page.hpp"

namespace marklab {

std::vector<Argument> report_arguments();

/// Where a report and its figures go; either may be empty. marklab's own earlier reports and figures are replaced,
/// and any other file only with `force`.
class ReportOutput {
 public:
  /// Refuses a bad place at once, before the work.
  ReportOutput(const Request& request, const std::string& page_argument);

  [[nodiscard]] bool wanted() const { return !page_.empty() || !figures_.empty(); }
  void write(const Page& page) const;

 private:
  void require_replaceable(const std::string& path) const;

  Host host_;
  std::string page_;
  std::string figures_;
  bool force_;
};

}  // namespace marklab
