#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace marklab {

/// Values that are made once for each key, by whichever thread asks first.
template <class Value>
class Memo {
 public:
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
