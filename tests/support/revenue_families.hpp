// In these families the leader minds a revenue, whose products often cancel against the follower's pairs.
#pragma once

#include "support/random_spec.hpp"

namespace biperp::testing {

/// The revenue is toll times quantity, over all of the goods or only some.
void toll_revenue(RandomSpec& random);

/// The revenue is dual(row) times the quantities of the leader's own goods.
void nodal_revenue(RandomSpec& random);

/// The revenue is y'Nx, over pairs with the function q + Nx + My.
void tax_revenue(RandomSpec& random);

/// An equation defines the revenue, or one of its factors.
void defined_revenue(RandomSpec& random);

void revenue_in_a_row(RandomSpec& random);

}  // namespace biperp::testing
