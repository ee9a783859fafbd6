#pragma once

// What marklab makes of a file, for programs to read. `next` is the command to try, as the user would type it.

#include <string>

#include "io/patterns/inspection.hpp"
#include "present/data/data_table.hpp"
#include "present/provenance.hpp"

namespace marklab {

/// Returns a row for each column.
DataTable inspection_rows(const Inspection& inspection);

std::string inspection_json(const Inspection& inspection, const std::string& next);

/// Returns all but the columns as texts, which is how the libraries get them. A list has a line for each entry.
SettingList inspection_facts(const Inspection& inspection, const std::string& next);

}  // namespace marklab
