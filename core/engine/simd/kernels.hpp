#pragma once

// The hot loops. Each is written once, with the Highway library, and compiled for every instruction set. A lane never
// mixes with another, and sums in the same order at every vector width. The kernels check nothing, so their callers
// must provide the padding and the alignment that are stated here.
//
// A table is an array of rows of kLanes floats, which must start on a cache line, as a Buffer does. In the kernels'
// sources, vectors are kept in plain arrays, because GCC cannot inline NEON vectors into std::array.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace marklab::simd {

/// Labellings are handled in blocks of this many, one in each lane of a table's row. A row is two AVX-512 vectors or
/// four AVX2 vectors. The number is the same on every machine, so that the work is divided in the same way.
inline constexpr std::size_t kLanes = 32;

/// The name of the instruction set that every machine can run.
inline constexpr const char* kPortableSet = "portable";

/// Returns the names of the instruction sets that this machine can run, best first, from "avx512", "avx2" and
/// "portable". The kernels use the first by default.
std::vector<std::string> instruction_sets();

std::string instruction_set_in_use();

/// Forces an instruction set for the whole process. Throws InputError if instruction_sets() does not list it. This must
/// not be called while a kernel runs.
void use_instruction_set(const std::string& name);

/// The formula of a term, where a and b are the table's values at a pair's first and second point.
enum class Form {
  kProduct,      ///< a b + beta (a + b)
  kBareProduct,  ///< a b + beta
  kSquaredGap,   ///< (a - b)^2
  kLinear,       ///< a + beta b
  kRatio,        ///< 1 - exp(-|a - b|)
  kEqual,        ///< 1 if a = b, and otherwise 0
  kLookup        ///< lookup[a beta + b]
};
inline constexpr int kFormCount = static_cast<int>(Form::kLookup) + 1;

/// The function of two values that is summed over the pairs.
struct Term {
  Form form = Form::kProduct;
  float beta = 0;
  const float* lookup = nullptr;
  const float* second_table = nullptr;  ///< If this is set, b is read from here and not from the table of a.
};

/// A pair of points, each given by the offset of its row in a table, which is its index times kLanes.
struct RowPair {
  std::uint32_t first;
  std::uint32_t second;
};

/// A run has at most this many pairs. Runs are summed apart before they join a total, so this bounds the rounding error
/// of a sum in single precision.
inline constexpr std::uint32_t kLongestRun = 256;

/// Consecutive pairs of one bin. A run starts where the run before it ends.
struct Run {
  std::uint32_t end;  ///< One past the index of the run's last pair.
  std::uint32_t row;  ///< The first of the rows of sums that the run adds to.
};

/// A channel is one term of the bins' basis in one weighting. There are at most four terms and two weightings.
inline constexpr std::size_t kMostChannels = 8;

/// The rows of a large table are prefetched this many pairs before they are needed, to hide the wait for memory.
inline constexpr std::size_t kLookAhead = 8;

/// The binned pairs of one tile. The view owns nothing.
struct TileView {
  std::span<const Run> runs;
  const RowPair* pairs;  ///< kLookAhead further pairs must be readable after the last.
  const float* weights;  ///< Indexed by pair and then channel. kMostChannels further weights must be readable.
  /// For each channel, the offset from a run's `row` to the row that the channel adds to. The channels are ordered by
  /// basis term (1, 3 or 4 of them) and then by weighting (1 or 2). A weighting's terms must have consecutive rows.
  std::span<const std::size_t> channel_rows;
  bool has_large_table = false;  ///< Whether the table of values is too large for the first-level cache.
};

/// The pair loop. For each run, channel and lane, it adds the sum of weight times term over the run's pairs to the
/// table `sums`. `table` has a row for each point.
void sum_pairs(const TileView& tile, const Term& term, const float* table, float* sums);

/// A sparse mark's labellings are handled in blocks with one bit for each lane. Four words of bits are one AVX2 vector.
inline constexpr std::size_t kSparseWords = 4;
inline constexpr std::size_t kSparseLanes = 64 * kSparseWords;

/// The values of one point in a block of kSparseLanes labellings. The values that are not 0 are kept in a separate
/// list, in the order of their lanes.
struct alignas(64) SparsePoint {
  std::array<std::uint64_t, kSparseWords> lanes;   ///< A bit is set for each lane whose value is not 0.
  std::array<std::uint32_t, kSparseWords> starts;  ///< For each word, the index in the list of its first value.
};

