// This runs the rounds of cutting planes for one thread: it asks the cut pool and the separators, and puts
// their cuts into the node's LP. The caller solves the LP between rounds, and decides when to stop.
#pragma once

#include <vector>

#include "search/node/cut_pool.hpp"
#include "search/node/domain.hpp"
#include "search/search_settings.hpp"

namespace biperp::search {

class Separation {
 public:
  /// The problem and the domain must outlive it.
  Separation(const Problem& problem, Domain& domain, const SearchSettings& settings, CutPool pool);

  const CutPool& pool() const { return pool_; }

  /// The point solves the node's LP. Both return whether any cut was added.
  bool add_from_pool(const Point& point);
  bool add_from_separators(const Point& point);

  /// Adds new cuts to the LP, and the global ones to the pool.
  void add(std::vector<Cut> cuts, const std::string& source);

 private:
  const Problem& problem_;
  Domain& domain_;
  CutPool pool_;
  bool uses_pool_;
  Counter* pool_counter_;
  std::vector<Counter*> counters_;  ///< By separator.
};

}  // namespace biperp::search
