// A Search is branch and bound over clauses, on one Problem. docs/method.md says why it is right, and why it
// ends. It can pause and go on, and keeps its tree, its root's basis and cuts, its pseudocosts and its
// clauses meanwhile.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "search/heuristics/heuristic_scheduler.hpp"
#include "search/tree/node_queue.hpp"

namespace biperp::search {

class NodeDispatcher;

/// How one run of a search is carried out. Each function may be empty.
struct RunOptions {
  /// Once the search has this many nodes in all, it pauses: the status is `time_limit`, and the open nodes
  /// are listed. A run with such a limit must have one thread.
  std::int64_t node_limit = kNoNodeLimit;

  int threads = 1;
  std::int64_t nodes_alone = 0;  ///< The other threads start after this many nodes.

  /// It gets the open nodes once the clock shows `seconds_alone`, and other threads wait for it.
  std::function<void(NodeDispatcher&)> dispatch{};
  double seconds_alone = 0;

  /// It is offered the whole search between dives, and once more at the end.
  std::function<void(const std::function<NodeBatch()>& take, bool is_last)> keep{};

  /// It is shown the state of the search between dives, without the point.
  std::function<void(const SearchResult&)> observer{};
};

class Search {
 public:
  /// The problem and the context must outlive it.
  Search(const Problem& problem, const SolveContext& context, SearchSettings settings);
  Search(const Search&) = delete;

  /// Starts with what an earlier search has learnt. That one's problem must have the same constraint handlers
  /// and feasible points, and its columns must be the first here. `variable_here` renumbers its other
  /// variables.
  void inherit(const Search& earlier, const std::function<int(int)>& variable_here);

  /// Goes on from a snapshot that `keep` took. It must be the first call.
  void restore(NodeBatch snapshot);

  /// A feasible exact point. It may be offered at any time, even during a run.
  void offer(Point point, std::string found_by);

  /// Lets the heuristics that need no LP optimum look for a first point. Throws Stopped.
  void find_first_point();

  /// Dives briefly in a region that may hold a good point. Throws Stopped.
  void explore(const std::vector<Literal>& region, const std::string& finder);

  /// No feasible point is lower.
  void raise_bound(double bound) { queue_.raise_bounds(bound); }

  /// Searches until the problem is settled, the node limit is reached, or the context's Stop is due. After
  /// that last case a further run throws Stopped. Any other exception, such as PointLost, loses only the dive
  /// under way.
  SearchResult run(const RunOptions& options = {});

  /// What is known so far, with the incumbent, as if the search had paused now.
  SearchResult result_so_far() const { return queue_.conclude(Status::time_limit); }
  std::int64_t nodes() const { return queue_.state().nodes; }

 private:
  LearntState learnt() const { return worker_ ? worker_->learnt() : inherited_; }
  void prepare_first_worker();
  void run_root_heuristics();
  void between_runs(const std::function<void()>& work);
  void run_first_worker(const RunOptions& options);
  void run_helper(LinearForms forms, Incumbent incumbent, LearntState learnt) noexcept;
  void start_helpers(int threads);
  void dispatch(const RunOptions& options);
  SearchResult report(const RunOptions& options);
  SearchResult conclude(const RunOptions& options);

  const Problem& problem_;
  const SolveContext& context_;
  const SearchSettings settings_;

  // These belong to the first thread, which also runs the heuristics, reports, and starts the others.
  LinearForms forms_;
  Incumbent incumbent_;
  LearntState inherited_;
  std::optional<TreeWorker> worker_;
  std::optional<HeuristicScheduler> scheduler_;
  bool was_cut_short_ = false;  ///< By an exception, which leaves the worker in the middle of a dive.
  bool is_stopped_ = false;
  bool has_sought_first_point_ = false;
  bool has_seen_root_ = false;
  int dive_budget_ = 1;

  NodeQueue queue_;
  std::vector<std::thread> helpers_;
};

}  // namespace biperp::search
