#pragma once

// Tells a file's format from its bytes, since extensions are often wrong and standard input has none.

#include "io/formats/text_file.hpp"

namespace marklab {

/// kWorkbook is .xlsx, which marklab reads itself. GDAL reads kOtherWorkbook (.ods and .xls) and kGis (shapefiles and
/// GeoPackages).
enum class FileKind { kText, kWorkbook, kOtherWorkbook, kGis };

struct FileFormat {
  FileKind kind = FileKind::kText;
  const char* name = "text";
  const char* extension = "";  ///< GDAL recognises the format by this extension.
  const char* driver = "";     ///< Only this driver of GDAL may read it, because others follow the links in a file.
};

/// Returns kText for anything that it does not recognise. Throws InputError for a known format that marklab does not
/// read. The message names the format, and says how to convert it.
FileFormat format_of(const File& file);

}  // namespace marklab
