#pragma once

#include <hdf5.h>
#include <mutex>
#include <string>

#include "io/hdf5/hdf5.hpp"

namespace marklab::hdf5 {

// The library may not be thread-safe, so calls take turns.
inline std::mutex one_call_at_a_time;

/// Silences HDF5's reports for one call, and then gives a host such as h5py or hdf5r its handler back.
template <class Function, class... Arguments>
auto quietly(Function function, Arguments... arguments) {
  const std::scoped_lock lock(one_call_at_a_time);
  decltype(function(arguments...)) result{};
  H5E_BEGIN_TRY { result = function(arguments...); }
  H5E_END_TRY
  return result;
}

template <class Function, class... Arguments>
auto call(Function function, Arguments... arguments) {
  const auto result = quietly(function, arguments...);
  if (result < 0) throw Error();
  return result;
}

template <class Function, class... Arguments>
Handle make(Function function, Arguments... arguments) {
  return {new hid_t(call(function, arguments...)), [](const hid_t* held) {
            quietly(H5Idec_ref, *held);
            delete held;
          }};
}

inline std::string take_text(char* text) {
  std::string copy = text != nullptr ? text : "";
  quietly(H5free_memory, text);
  return copy;
}

}  // namespace marklab::hdf5
