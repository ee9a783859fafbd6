#pragma once

// The part of TBB's interface that marklab uses, made of plain threads. The preset `threads` builds with this header in
// place of TBB, because ThreadSanitizer cannot see the synchronisation inside a packaged libtbb and reports correct
// loops as races. Each loop starts threads of its own and gives each thread a fixed share of the indices, so that even
// the shortest loop is spread over threads. A further TBB header must also be named in cmake/thread_sanitizer.cmake.

#include <algorithm>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <future>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

namespace tbb {

namespace info {
inline int default_concurrency() { return static_cast<int>(std::max(1U, std::thread::hardware_concurrency())); }
}  // namespace info

namespace plain {

inline thread_local int arena_threads = info::default_concurrency();

/// Calls `work` with 0 on this thread, and with 1 to `threads` - 1 on new threads. Waits for all of the calls, and then
/// throws what one of them threw.
inline void run_on_threads(std::size_t threads, const std::function<void(std::size_t)>& work) {
  std::vector<std::future<void>> others;  // The destructor of such a future waits for its thread.
  for (std::size_t thread = 1; thread < threads; ++thread) {
    others.push_back(std::async(std::launch::async, [&work, thread, inherited = arena_threads] {
      arena_threads = inherited;
      work(thread);
    }));
  }
  work(0);
  for (auto& other : others) other.get();
}

}  // namespace plain

struct global_control {
  enum parameter { max_allowed_parallelism };
  global_control(parameter, std::size_t) {}
};

class task_arena {
 public:
  explicit task_arena(int threads) : threads_(threads) {}

  void execute(const std::function<void()>& work) const {
    struct Restore {
      int threads;
      ~Restore() { plain::arena_threads = threads; }
    };
    const Restore restore{std::exchange(plain::arena_threads, threads_)};
    work();
  }

 private:
  int threads_;
};

namespace this_task_arena {
inline int max_concurrency() { return plain::arena_threads; }
/// A plain thread takes on no other work while it waits, so every loop is isolated already.
inline void isolate(const std::function<void()>& work) { work(); }
}  // namespace this_task_arena

struct task_group_context {
  enum kind_type { isolated };
  explicit task_group_context(kind_type) {}
};

struct simple_partitioner {};

template <class Index>
class blocked_range {
 public:
  blocked_range(Index begin, Index end, std::size_t /*grain*/) : begin_(begin), end_(end) {}
  [[nodiscard]] Index begin() const { return begin_; }
  [[nodiscard]] Index end() const { return end_; }

 private:
  Index begin_;
  Index end_;
};

/// Neighbouring indices run on different threads, and nothing orders the threads between their start and their end.
template <class Index, class Body>
void parallel_for(const blocked_range<Index>& range, const Body& body, simple_partitioner, task_group_context&) {
  const auto threads = std::min<std::size_t>(range.end() - range.begin(), plain::arena_threads);
  plain::run_on_threads(threads, [&](std::size_t thread) {
    for (Index index = range.begin() + thread; index < range.end(); index += threads)
      body(blocked_range<Index>(index, index + 1, 1));
  });
}

enum class filter_mode { parallel, serial_in_order };

struct flow_control {
  void stop() { is_stopped = true; }
  bool is_stopped = false;
};

namespace plain {

template <class Body>
struct Filter {
  filter_mode mode;
  Body body;
};

/// Three filters that are joined by `&` become a pair of a pair and a filter.
template <class Earlier, class Body>
auto operator&(const Earlier& earlier, const Filter<Body>& last) {
  return std::pair(earlier, last);
}

}  // namespace plain

template <class Input, class Output, class Body>
plain::Filter<Body> make_filter(filter_mode mode, const Body& body) {
  return {mode, body};
}

/// Runs the one kind of pipeline that marklab has: a serial filter that takes items, a parallel filter that works on
/// them, and a serial filter that saves them in order. Throws std::logic_error for other modes. After a filter has
/// thrown, no more items are saved, and the first exception reaches the caller.
template <class Take, class Work, class Save>
void parallel_pipeline(std::size_t most_items, const std::pair<std::pair<Take, Work>, Save>& filters) {
  const Take& take = filters.first.first;
  const Work& work = filters.first.second;
  const Save& save = filters.second;
  if (take.mode == filter_mode::parallel || work.mode != filter_mode::parallel || save.mode == filter_mode::parallel)
    throw std::logic_error("plain_tbb.hpp lacks this kind of pipeline");
  // As in TBB, the two serial filters may run at the same time, so each has a mutex of its own.
  std::mutex taking;
  flow_control flow;
  std::size_t taken = 0;
  std::mutex saving;
  std::condition_variable turn;
  std::size_t saved = 0;
  std::exception_ptr failure;
  const auto carry_one_item = [&] {
    std::unique_lock take_lock(taking);
    if (flow.is_stopped) return false;
    auto item = take.body(flow);
    if (flow.is_stopped) return false;
    const std::size_t number = taken++;
    take_lock.unlock();

    auto result = work.body(std::move(item));

    std::unique_lock save_lock(saving);
    turn.wait(save_lock, [&] { return failure || saved == number; });
    if (failure) return false;
    save.body(std::move(result));
    ++saved;
    turn.notify_all();
    return true;
  };
  plain::run_on_threads(std::min<std::size_t>(most_items, plain::arena_threads), [&](std::size_t) {
    try {
      while (carry_one_item()) continue;
    } catch (...) {
      const std::scoped_lock lock(saving);
      if (!failure) failure = std::current_exception();
      turn.notify_all();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace tbb
