// The compiled part of the R package. It only converts between R's lists and the types of marklab.hpp, and the
// package's R code builds the results that users see.

#include <Rcpp/Lightest>
#include <marklab/marklab.hpp>

namespace {

using Rcpp::_;
using Rcpp::as;
using Rcpp::List;
using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

/// On Ctrl-C this check throws. The engine stops its threads before it lets the exception through to R.
bool check_interrupt() {
  Rcpp::checkUserInterrupt();
  return false;
}

marklab::Arguments arguments_in(const List& given) {
  marklab::Arguments arguments;
  const auto names = as<Texts>(given["names"]);
  const auto values = as<Texts>(given["values"]);
  for (std::size_t k = 0; k < names.size(); ++k) arguments.emplace_back(names[k], values[k]);
  return arguments;
}

marklab::PointData data_in(const List& given) {
  marklab::PointData pattern;
  for (const auto& [name, values] : {std::pair{"x", &pattern.x},
                                     {"y", &pattern.y},
                                     {"z", &pattern.z},
                                     {"intensity", &pattern.intensity},
                                     {"groups", &pattern.groups}}) {
    *values = as<Numbers>(given[name]);
  }
  const auto ends = as<Numbers>(given["segments"]);
  for (std::size_t k = 0; k + 3 < ends.size(); k += 4)
    pattern.segments.push_back({ends[k], ends[k + 1], ends[k + 2], ends[k + 3]});
  for (const List mark : as<List>(given["marks"])) {
    pattern.marks.push_back(
        {as<std::string>(mark["name"]), as<Numbers>(mark["values"]), as<Texts>(mark["categories"])});
  }
  if (const auto matrix = as<List>(given["matrix"]); matrix.size() > 0) {
    pattern.marks_from = {as<std::size_t>(matrix["row_count"]),
                          as<std::vector<std::size_t>>(matrix["starts"]),
                          as<std::vector<std::uint32_t>>(matrix["rows"]),
                          as<Numbers>(matrix["values"]),
                          as<Texts>(matrix["row_names"]),
                          as<Texts>(matrix["column_names"])};
  }
  for (const List vertices : as<List>(given["rings"])) {
    const auto x = as<Numbers>(vertices["x"]);
    const auto y = as<Numbers>(vertices["y"]);
    auto& ring = pattern.rings.emplace_back();
    for (std::size_t k = 0; k < x.size(); ++k) ring.push_back({x[k], y.at(k)});
  }
  return pattern;
}

Rcpp::CharacterVector utf8(const Texts& texts) {
  Rcpp::CharacterVector marked(texts.size());
  for (R_xlen_t k = 0; k < marked.size(); ++k) marked[k] = Rf_mkCharCE(texts[k].c_str(), CE_UTF8);
  return marked;
}

List test_out(const marklab::CurveTest& test) {
  Numbers from;
  Numbers to;
  Texts side;
  for (const auto& run : test.departures) {
    from.push_back(run.from);
    to.push_back(run.to);
    side.emplace_back(run.above ? "above" : "below");
  }
  Rcpp::NumericMatrix permuted(static_cast<int>(test.observed.size()), static_cast<int>(test.permuted.size()));
  double* next = permuted.begin();
  for (const auto& curve : test.permuted) next = std::copy(curve.begin(), curve.end(), next);
  return List::create(_["mark"] = utf8({test.mark}), _["statistic"] = utf8({test.statistic}),
                      _["weighting"] = test.weighting, _["p_value"] = test.p_value, _["p_adjusted"] = test.p_adjusted,
                      _["p_fdr"] = test.p_fdr, _["rejected"] = test.rejected,
                      _["departures"] = Rcpp::DataFrame::create(_["from"] = from, _["to"] = to, _["side"] = side),
                      _["observed"] = test.observed, _["central"] = test.central, _["lower"] = test.lower,
                      _["upper"] = test.upper, _["permuted"] = permuted);
}

/// The seed is text, since not every seed fits a number of R's.
List provenance_out(const marklab::Provenance& provenance) {
  List settings;
  for (const auto& [name, value] : provenance.settings) settings.push_back(utf8({value}), name);
  const auto column = [&](std::string marklab::FailedTest::*field) {
    Texts texts;
    for (const auto& test : provenance.untested) texts.push_back(test.*field);
    return utf8(texts);
  };
  using Failed = marklab::FailedTest;
  const List untested =
      List::create(_["group"] = column(&Failed::group), _["mark"] = column(&Failed::mark),
                   _["statistic"] = column(&Failed::statistic), _["weighting"] = column(&Failed::weighting),
                   _["reason"] = column(&Failed::reason));
  return List::create(_["version"] = provenance.version,
                      _["seed"] = provenance.seed ? Texts{std::to_string(*provenance.seed)} : Texts(),
                      _["settings"] = settings, _["untested"] = untested);
}

List table_out(const marklab::StudyTable& table) {
  List columns;
  for (const auto& column : table.columns) {
    column.is_text ? columns.push_back(utf8(column.texts), column.name)
                   : columns.push_back(column.numbers, column.name);
  }
  return List::create(_["columns"] = columns, _["warnings"] = utf8(table.warnings),
                      _["provenance"] = provenance_out(table.provenance));
}

List result_out(const marklab::TestResult& result) {
  List tests;
  for (const auto& test : result.tests) tests.push_back(test_out(test));
  List model;
  for (const auto& [name, values] : result.model) model.push_back(values, name);
  return List::create(_["points"] = static_cast<int>(result.points),
                      _["intensity_bandwidth"] = result.intensity_bandwidth,
                      _["smoothing_bandwidth"] = result.smoothing_bandwidth, _["r"] = result.r, _["tests"] = tests,
                      _["warnings"] = utf8(result.warnings), _["text"] = utf8({result.text}), _["model"] = model,
                      _["provenance"] = provenance_out(result.provenance));
}

SEXP command(SEXP name, SEXP arguments, SEXP data) {
  BEGIN_RCPP
  const auto answer = marklab::command(as<std::string>(name), arguments_in(arguments), data_in(data), check_interrupt);
  List patterns;
  Texts subsets;
  for (const auto& [subset, result] : answer.patterns) {
    subsets.push_back(subset);
    patterns.push_back(result_out(result));
  }
  List reply = table_out(answer.table);
  reply["text"] = utf8({answer.text});
  reply["patterns"] = patterns;
  reply["groups"] = utf8(subsets);
  return reply;
  END_RCPP
}

SEXP read_study(SEXP file, SEXP table) {
  BEGIN_RCPP
  return table_out(marklab::read_study(as<std::string>(file), as<std::string>(table)));
  END_RCPP
}

}  // namespace

extern "C" void R_init_marklab(DllInfo* library) {
  static const R_CallMethodDef routines[] = {{"engine_command", reinterpret_cast<DL_FUNC>(&command), 3},
                                             {"engine_read_study", reinterpret_cast<DL_FUNC>(&read_study), 2},
                                             {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, routines, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
