#include "solve/hooked_search.hpp"

#include <algorithm>
#include <utility>

#include "solve/plugins.hpp"

namespace biperp {
namespace {

/// Other threads start after this many times the patience.
constexpr int kPatienceWithOneThread = 16;

}  // namespace

HookedSearch::HookedSearch(const SearchTask& task, const TransformedProblem& transformed,
                           search::SearchSettings settings, Extension extension)
    : task_(task),
      transformed_(transformed),
      techniques_(settings.techniques),
      extension_(std::move(extension)),
      problem_(make_search_problem(transformed, techniques_, task.context)),
      search_(*problem_, task.context, with_known_point_here(std::move(settings))) {}

search::Point HookedSearch::point_here(const search::Point& point) const {
  std::vector<double> columns = point.base;
  columns.resize(std::min(columns.size(), task_.transformed.program.columns.size()));
  return point_at(extension_ ? extension_(std::move(columns)) : std::move(columns), problem_->relaxation);
}

search::SearchSettings HookedSearch::with_known_point_here(search::SearchSettings settings) const {
  settings.known = point_here(settings.known);
  return settings;
}

// A relaxation's variables are its columns, its rows and its pairs' functions, in that order.
void HookedSearch::inherit(const HookedSearch& plain) {
  const Program& before = plain.transformed_.program;
  const int columns = count(before.columns);
  const int rows = count(before.rows);
  const int new_columns = count(transformed_.program.columns) - columns;
  const int new_rows = count(transformed_.program.rows) - rows;
  search_.inherit(plain.search_, [&](int variable) {
    return variable + (variable >= columns ? new_columns : 0) + (variable >= columns + rows ? new_rows : 0);
  });
}

void HookedSearch::take_incumbent(const HookedSearch& other) {
  const search::SearchResult theirs = other.search_.result_so_far();
  if (theirs.point.base.empty() || theirs.point.kind != search::Point::Kind::exact) return;
  search_.offer(point_here(theirs.point), theirs.found_by);
}

search::SearchResult HookedSearch::run_to_the_end(const SearchObserver& observer,
                                                  const std::function<std::int64_t()>& nodes_elsewhere) {
  const SolveSettings& settings = task_.settings;
  const SearchHooks& hooks = settings.hooks;
  search::RunOptions options{.node_limit = settings.node_limit,
                             .threads = settings.threads,
                             .nodes_alone = kPatienceWithOneThread * settings.patience,
                             .seconds_alone = hooks.seconds_alone,
                             .observer = observer};
  if (hooks.dispatch) {
    options.dispatch = [&](search::NodeDispatcher& dispatcher) {
      hooks.dispatch({transformed_, techniques_}, dispatcher, task_.context.stop);
    };
  }
  if (hooks.keep) {
    options.keep = [&](const std::function<search::NodeBatch()>& batch, bool is_last) {
      const auto take = [&] {
        SearchSnapshot snapshot{settings.search_name, {transformed_, techniques_}, batch()};
        snapshot.batch.nodes += nodes_elsewhere();
        return snapshot;
      };
      hooks.keep(take, is_last);
    };
  }
  return search_.run(options);
}

}  // namespace biperp
