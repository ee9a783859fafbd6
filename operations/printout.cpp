#include "operations/printout.hpp"

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"

namespace marklab {

void Printout::add(const std::string& group, std::function<DataTable()> rows,
                   const std::function<std::string()>& text) {
  if (format_ != "csv") texts_.push_back(text());
  tables_.emplace_back(group, std::move(rows));
}

void Printout::add_tests(PatternResult result) {
  warn(warnings_of(result), result.data.subset);
  add(
      result.data.subset, [rows = format_ == "csv" ? test_rows(result) : DataTable()] { return rows; },
      [&] { return format_ == "json" ? tests_json(result) : to_text(result); });
  results_.push_back(std::move(result));
}

void Printout::add_curves(const PatternResult& result) {
  const std::vector<Curve> curves = listed_curves(result);
  warn(warnings_of(result), result.data.subset);
  const auto text = [&] {
    if (format_ == "json") return curves_json(result, curves);
    return wrap(describe_data(result.data)) + '\n' + to_plain(curve_overview(curves, result.r)) + '\n' +
           wrap("Settings: " + describe_methods(result).text());
  };
  add(
      result.data.subset, [curves, r = result.r] { return curve_rows(curves, r); }, text);
}

void Printout::warn(const std::vector<std::string>& warnings, const std::string& group) {
  for (const std::string& text : warnings) warnings_.push_back({group, text});
}

void Printout::add_failure(const std::string& group, const std::string& error) {
  warn({"not analysed: " + error}, group);
  failures_.push_back({group, error});
  if (format_ == "json") texts_.push_back(failure_json(group, error));
}

Reply Printout::reply() {
  const bool brief = !request_.has("full") && needs_overview(results_);
  request_.warn(condense(warnings_, tables_.size(), request_.has("full") ? warnings_.size() : (brief ? 1 : 4)));
  if (brief && format_ == "table")
    texts_ = {overview_text(results_), wrap(spelt("full", "true") + " tells of each row in words.")};
  Reply reply{.results = std::move(results_)};
  reply.rows = [tables = std::move(tables_), several = several_] {
    DataTable all;
    for (const auto& [group, rows] : tables) all.add_rows(several ? Fields{{"group", group}} : Fields(), rows());
    return all;
  };
  reply.text = format_ == "csv"
                   ? to_csv(reply.rows())
                   : (format_ == "json" && several_ ? "[\n" + join(texts_, ",\n") + "]\n" : join(texts_, "\n"));
  return reply;
}

}  // namespace marklab
