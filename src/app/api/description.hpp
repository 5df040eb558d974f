// This says what a model is and how it is solved, for describe() and for Options::on_start.
#pragma once

#include "biperp/solve.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

Description description_of(const Program& program, const Reformulation& reformulation,
                           const TransformedProblem& transformed, const SolveContext& context);

}  // namespace biperp
