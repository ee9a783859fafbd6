#pragma once

// A reader of a matrix writes its values to a stream, which picks out the chosen marks and passes them on in pieces.
// Reading a large file takes about as long as sorting its values, so with two threads the stream does both at once.

#include <cstdint>
#include <functional>
#include <future>
#include <span>
#include <vector>

namespace marklab {

/// A value that is not 0. It is NaN if it is missing. `mark` is a place in the list of the marks that were chosen.
struct MatrixEntry {
  std::uint32_t point;
  std::uint32_t mark;
  double value;
};

/// Takes a matrix's entries, one piece after the other. They may come in any order, and those for one cell add up.
using EntrySink = std::function<void(std::span<const MatrixEntry>)>;

class EntryStream {
 public:
  /// The matrix has this many marks. The sink must outlive the stream.
  EntryStream(std::size_t marks, bool points_are_rows, const std::vector<std::size_t>& chosen, const EntrySink& sink);

  [[nodiscard]] bool wants_mark(std::size_t mark) const { return places_[mark] != kNotChosen; }

  void add(std::size_t row, std::size_t column, double value) {
    const std::uint32_t place = places_[points_are_rows_ ? column : row];
    if (place == kNotChosen || value == 0) return;
    *next_++ = {static_cast<std::uint32_t>(points_are_rows_ ? row : column), place, value};
    if (next_ == end_) pass_on();
  }

  /// Passes on the last piece, and returns when the sink has taken everything.
  void finish();

 private:
  static constexpr std::uint32_t kNotChosen = ~std::uint32_t{0};

  void pass_on();
  void start_piece(std::size_t size);

  bool points_are_rows_;
  std::vector<std::uint32_t> places_;
  const EntrySink& sink_;
  std::vector<MatrixEntry> filling_;
  MatrixEntry* next_ = nullptr;
  MatrixEntry* end_ = nullptr;
  std::size_t pieces_ = 0;
  std::vector<MatrixEntry> passed_on_;
  /// This member is destroyed first, which waits for the sink to let go of `passed_on_`.
  std::future<void> sinking_;
};

}  // namespace marklab
