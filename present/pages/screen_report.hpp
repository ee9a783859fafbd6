#pragma once

// The report of the command screen: the ranking, maps of the best marks, and the controls.

#include "present/pages/page.hpp"
#include "present/screen_result.hpp"

namespace marklab {

/// The values of the marks that get a map are read from the slide again.
Page screen_report(const ScreenResult& result);

}  // namespace marklab
