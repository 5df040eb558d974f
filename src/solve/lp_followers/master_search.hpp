// This turns what a trace or a master problem finds into a bound and points for the whole problem's search.
#pragma once

#include <functional>
#include <string>

#include "solve/hooked_search.hpp"
#include "solve/lp_followers/master_problem.hpp"

namespace biperp {

/// Gives the search the best response to a choice of the leader, which is by column. Throws Stopped.
void explore_choice(HookedSearch& whole, const std::vector<double>& choice, const std::string& finder);

/// `on_bound` gets the state of the master's search, with its bound in the whole's terms, between dives and
/// at the end. `on_choice` gets its best choice at the end, and now and then in a long search. Throws
/// Stopped.
void search_master(const MasterProblem& master, const SearchTask& task, const SearchObserver& on_bound,
                   const std::function<void(const std::vector<double>&)>& on_choice);

}  // namespace biperp
