#include <filesystem>

#include "studies/replicate.hpp"
#include "studies/runner.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

Study small_study() {
  return read_study({"small.yaml", R"(
replicates: 6
window: [0, 1, 0, 1]
parameters: {n: [2, 40]}
analysis: {permutations: 19, r_count: 17, statistic: variogram}
scenarios: [{name: slope, process: {type: poisson, intensity: n}, marks: x}]
)"});
}

struct Scratch {
  std::string folder = (fs::temp_directory_path() / "marklab-XXXXXX").string();
  Scratch() { REQUIRE(mkdtemp(folder.data()) != nullptr); }
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }
};

TEST_CASE("a journal that is cut at any byte gives back its whole entries", "[store]") {
  const Scratch scratch;
  const Study study = small_study();
  const std::string results = scratch.folder + "/out.h5";
  const std::string path = Journal::path_for(results);
  std::vector<std::uintmax_t> ends;
  {
    Journal journal(results, study.design);
    for (const std::uint32_t cell : {0, 1, 1}) {
      journal.append(run_replicate(study, cell, ends.size() + 1));
      ends.push_back(fs::file_size(path));
    }
  }
  for (std::uintmax_t size = ends.back(); size > 0; --size) {
    fs::resize_file(path, size);
    std::ptrdiff_t entries = 0;
    Journal::read(results, study.design, [&](const Record& record) { REQUIRE(record.replicate == ++entries); });
    REQUIRE(entries == std::upper_bound(ends.begin(), ends.end(), size) - ends.begin());
  }
}

TEST_CASE("records come back from the file as they were made, failures too", "[store]") {
  const Scratch scratch;
  const Study study = small_study();
  const std::string results = scratch.folder + "/out.h5";
  const Tally tally = run_study(study, results, {});
  CHECK(tally.complete());
  CHECK(tally.rates()[0].failed > 0);
  ResultsFile(results).read(study.design, [&](const Record& stored) {
    const Record fresh = run_replicate(study, stored.cell, stored.replicate);
    CHECK(stored.points == fresh.points);
    for (std::size_t k = 0; k < fresh.tests.size(); ++k) {
      CHECK(stored.tests[k].failure == fresh.tests[k].failure);
      CHECK(stored.tests[k].departures.size() == fresh.tests[k].departures.size());
      if (fresh.tests[k].failure.empty()) CHECK(stored.tests[k].p_value == fresh.tests[k].p_value);
    }
  });
  CHECK(format_summary(ResultsFile(results).tally(), Format::kJson) == format_summary(tally, Format::kJson));
}

TEST_CASE("a rate has Wilson's interval", "[store]") {
  // From R's prop.test(15, 100, correct = FALSE).
  const Estimate estimate = estimate_share(15, 100);
  CHECK(estimate.low == Approx(0.09305985));
  CHECK(estimate.high == Approx(0.2328356));
  CHECK(estimate.error == Approx(std::sqrt(0.15 * 0.85 / 100)));
}

}  // namespace
}  // namespace marklab
