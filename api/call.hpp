#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "marklab/marklab.hpp"

namespace marklab {

/// The options of one call to the library.
class CallOptions {
 public:
  /// Refuses a name that is not among `known`.
  CallOptions(const Options& options, const std::vector<std::string>& known);

  template <class Read>
  [[nodiscard]] auto read(const std::string& name, const Read& parse) const {
    using Value = std::optional<decltype(parse(name))>;
    return values_.contains(name) ? Value(at_place(name, [&] { return parse(values_.at(name)); })) : Value();
  }
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least,
                                                   std::uint64_t most) const;
  [[nodiscard]] bool flag(const std::string& name) const;
  [[nodiscard]] const Options& values() const { return values_; }

 private:
  Options values_;
};

/// Runs `work` on the threads that the options allow. Its argument says whether to stop, and any thread may ask it;
/// `stop` itself is called on the calling thread alone, as R and Python require.
void run_call(const CallOptions& options, const StopCheck& stop, const std::function<void(const StopCheck&)>& work);

}  // namespace marklab
