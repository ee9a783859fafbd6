#include "present/views.hpp"

#include "present/data/local_points.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/data/screen_data.hpp"
#include "present/words/curves.hpp"
#include "present/words/findings.hpp"
#include "present/words/local.hpp"
#include "present/words/screen.hpp"

namespace marklab {

Views views_of(const Plan& plan) {
  switch (plan.purpose) {
    case Purpose::kTest:
      return has_all_envelopes(plan) ? Views{test_rows, tests_json, to_text}
                                     : Views{screen_rows, screen_json, screen_text};
    case Purpose::kLocalTest: return {local_rows, local_json, local_text};
    case Purpose::kMapAtPoints:
    case Purpose::kMapOnGrid: return {map_rows, maps_json, nullptr};
    default: return {curve_rows, curves_json, curves_text};
  }
}

}  // namespace marklab
