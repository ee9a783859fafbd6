#pragma once

// While a program such as QGIS has a GeoPackage open, SQLite keeps the latest edits in a second file, FILE-wal. They
// are merged in here, in memory, because SQLite would change the user's files to do so, and because a study stores one
// file for each name. The log's format is at https://sqlite.org/fileformat2.html#the_write_ahead_log.

#include <string>
#include <string_view>

#include "io/formats/text_file.hpp"

namespace marklab {

/// Returns the database with every transaction that the log has committed. Throws InputError if the result would have
/// more than `limit` bytes.
File with_logged_edits(File database, std::string_view log, std::size_t limit = kLargestFile);

/// Does the same with the log beside the path `database.name`, if there is one. Throws InputError if a rollback journal
/// there shows that the database is half written.
File with_edits_beside(File database, std::size_t limit);

}  // namespace marklab
