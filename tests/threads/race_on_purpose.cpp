// A program with a data race inside marklab's parallel_for. test_threads.py requires ThreadSanitizer to report the
// race, which shows that the silence of the other tests means something. Much work separates the two racing writes, as
// it does in marklab's own loops. With any argument, the same loop has no race.

#include <atomic>
#include <cstddef>
#include <thread>
#include <vector>

#include "core/base/parallel.hpp"

int main(int argc, char**) {
  constexpr std::size_t kWritesBetween = 1'000'000;  // ThreadSanitizer's default history is too short for this many.
  const bool shares_a_counter = argc == 1;
  std::vector<std::size_t> counters(2);
  std::vector<std::size_t> other_work(kWritesBetween);
  std::atomic<bool> has_worked = false;  // Relaxed accesses to this flag do not synchronise the threads.
  marklab::with_threads(2, [&] {
    marklab::parallel_for(2, [&](std::size_t index) {
      if (index == 0) {
        ++counters[0];
        for (std::size_t& value : other_work) ++value;
        has_worked.store(true, std::memory_order_relaxed);
      } else {
        while (!has_worked.load(std::memory_order_relaxed)) std::this_thread::yield();
        ++counters[shares_a_counter ? 0 : 1];
      }
    });
  });
}
