// The NodeQueue gives out the open nodes in order of bound, and states the search's result. Any thread may
// call it.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>

#include "search/search_settings.hpp"
#include "search/tree/node_batch.hpp"
#include "search/tree/tree_worker.hpp"

namespace biperp::search {

/// All that the threads of a search share: the open nodes, the best point, and what has been proved.
/// Each thread dives with an Incumbent of its own, which is merged with the common one between dives.
class NodeQueue {
 public:
  NodeQueue(const Problem& problem, const InitialNodes& initial_nodes, Incumbent incumbent);

  /// A node that counts as open until it is given back.
  struct Taken : Node {
    std::int64_t order;
  };

  /// The open node with the lowest bound. Waits while there is none but another thread may yet leave some.
  /// Returns nothing once the search is over.
  std::optional<Taken> take(Incumbent& incumbent);
  void give_back(std::span<const Taken> taken, const DiveReport& report, Incumbent& incumbent);

  /// The whole search, taken nodes too, with the forms under the numbers that they have here.
  NodeBatch snapshot(LinearForms& forms) const;

  /// Goes on from a snapshot, in place of the initial nodes.
  void restore(NodeBatch batch, LinearForms& forms);

  /// Frees the open nodes of a search that has stopped. Their bound still counts.
  void shed();

  /// Of the open nodes, to at least this.
  void raise_bounds(double bound);

  void share(Incumbent& incumbent);
  bool has_work() const;

  /// Ends the search for every thread. The first failure is kept.
  void close(std::exception_ptr failure = nullptr);
  void rethrow_failure() const;

  /// Forgets a failure, and makes the nodes that were taken open again. No thread may be working.
  void reopen();

  /// The counts and the values so far, and with a status the points too.
  SearchResult state() const;
  SearchResult conclude(std::optional<Status> stopped) const;

  /// The whole search so far as one dive, but for the nodes that are taken.
  DiveReport summary() const;

  /// Fills in the open nodes, and the bound of the rest.
  void list_open(SearchResult& result) const;

 private:
  struct Open {
    double bound;
    std::int64_t order;  ///< Among equal bounds the highest goes first. Initial node k has -1 - k.
    std::string literals;

    bool operator<(const Open& other) const {
      return bound != other.bound ? bound > other.bound : order < other.order;
    }
  };

  bool has_open_work() const { return !open_.empty() && open_.front().bound < incumbent_.cutoff(); }
  void push(Open open);
  Node node_of(const Open& open) const;
  void exchange(Incumbent& incumbent);
  SearchResult unlocked_state() const;
  Status final_status() const;

  const InitialNodes& initial_nodes_;
  const NodeCodec codec_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Open> open_;  ///< A heap. Unlike a vector, it grows without holding two copies.
  std::set<Open> taken_;
  Incumbent incumbent_;
  double closed_bound_;
  double unsure_bound_ = kInfinity;
  std::int64_t nodes_ = 0;
  std::int64_t pushed_ = 0;
  bool is_closed_ = false;
  std::exception_ptr failure_;
};

}  // namespace biperp::search
