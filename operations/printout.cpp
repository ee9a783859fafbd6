#include "operations/printout.hpp"

#include "operations/datasets.hpp"
#include "present/data/local_points.hpp"
#include "present/data/result_json.hpp"
#include "present/views.hpp"
#include "present/words/doubts.hpp"

namespace marklab {

void Printout::add(PatternResult result) {
  const Views views = views_of(result.plan);
  for (std::string& text : warnings_of(result)) warnings_.push_back({result.data.subset, std::move(text)});
  if (options_.format == Format::kTable) texts_.push_back(views.text(result));
  if (options_.format == Format::kJson) texts_.push_back(views.json(result));
  rows_by_subset_.emplace_back(result.data.subset, [views, results = results_, index = results_->size()] {
    return views.rows((*results)[index]);
  });
  results_->push_back(std::move(result));
}

void Printout::add(const std::string& subset, DataTable rows, std::string text) {
  texts_.push_back(std::move(text));
  rows_by_subset_.emplace_back(subset, [rows = std::move(rows)] { return rows; });
}

void Printout::add(const SubsetFailure& failure) {
  warnings_.push_back({failure.subset, "not analysed: " + failure.reason, /*is_failure=*/true});
  failures_.push_back(failure);
  if (options_.format == Format::kJson) texts_.push_back(failure_json(failure.subset, failure.reason));
}

Reply Printout::reply() {
  // Up to this many warnings of one kind are told one by one. Beside an overview, only one is.
  constexpr std::size_t kMostAlike = 4;
  const auto& results = *results_;
  const bool is_brief =
      !options_.full && !results.empty() && has_all_envelopes(results[0].plan) && needs_overview(results);
  host_.warn_all(
      condense(warnings_, rows_by_subset_.size(), options_.full ? warnings_.size() : (is_brief ? 1 : kMostAlike)));
  if (is_brief && options_.format == Format::kTable)
    texts_ = {overview_text(results), wrap("To describe each row in words, use " + spelt("full", "true") + ".")};

  Reply reply;
  reply.results = results_;
  for (const PatternResult& result : results) reply.provenance.add(provenance_of(result));
  for (const SubsetFailure& failure : failures_)
    reply.provenance.failures.push_back({.subset = failure.subset, .reason = failure.reason});
  reply.rows = [parts = std::move(rows_by_subset_), has_subsets = options_.has_subsets] {
    if (!has_subsets) return parts[0].second();
    DataTable all;
    for (const auto& [subset, rows] : parts) all.add_rows({{"group", subset}}, rows());
    return all;
  };
  switch (options_.format) {
    case Format::kCsv: reply.text = to_csv(reply.rows()); break;
    case Format::kGeoJson: reply.text = points_geojson(reply.rows(), results.back().data.system); break;
    case Format::kJson: reply.text = options_.has_subsets ? "[\n" + join(texts_, ",\n") + "]\n" : texts_[0]; break;
    default: reply.text = join(texts_, "\n");
  }
  return reply;
}

Printout analyse_each_dataset(const PatternOptions& options, const Host& host,
                              const std::function<PatternResult(Dataset)>& analyse) {
  Printout printout(options.output, host);
  for_each_dataset(
      read_points(options.data), options, host, [&](Dataset data) { printout.add(analyse(std::move(data))); },
      [&](const SubsetFailure& failure) { printout.add(failure); });
  return printout;
}

}  // namespace marklab
