// A switch is the product of a binary b and a linear form v. It is 0 where b is 0, and a multiple of v
// elsewhere, so it needs no bound on v.
//
// At the leader's level it is a product column, which the search enforces. At a lower level it must be part
// of that level's own problem, and is written with pairs: for b in {0, 1},
//
//     v = p⁺ - p⁻ + r⁺ - r⁻,     0 <= p± ⊥ 1 - b,     0 <= r± ⊥ b,     and then  b v = p⁺ - p⁻.
#pragma once

#include "reformulate/products/product_table.hpp"

namespace biperp {

/// Adds what a switch at this level needs, and returns its value as linear terms.
SparseVector add_switch(Program& program, ProductTable& table, int binary, const SparseVector& form,
                        int level);

/// Replaces a row's products, which must each have a binary factor, by switches at this level. Those that the
/// leader alone decides become the leader's.
void replace_by_switches(Program& program, ProductTable& table, RowIndex row, int level);

}  // namespace biperp
