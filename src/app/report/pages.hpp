// These functions write a result as one HTML page, or as a summary for a notebook. Users' text is escaped.
#pragma once

#include <string>
#include <vector>

#include "app/markets/study.hpp"
#include "biperp/options.hpp"

namespace biperp::report {

/// What a solve said about itself on the way.
class Log {
 public:
  /// The same options, which also report here. The log must outlive the solve.
  Options attach(Options options);

  const Description& description() const { return description_; }
  const std::vector<Progress>& history() const { return history_; }

 private:
  void record(const Progress& progress);

  Description description_;
  std::vector<Progress> history_;
};

/// The answer and its tables, to stand in another's page, such as a notebook.
std::string model_summary(const Model& model, const Result& result);
std::string market_summary(const markets::Study& study);

/// `name` is the input's.
std::string model_page(const std::string& name, const Model& model, const Result& result, const Log& log);
std::string market_page(const std::string& name, const markets::Study& study, const Log& log);

}  // namespace biperp::report
