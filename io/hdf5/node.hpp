#pragma once

// Explores an HDF5 file that another program wrote, whose structure is not known in advance. Any method throws
// hdf5::Error if the file is damaged.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/hdf5/hdf5.hpp"

namespace marklab::hdf5 {

/// An HDF5 group or an array. The file must outlive its nodes.
class Node {
 public:
  enum class Kind { kGroup, kNumbers, kEnumeration, kTexts, kOther };

  /// Opens the file's root group.
  explicit Node(const File& file);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] Kind kind() const;
  [[nodiscard]] std::vector<std::string> members() const;
  /// Returns the path that a member of this name has, or would have.
  [[nodiscard]] std::string path_of(const std::string& name) const { return path_.empty() ? name : path_ + "/" + name; }

  /// Unlike `find`, this does not open the member.
  [[nodiscard]] bool has(const std::string& name) const;
  /// Throws InputError if the member is, or takes its values from, another file.
  [[nodiscard]] std::optional<Node> find(const std::string& name) const;

  /// These two return no values if the attribute does not exist, or has another type.
  [[nodiscard]] std::vector<std::string> attribute_texts(const char* name) const;
  [[nodiscard]] std::vector<double> attribute_numbers(const char* name) const;

  /// Returns an array's size along each axis, or no sizes for a group or a scalar.
  [[nodiscard]] std::vector<std::size_t> shape() const;

  /// Returns the name of a compression that the array uses and the library lacks, or "" if there is none.
  [[nodiscard]] std::string missing_filter() const;

  /// Reads `count` rows of a list or a matrix, starting at row `first`. R's missing integer becomes NaN.
  [[nodiscard]] std::vector<double> numbers(std::size_t first, std::size_t count) const;
  [[nodiscard]] std::vector<std::string> texts() const;

  /// Returns all digits of an array of integers, which a double may not hold. Any other array gives no texts.
  [[nodiscard]] std::vector<std::string> integer_texts() const;

  /// Returns the name of each value of an enumeration.
  [[nodiscard]] std::map<double, std::string> enumerators() const;

 private:
  Node(const OpenFile* file, Handle object, std::string path)
      : file_(file), object_(std::move(object)), path_(std::move(path)) {}

  const OpenFile* file_;
  Handle object_;
  std::string path_;
};

}  // namespace marklab::hdf5
