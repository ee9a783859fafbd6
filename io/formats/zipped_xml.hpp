#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace marklab {

/// Names come without their namespace prefixes.
struct XmlElement {
  std::string_view name;
  const char** attributes;

  /// Empty if there is none.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

/// A zip archive in memory, whose parts are XML. Parts are streamed, and refused beyond the limit on files.
class ZippedXml {
 public:
  using Start = std::function<void(const XmlElement&)>;
  using End = std::function<void(std::string_view name, std::string_view text)>;

  explicit ZippedXml(std::string_view bytes);

  /// For an archive that another library will unpack.
  void require_within_limit() const;

  /// A part that does not exist has no elements.
  void parse(const std::string& part, const Start& start, const End& end = {}) const;

 private:
  std::shared_ptr<zip> archive_;
};

}  // namespace marklab
