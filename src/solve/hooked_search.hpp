// This ties a search::Search to the TransformedProblem that it is of. It owns the plug-ins, connects the
// hooks for checkpoints and workers, and passes on what it has found to a search of a strengthened problem.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "search/search.hpp"
#include "solve/plugins.hpp"
#include "solve/solve_settings.hpp"

namespace biperp {

using SearchObserver = std::function<void(const search::SearchResult&)>;

/// What is to be solved, and how.
struct SearchTask {
  const TransformedProblem& transformed;
  const SolveContext& context;
  const SolveSettings& settings;
  search::SearchSettings search_settings;
  SearchObserver observer;  ///< May be empty.
};

class HookedSearch {
 public:
  /// From the values of the task's columns to those of all the columns here.
  using Extension = std::function<std::vector<double>(std::vector<double>)>;

  /// `transformed` is the task's, or that with more columns and rows and an `extension`. Both must outlive
  /// it.
  HookedSearch(const SearchTask& task, const TransformedProblem& transformed, search::SearchSettings settings,
               Extension extension = {});

  PluginContext plugin_context() const { return {transformed_, *problem_, task_.context}; }
  search::Search& search() { return search_; }
  const search::Search& search() const { return search_; }

  /// Takes the pseudocosts, clauses and cuts of a search of the task's own problem.
  void inherit(const HookedSearch& plain);

  /// Takes the other's incumbent, if that is better.
  void take_incumbent(const HookedSearch& other);

  /// Runs with all the threads and the hooks. Snapshots count the nodes that were visited elsewhere too.
  search::SearchResult run_to_the_end(const SearchObserver& observer,
                                      const std::function<std::int64_t()>& nodes_elsewhere);

 private:
  search::Point point_here(const search::Point& point) const;
  search::SearchSettings with_known_point_here(search::SearchSettings settings) const;

  const SearchTask& task_;
  const TransformedProblem& transformed_;
  Techniques techniques_;
  Extension extension_;
  std::unique_ptr<search::Problem> problem_;
  search::Search search_;
};

}  // namespace biperp