/// Sums weight times a b, as sum_pairs does, but spends time only on the products that are not 0. `values` is the list
/// that `points` refer to.
///
/// The sums are not a table of lanes: a channel's sum is at lane * stride + run.row * row_size + channel. From a run's
/// first channel on, kMostChannels sums are read and written back, so `stride` must leave room for them.
void sum_sparse_pairs(const TileView& tile, const SparsePoint* points, const float* values, float* sums,
                      std::size_t row_size, std::size_t stride);

struct RowWeight {
  std::uint32_t row;
  float weight;
};

/// Sets the kLanes values of `sums` to the weighted sum of the listed rows of a table.
void sum_rows(std::span<const RowWeight> rows, const float* table, float* sums);

/// A BandMatrix is stored in strips of this many rows, so that each input that is loaded serves several rows.
inline constexpr std::size_t kBandRows = 4;

/// A matrix in which each strip of kBandRows rows is zero outside one stretch of columns. The last strip is padded to
/// full height.
struct BandMatrix {
  struct Strip {
    std::size_t first_column;
    std::size_t columns;
    std::size_t offset;  ///< Where the strip starts in `entries`, which holds it column by column.
  };
  std::size_t rows = 0;
  std::vector<Strip> strips;
  std::vector<float> entries;
};

/// One or more tables that follow each other in memory.
struct Tables {
  const float* first;
  std::size_t count = 1;
  std::size_t rows = 0;  ///< The number of rows in each table. A single table does not need it.
};

/// Multiplies the matrix by each table. The products are written side by side into `result`, whose rows lie `stride`
/// floats apart and must each start on a cache line.
void multiply(const BandMatrix& matrix, const Tables& tables, float* result, std::size_t stride);

// The next six kernels scan a row of values. They may read past its end, up to the next multiple of kLanes, and ignore
// what they find there. The rows of a CurveSet have that room.

/// For each query q, sets above[q] to the number of values over high[q], and reached[q] to the number of values of at
/// least low[q]. Those four arrays must have room up to the next multiple of kLanes.
void count_beyond(const float* values, std::size_t count, std::span<const float> low, const float* high,
                  std::uint32_t* above, std::uint32_t* reached);

/// Writes to `places` the indices at which sign * value >= threshold, in rising order, and returns how many there are.
/// `sign` is 1 or -1.
std::size_t select_tail(const float* values, std::size_t count, float sign, float threshold, std::uint32_t* places);

struct Outside {
  std::size_t below;
  std::size_t above;
};

/// Counts the values below `low` and the values above `high`. It may stop early once both counts have reached `enough`.
Outside count_outside(std::span<const float> values, float low, float high, Outside enough);

/// Returns a threshold that has at most `count` values above it, and is within 1/128 of the values' range of the lowest
/// such threshold. If there are no more than `count` values, it returns the least. Sorting the values would take
/// several times as long. `values` must not be empty.
float tail_threshold(std::span<const float> values, std::size_t count);

struct RowRange {
  float least;
  float most;
};

/// Returns the range of the values that count. `excluded` holds 0 for each value that counts, and infinity for the
/// others. If no value counts, `least` is above `most`.
RowRange row_range(std::span<const float> values, const float* excluded);

float row_sum(std::span<const float> values);

/// The coordinates of some points, with an array for each axis.
struct Sites {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> z;  ///< This is empty for points in the plane.
};

/// Returns, for each target, the sum of weight * exp(-distance^2 / 2) over the sources at a distance below 10. If
/// `skipped` is not empty, it gives for each target the index of a source to leave out. The indices are doubles so that
/// they can be compared in the same vectors as the distances.
std::vector<double> sum_gaussians(const Sites& targets, const Sites& sources, std::span<const double> weights,
                                  std::span<const double> skipped);

/// A point has weights at this many nodes of a grid along each axis. In kernel_sum the nodes are half a bandwidth
/// apart, so the first weight that is left out is at most exp(-25).
inline constexpr std::size_t kTaps = 20;
using Taps = std::array<double, kTaps>;

/// Adds factor * down[row] * across[column] to a square of nodes, whose rows lie `stride` apart.
void spread_taps(double factor, const Taps& down, const Taps& across, double* corner, std::size_t stride);

/// Returns the sum of down[row] * across[column] * node over a square of nodes, whose rows lie `stride` apart.
double gather_taps(const Taps& down, const Taps& across, const double* corner, std::size_t stride);

/// Runs nothing but independent multiply-adds, and returns how many it ran. The benchmark times this to find the
/// machine's peak rate.
double spin_multiply_adds(std::size_t rounds);

}  // namespace marklab::simd
