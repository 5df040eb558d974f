// This turns what a trace or a master problem finds into a bound and points for the whole problem's search.
#pragma once

#include <functional>
#include <string>

#include "solve/hooked_search.hpp"

namespace biperp {

/// Gives the search the best response to a choice of the leader, which is by column. Throws Stopped.
void explore_choice(HookedSearch& whole, const std::vector<double>& choice, const std::string& finder);

/// Is told what a trace or a master finds, in the whole problem's terms.
struct BoundListener {
  /// It gets the bound and the counts of nodes, between dives and at the end. The bound is infinite if
  /// nothing is feasible.
  SearchObserver on_bound;

  /// It gets the best choice at the end, and now and then in a long search.
  std::function<void(const std::vector<double>&)> on_choice;
};

/// Each returns whether it applies (tracing.hpp, path_master.hpp). They throw Stopped.
bool bound_by_tracing(const PluginContext& plugin_context, const SearchTask& task,
                      const BoundListener& listener);
bool bound_by_paths(const PluginContext& plugin_context, const SearchTask& task,
                    const BoundListener& listener);

}  // namespace biperp
