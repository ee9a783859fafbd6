#include "inference/nulls/redrawing.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "inference/analysis.hpp"

namespace marklab {
namespace {

/// Returns the plan that estimates the context's function at the observed distances, and tests nothing.
Plan estimating_plan(const NullContext& context) {
  Plan plan = context.plan;
  plan.purpose = Purpose::kCurves;
  plan.test = TestPlan();
  plan.null = NullPlan();
  plan.r_max = context.pattern.r().back();
  std::erase_if(plan.curves, [&](const CurvePlan& curve) {
    return plan.functions[curve.function].function != context.function.function;
  });
  for (CurvePlan& curve : plan.curves) curve.function = 0;
  plan.functions = {context.function};
  plan.functions[0].smoothing_bandwidth = context.pairs.smoothed.bandwidth();
  return plan;
}

class Redrawing : public NullSource {
 public:
  Redrawing(const NullContext& context, DrawPattern draw)
      : draw_(std::move(draw)),
        stream_(context.stream),
        plan_(estimating_plan(context)),
        observed_(estimate(context.pattern.given(), stream_)) {}

  void add_curve(std::size_t mark, const Statistic& statistic) override {
    const auto& tests = observed_.tests;
    const auto first = std::find_if(tests.begin(), tests.end(), [&](const MarkTest& test) {
      return test.mark == mark && test.statistic.name == statistic.name;
    });
    if (!first->failure.empty()) throw Untestable(first->failure);
    first_tests_.push_back(first - tests.begin());
  }

  void draw(std::span<const std::size_t> curves, std::size_t count, const NullCurveSink& sink,
            const Progress& progress) override {
    require_memory(static_cast<double>(sizeof(double) * count * observed_.tests.size() * observed_.r.size()),
                   "Lower permutations or r_count");
    std::vector<std::vector<MarkTest>> drawn(count + 1);
    drawn[0] = observed_.tests;
    std::atomic<std::size_t> done = 0;
    parallel_for(count, [&](std::size_t k) {
      drawn[k + 1] = draw_tests(stream_.child(k + 1));
      progress(static_cast<double>(++done) / static_cast<double>(count));
    });
    for (const std::size_t curve : curves) {
      for (std::size_t weighting = 0; weighting < plan_.weightings.size(); ++weighting) {
        const std::size_t test = first_tests_[curve] + weighting;
        const std::vector<std::size_t> defined = distances_defined_in_all(drawn, test);
        CurveSet<float> set(defined.size(), drawn.size(), {kTieMargin});
        for (std::size_t row = 0; row < defined.size(); ++row) {
          for (std::size_t k = 0; k < drawn.size(); ++k)
            set.row(row)[k] = static_cast<float>(drawn[k][test].envelope.observed[defined[row]]);
        }
        sink(curve, weighting, set, {defined, observed_.r});
      }
    }
  }

  void clear() override { first_tests_.clear(); }

 private:
  [[nodiscard]] Result estimate(const Pattern& pattern, const RandomStream& stream) const {
    return analyse(pattern, plan_, Seed(0, 0, stream.child("estimate")));
  }

  [[nodiscard]] std::vector<MarkTest> draw_tests(const RandomStream& stream) const {
    // Even if only one pattern in ten has the curves, all these tries fail less than once in a billion times.
    constexpr std::size_t kMostTries = 200;
    std::string reason;
    for (std::size_t attempt = 0; attempt < kMostTries; ++attempt) {
      try {
        Result drawn = estimate(draw_(stream.child(attempt)), stream);
        for (const std::size_t test : first_tests_) {
          if (!drawn.tests[test].failure.empty()) throw Untestable(drawn.tests[test].failure);
        }
        return std::move(drawn.tests);
      } catch (const Untestable& error) {
        reason = error.what();
      }
    }
    fail<Untestable>("the null model hardly ever draws a pattern that has these curves: {}", reason);
  }

  [[nodiscard]] std::vector<std::size_t> distances_defined_in_all(const std::vector<std::vector<MarkTest>>& drawn,
                                                                  std::size_t test) const {
    std::vector<std::size_t> defined;
    for (std::size_t k = 0; k < observed_.r.size(); ++k) {
      if (std::all_of(drawn.begin(), drawn.end(),
                      [&](const auto& tests) { return std::isfinite(tests[test].envelope.observed[k]); }))
        defined.push_back(k);
    }
    if (defined.empty())
      fail<Untestable>(
          "there is no distance at which every null pattern has a curve. Raise r_max or smoothing_bandwidth");
    return defined;
  }

  DrawPattern draw_;
  RandomStream stream_;
  Plan plan_;
  Result observed_;
  std::vector<std::size_t> first_tests_;  ///< For each curve, the index of its test in the first weighting.
};

}  // namespace

std::unique_ptr<NullSource> redrawing(const NullContext& context, DrawPattern draw) {
  return std::make_unique<Redrawing>(context, std::move(draw));
}

}  // namespace marklab
