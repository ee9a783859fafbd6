#include "inference/pooled/square_sums.hpp"

#include <algorithm>
#include <utility>

namespace marklab {

SquareSums::SquareSums(std::size_t marks, std::size_t grids)
    : marks_(marks),
      coarse_grids_(grids - std::min(grids, kFineGrids)),
      fine_grids_(grids - coarse_grids_),
      running_(marks),
      fine_sums_(marks),
      residuals_in_square_(std::max<std::size_t>(coarse_grids_, 1) * marks),
      coarse_sums_(coarse_grids_ * marks) {}

// With values v and predictions p, the product of two residuals is v v' - v p' - p v' + p p'. Each value therefore adds
// itself times the earlier values of its square, less itself times the predictions of the whole square.
void SquareSums::walk_fine_grids(const GridPath& path, std::span<const std::span<const MarkValue>> rows,
                                 std::size_t first, std::size_t end, Integers& squares) {
  // The rows lie anywhere in memory, so each is asked for this many steps before it is needed.
  constexpr std::size_t kStepsAhead = 6;
  constexpr std::size_t kValuesPerCacheLine = 64 / sizeof(MarkValue);
  // If there are fewer grids than lanes, the spare lanes repeat the last grid.
  Integers grids{};
  std::array<const GridPath::Square*, kFineGrids> lists{};
  for (std::size_t lane = 0; lane < kFineGrids; ++lane) {
    grids[lane] = static_cast<std::int32_t>(coarse_grids_ + std::min(lane, fine_grids_ - 1));
    lists[lane] = path.squares[grids[lane]].data();
  }
  Running* running = running_.data();
  Integers here = squares;
  for (std::size_t step = first; step < end; ++step) {
    const std::span<const MarkValue> ahead = rows[std::min(step + kStepsAhead, rows.size() - 1)];
    for (std::size_t line = 0; line < 4; ++line)
      __builtin_prefetch(ahead.data() + std::min(ahead.size(), line * kValuesPerCacheLine));
    here -= grids >= static_cast<std::int32_t>(path.steps[step].shared_grids);  // A true comparison gives -1.
    const std::array in{lists[0][here[0]], lists[1][here[1]], lists[2][here[2]], lists[3][here[3]]};
    const Floats points{in[0].points, in[1].points, in[2].points, in[3].points};
    const Floats size_terms{in[0].size_terms, in[1].size_terms, in[2].size_terms, in[3].size_terms};
    for (const auto [mark, value] : rows[step]) {
      Running& own = running[mark];
      const auto earlier = __builtin_bit_cast(Floats, __builtin_bit_cast(Integers, own.totals) & (own.squares == here));
      own.products += value * (earlier - (own.prediction.mean * points + own.prediction.slope * size_terms));
      own.totals = earlier + value;
      own.squares = here;
      own.total += value;
    }
  }
  squares = here;
}

// Single precision has added only the few hundred points of one square, so its errors do not grow with the slide.
void SquareSums::collect_running_sums(const GridPath::Square& square) {
  double* residuals = residuals_in_square_.data() + residuals_in_square_.size() - marks_;
  for (std::size_t mark = 0; mark < marks_; ++mark) {
    Running& own = running_[mark];
    for (std::size_t lane = 0; lane < kFineGrids; ++lane) fine_sums_[mark][lane] += own.products[lane];
    residuals[mark] = own.total - (own.prediction.mean * square.points + own.prediction.slope * square.size_terms);
    own.products = Floats{};
    own.total = 0;
  }
}

// The products over a square's pairs are half its squared total, less the squares of the single residuals.
void SquareSums::close_square(std::size_t grid) {
  double* residuals = residuals_in_square_.data() + grid * marks_;
  double* sums = coarse_sums_.data() + grid * marks_;
  for (std::size_t mark = 0; mark < marks_; ++mark) sums[mark] += square(residuals[mark]) / 2;
  if (grid > 0) std::transform(residuals, residuals + marks_, residuals - marks_, residuals - marks_, std::plus());
  std::fill_n(residuals, marks_, 0);
}

void SquareSums::add(const GridPath& path, std::span<const std::span<const MarkValue>> rows,
                     std::span<const Prediction> predictions) {
  const Integers no_squares = Integers{} - 1;
  for (std::size_t mark = 0; mark < marks_; ++mark)
    running_[mark] =
        Running{.squares = no_squares, .totals = Floats{}, .products = Floats{}, .prediction = predictions[mark]};
  Integers squares = no_squares;
  const std::size_t steps = path.steps.size();
  for (std::size_t first = 0, count = 0; first < steps; ++count) {
    const GridPath::Square square = coarse_grids_ > 0 ? path.squares[coarse_grids_ - 1][count] : GridPath::Square();
    const std::size_t end = coarse_grids_ > 0 ? first + static_cast<std::size_t>(square.points) : steps;
    walk_fine_grids(path, rows, first, end, squares);
    collect_running_sums(square);
    const std::size_t going_on = end < steps ? path.steps[end].shared_grids : 0;
    for (std::size_t grid = coarse_grids_; grid > going_on; --grid) close_square(grid - 1);
    first = end;
  }
}

PerGrid SquareSums::of_mark(std::size_t mark) const {
  PerGrid sums{};
  for (std::size_t grid = 0; grid < coarse_grids_; ++grid) sums[grid] = coarse_sums_[grid * marks_ + mark];
  for (std::size_t lane = 0; lane < fine_grids_; ++lane) sums[coarse_grids_ + lane] = fine_sums_[mark][lane];
  return sums;
}

}  // namespace marklab
