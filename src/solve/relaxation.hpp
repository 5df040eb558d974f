// This turns a Program into the search's Problem, and says which form stands for each of its rows and pairs.
#pragma once

#include "math/lcp/lcp.hpp"
#include "model/program.hpp"
#include "search/problem.hpp"

namespace biperp {

/// The leader's objective over the bounds, rows, pairs and integers of every level, with no handlers.
/// Its forms are the columns, then the rows, then the pairs' functions less their constants, and then those
/// that the products need.
///
/// A pair is the two clauses  (y <= l or F <= 0)  and  (y >= u or F >= 0);  an infinite bound leaves a row.
search::Problem search_problem(const Program& program);

/// Adds the literals that put a pair in this state.
void add_state(const Program& program, PairIndex pair, lcp::State state,
               std::vector<search::Literal>& literals);

/// The range of a pair's form in which its function can be made zero. It is one number if there is no leeway.
double least_form(const Pair& pair);
double greatest_form(const Pair& pair);

/// As much of a pair's leeway as keeps its variable where it is at this point.
double leeway_at(const Program& program, const Pair& pair, const std::vector<double>& values);

inline search::FormIndex row_form(const Program& program, RowIndex row) {
  return search::form_of(count(program.columns) + row.value());
}
inline search::FormIndex pair_form(const Program& program, PairIndex pair) {
  return search::form_of(count(program.columns) + count(program.rows) + pair.value());
}

}  // namespace biperp
