// Other ways to write the same study.
#pragma once

#include "model/program.hpp"
#include "studies/data.hpp"

namespace biperp::studies {

/// The variables and the rows in another order.
Program shuffled(const Program& program, Data& data);

/// Each continuous variable and each row in a unit of its own, from a thousandth to a thousand, and the
/// follower's objective too. The products are rounded, so a tie now holds only to the last digits.
Program in_other_units(Program program, Data& data);

/// An LP follower's conditions of optimality become its pairs, and its objective becomes the operator's.
Program as_equilibrium(Program program, const SparseVector& operator_costs);

/// Two programs of two minimising levels and no pairs, as one.
Program side_by_side(Program first, Program second);

}  // namespace biperp::studies
