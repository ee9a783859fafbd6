#include "present/format.hpp"

#include <nlohmann/json.hpp>

#include "present/data/result_json.hpp"

namespace marklab {

std::string format_table(const DataTable& rows, const TextTable& for_people, Format format) {
  switch (format) {
    case Format::kCsv: return to_csv(rows);
    case Format::kJson: return to_text(rows_json(rows));
    case Format::kMarkdown: return to_markdown(for_people);
    case Format::kLatex: return to_latex(for_people);
    default: return to_plain(for_people);
  }
}

}  // namespace marklab
