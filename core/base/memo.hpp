#pragma once

// Memo is a thread-safe cache for values that are costly to make, such as a polygon's tables. Nothing is ever evicted,
// so the keys must be few.

#include <map>
#include <memory>
#include <mutex>

namespace marklab {

template <class Value>
class Memo {
 public:
  /// Returns the key's value, and calls `make()` if there is none yet. Other threads that ask for the same key wait
  /// meanwhile. If `make` throws, nothing is stored.
  template <class Make>
  std::shared_ptr<const Value> get(int key, const Make& make) {
    Entry& entry = entry_for(key);
    const std::scoped_lock lock(entry.making);
    if (!entry.value) entry.value = std::make_shared<const Value>(make());
    return entry.value;
  }

 private:
  struct Entry {
    std::mutex making;
    std::shared_ptr<const Value> value;
  };

  Entry& entry_for(int key) {
    const std::scoped_lock lock(finding_);
    return entries_[key];
  }

  std::mutex finding_;
  std::map<int, Entry> entries_;
};

}  // namespace marklab
