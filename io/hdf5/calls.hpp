#pragma once

// Wrappers through which this folder calls HDF5. They take a lock, keep HDF5's error reports from the terminal, and
// turn failures into exceptions.

#include <hdf5.h>
#include <mutex>
#include <string>

#include "io/hdf5/hdf5.hpp"

namespace marklab::hdf5 {

// The library may have been built without thread safety, so only one call runs at a time.
inline std::mutex one_call_at_a_time;

/// Makes one call with HDF5's error reports silenced, and returns its result unchecked. A host such as h5py or hdf5r
/// gets its own error handler back afterwards.
template <class Function, class... Arguments>
auto quietly(Function function, Arguments... arguments) {
  const std::scoped_lock lock(one_call_at_a_time);
  decltype(function(arguments...)) result{};
  H5E_BEGIN_TRY { result = function(arguments...); }
  H5E_END_TRY
  return result;
}

/// Works like `quietly`, but throws Error if the result is negative.
template <class Function, class... Arguments>
auto call(Function function, Arguments... arguments) {
  const auto result = quietly(function, arguments...);
  if (result < 0) throw Error();
  return result;
}

/// Calls a function that returns a new identifier, and takes ownership of the identifier.
template <class Function, class... Arguments>
Handle make(Function function, Arguments... arguments) {
  return {new hid_t(call(function, arguments...)), [](const hid_t* held) {
            quietly(H5Idec_ref, *held);
            delete held;
          }};
}

/// Copies a string that HDF5 allocated, and frees it.
inline std::string take_text(char* text) {
  std::string copy = text != nullptr ? text : "";
  quietly(H5free_memory, text);
  return copy;
}

}  // namespace marklab::hdf5
