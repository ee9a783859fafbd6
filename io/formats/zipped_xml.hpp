#pragma once

// Streams the XML parts of a zip archive, such as an .xlsx workbook, to callbacks. No such part is ever unpacked whole.
// The files of a zipped shapefile are read through the same class.

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace marklab {

/// The names of an element and of its attributes come without their namespace prefixes.
struct XmlElement {
  std::string_view name;
  const char** attributes;

  /// Returns an empty text if the element has no such attribute.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

class ZippedXml {
 public:
  using Start = std::function<void(const XmlElement&)>;
  using End = std::function<void(std::string_view name, std::string_view text)>;

  /// `bytes` must outlive this object. Throws InputError if they are no zip archive.
  explicit ZippedXml(std::string_view bytes);

  /// Throws InputError if all parts together exceed kLargestFile. Call this before another library unpacks the archive.
  void require_within_limit() const;

  /// Calls `start` and `end` for each element of the part. A part that does not exist has no elements. Throws
  /// InputError if the part is damaged or exceeds kLargestFile.
  void parse(const std::string& part, const Start& start, const End& end = {}) const;

  /// Returns the paths of all parts, in the archive's order.
  [[nodiscard]] std::vector<std::string> parts() const;

  /// Unpacks one of the `parts` whole. Throws InputError if it is damaged or encrypted.
  [[nodiscard]] std::string bytes_of(const std::string& part) const;

 private:
  std::shared_ptr<zip> archive_;
};

}  // namespace marklab
