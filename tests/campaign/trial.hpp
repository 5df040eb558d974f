// A trial compares the solver's answers to one case with the exact solver's.
#pragma once

#include <string>

#include "campaign/cases.hpp"

namespace biperp::testing {

/// One case, solved as a user would, and then with each technique off in turn, on one thread and on two.
struct Trial {
  Truth truth;
  int solves = 0;
  int troubles = 0;   ///< How many ended in `numerical_trouble`.
  int time_outs = 0;  ///< With products, how many ran out of time.
  int rangeless = 0;  ///< How many named a factor with no range. They are not among the troubles.
  std::string doubt;  ///< The first trouble or time-out.
  std::string fault;  ///< The first wrong status or value, or exception. Without products, a time-out is one.
};

/// Throws std::overflow_error if the case is beyond the exact solver.
Trial try_case(const Case& given);

/// A smaller case that still passes the test, from which no one step leads to another.
Case shrunk(Case given, const std::function<bool(const Trial&)>& still_fails);

}  // namespace biperp::testing
