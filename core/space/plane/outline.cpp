#include "core/space/plane/outline.hpp"

namespace marklab {
namespace {

/// A stretch this short is not split further. Longer leaves would hand more needless edges to each question, and
/// shorter ones would add boxes to test.
constexpr std::size_t kMostEdgesPerLeaf = 8;

}  // namespace

Outline::Outline(std::vector<Ring> rings) : rings_(std::move(rings)) {
  for (const Ring& ring : rings_) roots_.push_back(index(ring, 0, ring.size()));
}

std::size_t Outline::index(const Ring& ring, std::size_t begin, std::size_t end) {
  Box box = Box::of(std::span(ring).subspan(begin, end - begin));
  box.extend(ring[end % ring.size()]);
  const std::size_t self = stretches_.size();
  stretches_.push_back({.box = box, .begin = begin, .end = end, .second_half = 0});
  if (end - begin > kMostEdgesPerLeaf) {
    index(ring, begin, (begin + end) / 2);
    const std::size_t second_half = index(ring, (begin + end) / 2, end);
    stretches_[self].second_half = second_half;
  }
  return self;
}

void Outline::trace(const Ring& ring, std::size_t stretch, const Box& box, Ring& traced) const {
  const Stretch& part = stretches_[stretch];
  if (!part.box.meets(box)) {
    traced.push_back(ring[part.begin]);
  } else if (part.second_half == 0) {
    traced.insert(traced.end(), ring.data() + part.begin, ring.data() + part.end);
  } else {
    trace(ring, stretch + 1, box, traced);
    trace(ring, part.second_half, box, traced);
  }
}

void Outline::near(const Box& box, const std::function<void(const Ring&)>& visit) const {
  Ring traced;
  for (std::size_t k = 0; k < rings_.size(); ++k) {
    if (!stretches_[roots_[k]].box.meets(box)) continue;
    traced.clear();
    trace(rings_[k], roots_[k], box, traced);
    visit(traced);
  }
}

}  // namespace marklab
