#pragma once

// Writes and reads the tables /replicates, /tests, /departures, /curves and /failures of a results file, which
// docs/results-file.md describes. The first four list the records in the same order, and the reader relies on that.
// Records are streamed, so they are never all in memory.

#include <functional>

#include "io/hdf5/hdf5.hpp"
#include "studies/design.hpp"
#include "studies/store/journal.hpp"

namespace marklab {

/// Passes records to the sink that it is given.
using RecordSource = std::function<void(const RecordSink&)>;

/// Passes each replicate of `source` to `sink` once. If the source has both a complete record of a replicate and one
/// that lacks tests, the complete record wins. For that the source may be called twice. Throws InputError if a record
/// does not fit the design.
void read_each_once(const Design& design, const RecordSource& source, const RecordSink& sink);

/// Creates the tables, and fills them from `source`. The records must fit the design, and each replicate must come only
/// once. A test that is not done gets no row. Throws hdf5::Error if a write fails.
void write_records(const hdf5::File& file, const Design& design, const RecordSource& source);

/// Passes the stored records to `sink`. `design` must be the file's own. A test without a row is marked as not done.
/// Throws InputError if the tables contradict each other, and hdf5::Error if one cannot be read.
void read_records(const hdf5::File& file, const Design& design, const RecordSink& sink);

}  // namespace marklab
