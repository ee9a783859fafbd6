#pragma once

// A binary heap in a vector, whose first element is the greatest. It takes the place of the standard library's heap
// where the order of all the elements decides which random numbers each of them gets. The standard leaves that order
// open, and GCC's library and libc++ break ties differently, so the same seed would give different patterns. Stored
// results depend on the order here, which must therefore never change.

#include <cstddef>
#include <utility>
#include <vector>

namespace marklab::heap {

/// Moves the element at `place` up for as long as it is greater than its parent, but no higher than `top`.
template <class Value, class Less>
void raise(std::vector<Value>& values, std::size_t place, std::size_t top, const Less& less) {
  while (place > top) {
    const std::size_t parent = (place - 1) / 2;
    if (!less(values[parent], values[place])) return;
    std::swap(values[parent], values[place]);
    place = parent;
  }
}

/// Restores the heap below `top`, whose own element is the only one out of place. That element goes down to a leaf by
/// way of the greater child, or of the right one in a tie, and then comes up as far as it should.
template <class Value, class Less>
void settle(std::vector<Value>& values, std::size_t top, const Less& less) {
  std::size_t place = top;
  for (std::size_t left = 2 * place + 1; left < values.size(); left = 2 * place + 1) {
    const std::size_t child = left + 1 < values.size() && !less(values[left + 1], values[left]) ? left + 1 : left;
    std::swap(values[place], values[child]);
    place = child;
  }
  raise(values, place, top, less);
}

template <class Value, class Less>
void make(std::vector<Value>& values, const Less& less) {
  for (std::size_t top = values.size() / 2; top > 0; --top) settle(values, top - 1, less);
}

template <class Value, class Less>
void push(std::vector<Value>& values, const Value& value, const Less& less) {
  values.push_back(value);
  raise(values, values.size() - 1, 0, less);
}

/// Removes the greatest element, and returns it. The heap must not be empty.
template <class Value, class Less>
Value pop(std::vector<Value>& values, const Less& less) {
  std::swap(values.front(), values.back());
  Value greatest = std::move(values.back());
  values.pop_back();
  settle(values, 0, less);
  return greatest;
}

}  // namespace marklab::heap
