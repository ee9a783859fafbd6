#pragma once

#include "io/formats/text_file.hpp"

namespace marklab {

enum class Format { kText, kWorkbook, kOtherWorkbook, kGis };

struct FileFormat {
  Format format = Format::kText;
  const char* extension = "";  ///< By which GDAL knows it.
  const char* archive = "";    ///< GDAL's prefix for looking into it.
};

/// By the file's bytes. One that marklab does not read is an error that names the format, and how to convert it.
FileFormat format_of(const File& file);

}  // namespace marklab
