// A follower that dispatches plants on a network, hour by hour, and sheds the load that it cannot serve.
#pragma once

#include <string>
#include <vector>

#include "biperp/model.hpp"
#include "studies/data.hpp"

namespace biperp::studies {

/// The leader's variables must be in the model already. Each acts on one plant or line, from the first on.
struct GridDesign {
  int buses = 1;
  bool is_quadratic = false;
  bool may_be_short = false;  ///< Some buses cannot shed load.
  Expression tax;             ///< On emissions.
  std::vector<Expression> added_capacity;
  std::vector<Variable> line_outages;
  int committed_plants = 0;  ///< These have a binary of the follower's, and a cost of starting.
};

/// Sums over all hours, for the leader's objective and rows.
struct GridTotals {
  Expression cost;  ///< The follower's linear costs, without the tax.
  Expression shed;
  Expression emissions;
  Expression preference;  ///< Gives each plant's output a weight of its own.
  double demand = 0;
  std::vector<std::string> balances;  ///< The rows' names.
};

GridTotals add_grid(const GridDesign& design, Data& data, Model& model);

}  // namespace biperp::studies
