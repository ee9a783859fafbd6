#pragma once

#include <functional>

#include "io/hdf5/hdf5.hpp"
#include "studies/design.hpp"
#include "studies/store/journal.hpp"

namespace marklab {

/// Passes records to the sink that it is given.
using RecordSource = std::function<void(const RecordSink&)>;

/// Passes on each replicate once: complete, if the source has it so. The source may be read twice.
void read_each_once(const Design& design, const RecordSource& source, const RecordSink& sink);

// The tables /replicates, /tests, /departures and /curves, which list the records in one order, and /failures.
// Both functions stream, so memory does not grow with the replicates.

void write_records(const hdf5::File& file, const Design& design, const RecordSource& source);
void read_records(const hdf5::File& file, const Design& design, const RecordSink& sink);

}  // namespace marklab
