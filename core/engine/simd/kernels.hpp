#pragma once

// The hot loops. Each is written once, with Highway, and compiled for every instruction set. A lane never mixes
// with another, and sums in the same order at every vector width. Vectors stand in plain arrays, since GCC cannot
// inline those of NEON into std::array.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace marklab::simd {

/// Labellings are handled in blocks of this many: a table holds a row of kLanes floats for each point.
inline constexpr std::size_t kLanes = 32;

/// What this machine runs of "avx512", "avx2" and "portable", best first.
std::vector<std::string> instruction_sets();

/// Forces one of them for the whole process. Not to be called while kernels run.
void use_instruction_set(const std::string& name);

/// How two entries a and b of a table combine.
enum class Form {
  kProduct,      ///< a b + beta (a + b)
  kBareProduct,  ///< a b + beta
  kSquaredGap,   ///< (a - b)^2
  kLinear,       ///< a + beta b
  kRatio,        ///< 1 - exp(-|a - b|)
  kEqual,        ///< 1 if a = b
  kLookup        ///< lookup[a beta + b]
};

struct Term {
  Form form = Form::kProduct;
  float beta = 0;
  const float* lookup = nullptr;
  const float* second_table = nullptr;  ///< From which b is taken, if it is another.
};

/// Offsets of two points' rows in a table.
struct RowPair {
  std::uint32_t first;
  std::uint32_t second;
};

/// In pairs. It also bounds the rounding error of a sum in single precision.
inline constexpr std::uint32_t kLongestRun = 256;

/// Pairs up to `end`, whose sums go to the rows from `row` on.
struct Run {
  std::uint32_t end;
  std::uint32_t row;
};

inline constexpr std::size_t kMostChannels = 8;

/// In pairs: how early their rows are fetched from a large table.
inline constexpr std::size_t kLookAhead = 8;

struct TileView {
  std::span<const Run> runs;
  const RowPair* pairs;  ///< With kLookAhead more.
  const float* weights;  ///< One for each pair and channel, and kMostChannels more.
  /// Where each channel's rows start: for 1, 3 or 4 rows that follow each other, and within each for 1 or 2 weightings.
  std::span<const std::size_t> channel_rows;
  bool has_large_table = false;  ///< Too large for the first cache.
};

/// For each run, channel and lane: adds the sum over the run's pairs of weight times term.
void sum_pairs(const TileView& tile, const Term& term, const float* table, float* sums);

/// Labellings of a sparse mark are handled in blocks of this many words of bits.
inline constexpr std::size_t kSparseWords = 4;
inline constexpr std::size_t kSparseLanes = 64 * kSparseWords;

/// The lanes in which a point's value is not 0, and for each word of them where those values start in a list.
struct alignas(64) SparsePoint {
  std::array<std::uint64_t, kSparseWords> lanes;
  std::array<std::uint32_t, kSparseWords> starts;
};

/// As sum_pairs for the product of two values, at the cost of the products that are not 0. Each lane has `stride` sums
/// of its own, in which a run's channels follow each other from `row_size` times its row. kMostChannels more are read.
void sum_sparse_pairs(const TileView& tile, const SparsePoint* points, const float* values, float* sums,
                      std::size_t row_size, std::size_t stride);

struct RowWeight {
  std::uint32_t row;
  float weight;
};

/// The kLanes weighted sums of some rows of a table.
void sum_rows(std::span<const RowWeight> rows, const float* table, float* sums);

/// A matrix whose rows come in groups of kBandRows, each with one stretch of columns that are not zero.
inline constexpr std::size_t kBandRows = 4;
struct BandMatrix {
  struct Strip {
    std::size_t first_column;
    std::size_t columns;
    std::size_t offset;  ///< Into `entries`, which holds the strip column by column.
  };
  std::size_t rows = 0;
  std::vector<Strip> strips;
  std::vector<float> entries;
};

/// Tables of kLanes columns that follow each other in memory.
struct Tables {
  const float* first;
  std::size_t count = 1;
  std::size_t rows = 0;  ///< Of each.
};

/// The products stand side by side, in rows that lie `stride` floats apart.
void multiply(const BandMatrix& matrix, const Tables& tables, float* result, std::size_t stride);

// The row kernels may read up to a multiple of kLanes, and ignore what they find beyond `count`.

/// For each query q: above[q] counts the values over high[q], and reached[q] those of at least low[q].
/// The queries' four arrays must have room for a multiple of kLanes.
void count_beyond(const float* values, std::size_t count, std::span<const float> low, const float* high,
                  std::uint32_t* above, std::uint32_t* reached);

/// Lists the places where sign * value >= threshold, and returns their number.
std::size_t select_tail(const float* values, std::size_t count, float sign, float threshold, std::uint32_t* places);

struct Outside {
  std::size_t below;
  std::size_t above;
};

/// Counts the values below `low` and above `high`. May stop once it has `enough` on both sides.
Outside count_outside(std::span<const float> values, float low, float high, Outside enough);

/// A threshold with at most `count` values above it, and not many fewer. Sorting them would take several times as long.
float tail_threshold(std::span<const float> values, std::size_t count);

struct RowRange {
  float least;
  float most;
};

/// `excluded` holds 0 for each value that counts, and infinity for the others.
RowRange row_range(std::span<const float> values, const float* excluded);

float row_sum(std::span<const float> values);

struct Sites {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> z;  ///< Empty in the plane.
};

/// For each target, the sum over the sources of weight * exp(-distance^2 / 2). If `skipped` is not empty, it gives
/// for each target the index of a source to leave out.
std::vector<double> sum_gaussians(const Sites& targets, const Sites& sources, std::span<const double> weights,
                                  std::span<const double> skipped);

/// A point's weights at the nearest nodes of a grid, along one axis.
inline constexpr std::size_t kTaps = 20;
using Taps = std::array<double, kTaps>;

/// Adds factor * down[row] * across[column] to a square of nodes, whose rows lie `stride` apart.
void spread_taps(double factor, const Taps& down, const Taps& across, double* corner, std::size_t stride);

/// The sum over such a square of down[row] * across[column] times the node.
double gather_taps(const Taps& down, const Taps& across, const double* corner, std::size_t stride);

/// Runs nothing but independent multiply-adds, and returns how many, to measure the machine's peak.
double spin_multiply_adds(std::size_t rounds);

}  // namespace marklab::simd
