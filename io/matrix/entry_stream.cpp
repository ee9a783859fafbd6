#include "io/matrix/entry_stream.hpp"

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// A piece of this size stays in the processor's cache.
constexpr std::size_t kSmallPiece = 1U << 12U;
/// A piece of this size is worth starting a thread for. It is used once as many entries have shown the matrix to be
/// large.
constexpr std::size_t kLargePiece = 1U << 20U;

}  // namespace

EntryStream::EntryStream(std::size_t marks, bool points_are_rows, const std::vector<std::size_t>& chosen,
                         const EntrySink& sink)
    : points_are_rows_(points_are_rows), places_(marks, kNotChosen), sink_(sink) {
  for (std::uint32_t k = 0; k < chosen.size(); ++k) places_[chosen[k]] = k;
  start_piece(kSmallPiece);
}

void EntryStream::start_piece(std::size_t size) {
  filling_.resize(size);
  next_ = filling_.data();
  end_ = next_ + size;
}

// The reader stays on its own thread, where it may hold HDF5's lock, so it is the sink that gets another.
void EntryStream::pass_on() {
  if (filling_.size() == kSmallPiece) {
    sink_(filling_);
    return start_piece(++pieces_ * kSmallPiece >= kLargePiece && current_threads() > 1 ? kLargePiece : kSmallPiece);
  }
  if (sinking_.valid()) sinking_.get();
  std::swap(filling_, passed_on_);
  sinking_ = std::async(std::launch::async, [this] { sink_(passed_on_); });
  start_piece(kLargePiece);
}

void EntryStream::finish() {
  if (sinking_.valid()) sinking_.get();
  sink_({filling_.data(), next_});
  next_ = filling_.data();
}

}  // namespace marklab
