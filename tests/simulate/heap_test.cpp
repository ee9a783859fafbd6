#include "simulate/heap.hpp"

#include <algorithm>

#include "tests/support.hpp"

namespace marklab {
namespace {

TEST_CASE("the heap gives up its greatest element, and breaks ties as GCC's library does", "[processes]") {
  // The first number is the priority, of which there are few. The second tells tied elements apart.
  using Element = std::pair<std::uint64_t, std::uint64_t>;
  const auto less = [](const Element& a, const Element& b) { return a.first < b.first; };
  RandomStream stream(1);
  const auto draw = [&] { return Element{stream() % 4, stream()}; };
  for (std::size_t size = 1; size < 40; ++size) {
    std::vector<Element> ours(size);
    std::generate(ours.begin(), ours.end(), draw);
    auto standard = ours;
    heap::make(ours, less);
    std::make_heap(standard.begin(), standard.end(), less);
    while (!ours.empty()) {
#ifdef __GLIBCXX__
      REQUIRE(ours == standard);
#endif
      std::pop_heap(standard.begin(), standard.end(), less);
      REQUIRE(heap::pop(ours, less).first == standard.back().first);
      standard.pop_back();
      if (stream() % 2 == 0) {
        standard.push_back(draw());
        heap::push(ours, standard.back(), less);
        std::push_heap(standard.begin(), standard.end(), less);
      }
    }
  }
}

}  // namespace
}  // namespace marklab
