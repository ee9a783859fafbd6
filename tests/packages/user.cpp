#include <cmath>
#include <iostream>
#include <marklab/marklab.hpp>

int main() try {
  marklab::MarkedPoints pattern;
  pattern.window = "0,1,0,1";
  for (int k = 0; k < 400; ++k) {
    pattern.x.push_back(std::fmod(k * 0.7549, 1));
    pattern.y.push_back(std::fmod(k * 0.5698, 1));
  }
  pattern.marks.push_back({"height", pattern.x, {}});
  pattern.marks.push_back({"flat", std::vector(pattern.x.size(), 1.0), {}});
  const auto result = marklab::mark_test(pattern, {{"statistic", "variogram"}});
  const auto& test = result.tests.at(0);
  std::cout << test.statistic << (test.rejected ? " rejected\n" : " not rejected\n");
  const auto& made = result.provenance;
  std::cout << "seed " << made.seed.value() << ", r_max " << made.settings.at("r_max") << '\n';
  std::cout << made.untested.at(0).mark << " was not tested\n";
  pattern.x.pop_back();
  pattern.y.pop_back();
  marklab::mark_test(pattern);
} catch (const std::exception& error) {
  std::cout << error.what() << '\n';
}
