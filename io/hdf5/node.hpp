#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/hdf5/hdf5.hpp"

namespace marklab::hdf5 {

/// A group or an array in a file that another program wrote. Its file must outlive it.
class Node {
 public:
  enum class Kind { kGroup, kNumbers, kFlags, kTexts, kOther };

  explicit Node(const File& file);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] Kind kind() const;
  [[nodiscard]] std::vector<std::string> members() const;
  [[nodiscard]] std::optional<Node> find(const std::string& name) const;

  /// Each is empty if there is no such attribute of that kind.
  [[nodiscard]] std::vector<std::string> attribute_texts(const char* name) const;
  [[nodiscard]] std::vector<double> attribute_numbers(const char* name) const;

  [[nodiscard]] std::vector<std::size_t> shape() const;

  /// The name of a compression that the array has, and the library lacks; otherwise empty.
  [[nodiscard]] std::string missing_filter() const;

  /// Some rows of a list or a matrix.
  [[nodiscard]] std::vector<double> numbers(std::size_t first, std::size_t count) const;
  [[nodiscard]] std::vector<std::string> texts() const;

 private:
  Node(Handle object, std::string path) : object_(std::move(object)), path_(std::move(path)) {}

  Handle object_;
  std::string path_;
};

}  // namespace marklab::hdf5
