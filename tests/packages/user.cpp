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
  const auto test = marklab::mark_test(pattern, {{"statistic", "variogram"}}).tests.at(0);
  std::cout << test.statistic << (test.rejected ? " rejected\n" : " not rejected\n");
  pattern.x.pop_back();
  pattern.y.pop_back();
  marklab::mark_test(pattern);
} catch (const std::exception& error) {
  std::cout << error.what() << '\n';
}
