#include "operations/report_output.hpp"

#include <filesystem>
#include <fstream>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/files.hpp"

namespace marklab {

namespace fs = std::filesystem;

std::vector<Argument> report_arguments() {
  return in_section(Argument::Section::kOutput,
                    {{"report", "FILE.html",
                      "Also write a report, which is one web page with the findings, the figures and the methods."},
                     {"figures", "DIR", "Also write the report's figures into this folder, as SVG files."},
                     force_argument()});
}

ReportOutput::ReportOutput(const Request& request, const std::string& page_argument)
    : page_(request.text(page_argument)),
      figures_(request.text("figures")),
      force_(request.has("force")),
      call_(request.call) {
  if (fs::exists(figures_) && !fs::is_directory(figures_))
    fail("{}: {} is not a folder", spelt("figures"), quote(figures_));
  if (page_.empty()) return;
  if (fs::is_directory(page_)) fail_to_write(page_, EISDIR);
  if (!fs::exists(page_)) require_writable_folder(page_);
  require_replaceable(page_);
}

void ReportOutput::require_replaceable(const std::string& path) const {
  if (force_ || !fs::is_regular_file(path) || fs::is_empty(path)) return;
  // marklab's own files name their generator within this many bytes.
  constexpr std::size_t kHeadBytes = 200;
  std::string start(kHeadBytes, 0);
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start.find(R"(data-generator="marklab")") != std::string::npos) return;
  fail("{} exists, and is not a marklab report. Choose another name, or replace it with {}", path,
       spelt("force", "true"));
}

void ReportOutput::write(Page page, const Host& host) const {
  page.close(call_);
  if (!figures_.empty()) {
    fs::create_directories(figures_);
    for (const auto& figure : page.figures()) require_replaceable(fs::path(figures_) / figure.file_name);
    for (const auto& figure : page.figures()) replace_file(fs::path(figures_) / figure.file_name, figure.svg);
    host.tell(fmt::format("Wrote {} to {}", counted(page.figures().size(), "figure"), figures_));
  }
  if (page_.empty()) return;
  replace_file(page_, page.html());
  host.tell(fmt::format("Wrote the report {}", page_));
}

}  // namespace marklab
