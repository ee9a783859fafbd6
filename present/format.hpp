#pragma once

// The formats in which a result can be written. Each command offers some of them.

#include <string>

#include "core/choices.hpp"
#include "present/data/data_table.hpp"

namespace marklab {

enum class Format { kTable, kCsv, kJson, kMarkdown, kLatex, kGeoJson, kAsciiGrid };
constexpr auto value_names(Format) { return std::array{"table", "csv", "json", "markdown", "latex", "geojson", "asc"}; }

/// CSV and JSON show the rows. The other formats show the table for people.
std::string format_table(const DataTable& rows, const TextTable& for_people, Format format);

}  // namespace marklab
