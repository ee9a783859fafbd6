#include "io/formats/zipped_xml.hpp"

#include <expat.h>
#include <zip.h>

#include <array>

#include "core/base/error.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {
namespace {

/// Spreadsheets nest far less deeply. The limit keeps a damaged file from growing the parser's stack of open elements.
constexpr int kDeepestXml = 100;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Carries expat's events to the callbacks. An exception cannot pass through C, so it is stored and thrown again later.
struct Listener {
  XML_Parser parser;
  const ZippedXml::Start& start;
  const ZippedXml::End& end;
  std::string text;
  int depth = 0;
  std::exception_ptr error;

  template <class Event>
  static void handle(void* self, const Event& event) {
    auto& listener = *static_cast<Listener*>(self);
    try {
      if (!listener.error) event(listener);
    } catch (...) {
      listener.error = std::current_exception();
      XML_StopParser(listener.parser, XML_FALSE);
    }
  }

  void attach() {
    XML_SetUserData(parser, this);
    XML_SetStartElementHandler(parser, [](void* self, const char* name, const char** attributes) {
      handle(self, [&](Listener& listener) {
        if (++listener.depth > kDeepestXml) fail("the workbook's XML nests more than {} deep", kDeepestXml);
        listener.text.clear();
        listener.start({local_name(name), attributes});
      });
    });
    XML_SetEndElementHandler(parser, [](void* self, const char* name) {
      handle(self, [&](Listener& listener) {
        --listener.depth;
        if (listener.end) listener.end(local_name(name), listener.text);
      });
    });
    XML_SetCharacterDataHandler(parser, [](void* self, const char* characters, int count) {
      handle(self, [&](Listener& listener) { listener.text.append(characters, count); });
    });
    XML_SetStartDoctypeDeclHandler(parser, [](void* self, const char*, const char*, const char*, int) {
      handle(self, [](Listener&) { fail("the workbook's XML declares a document type, which no spreadsheet writes"); });
    });
  }
};

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char** entry = attributes; *entry != nullptr; entry += 2) {
    if (local_name(entry[0]) == wanted) return entry[1];
  }
  return {};
}

ZippedXml::ZippedXml(std::string_view bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_t* archive = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (archive == nullptr) {
    zip_source_free(source);
    fail("the workbook or archive is damaged or cut short. Save it again");
  }
  archive_.reset(archive, zip_discard);
}

void ZippedXml::require_within_limit() const {
  double total = 0;
  zip_stat_t about;
  for (zip_uint64_t k = 0; zip_stat_index(archive_.get(), k, 0, &about) == 0; ++k)
    total += static_cast<double>(about.size);
  if (total > kLargestFile) fail("the archive unpacks to more than the limit of 1 GiB");
}

std::vector<std::string> ZippedXml::parts() const {
  std::vector<std::string> paths;
  while (const char* path = zip_get_name(archive_.get(), paths.size(), 0)) paths.emplace_back(path);
  return paths;
}

std::string ZippedXml::bytes_of(const std::string& part) const {
  zip_stat_t about;
  const bool exists = zip_stat(archive_.get(), part.c_str(), 0, &about) == 0 && about.size <= kLargestFile;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      exists ? zip_fopen_index(archive_.get(), about.index, 0) : nullptr, zip_fclose);
  std::string bytes;
  std::array<char, 1U << 16U> chunk;
  // The checksum is compared only by the read that finds the end.
  for (zip_int64_t count = 1; count > 0; bytes.append(chunk.data(), count)) {
    count = file ? zip_fread(file.get(), chunk.data(), chunk.size()) : -1;
    if (count < 0 || bytes.size() + count > about.size)
      fail("the archive's file {} is damaged or encrypted. Save the archive again", quote(part));
  }
  return bytes;
}

void ZippedXml::parse(const std::string& part, const Start& start, const End& end) const {
  zip_stat_t about;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &about) != 0) return;
  if (about.size > kLargestFile) fail("the workbook unpacks to more than the limit of 1 GiB. Save it as CSV");
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), about.index, 0),
                                                               zip_fclose);
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  Listener listener{parser.get(), start, end};
  listener.attach();
  std::array<char, 1U << 16U> chunk;
  for (zip_int64_t count = 1, total = 0; count > 0;) {
    count = file ? zip_fread(file.get(), chunk.data(), chunk.size()) : -1;
    total += count;
    if (count >= 0 && static_cast<zip_uint64_t>(total) <= about.size &&
        XML_Parse(parser.get(), chunk.data(), static_cast<int>(count), count == 0 ? 1 : 0) == XML_STATUS_OK) {
      continue;
    }
    if (listener.error) std::rethrow_exception(listener.error);
    fail("the workbook's part {} is damaged. Save the workbook again", quote(part));
  }
}

}  // namespace marklab
