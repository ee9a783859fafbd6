#pragma once

// Writes a report and its figures. marklab replaces its own earlier reports and figures, and any other file only with
// the option force.

#include <string>
#include <vector>

#include "operations/operation.hpp"
#include "present/pages/page.hpp"

namespace marklab {

std::vector<Argument> report_arguments();

class ReportOutput {
 public:
  ReportOutput() = default;

  /// `page_argument` is the argument that names the HTML file. Throws InputError at once if it cannot be written,
  /// so that no work is wasted.
  ReportOutput(const Request& request, const std::string& page_argument);

  [[nodiscard]] bool wanted() const { return !page_.empty() || !figures_.empty(); }

  /// Closes the page with the user's call, and writes it.
  void write(Page page, const Host& host) const;

 private:
  void require_replaceable(const std::string& path) const;

  std::string page_;
  std::string figures_;
  bool force_ = false;
  std::string call_;
};

}  // namespace marklab
