// This writes a market as a Model, and translates points between the two. The market must outlive it.
#pragma once

#include <optional>
#include <vector>

#include "app/markets/market.hpp"
#include "biperp/model.hpp"
#include "biperp/result.hpp"

namespace biperp::markets {

/// A regulated market as a bilevel model. Each node's total is a variable, which keeps the model sparse.
class Formulation {
 public:
  /// With `fixed_level`, every levy is that number, and the model is the operator's problem alone.
  Formulation(const Market& market, const Regulation& regulation,
              std::optional<double> fixed_level = std::nullopt);

  const Model& model() const { return model_; }

  /// With a fixed level this is linear, and ranks the market's equilibria as the regulator's objective does.
  const Expression& regulator_objective() const { return regulator_objective_; }
  const Expression& operator_cost() const { return operator_cost_; }

  /// From a value for each of the model's variables, and back.
  MarketOutcome outcome(const std::vector<double>& values) const;
  std::vector<double> values(const MarketOutcome& outcome) const;

 private:
  void add_variables(const Levies& levies);
  Expression charge(const Levies& levies, int activity) const;
  Expression gain_per_unit(const Levies& levies, int activity) const;
  Expression utility_less_supply_costs() const;

  const Market& market_;
  Regulation regulation_;
  std::optional<double> fixed_level_;
  int levy_count_;
  Level level_;  ///< The operator's.
  Model model_;
  Expression regulator_objective_;
  Expression operator_cost_;
  std::vector<Variable> levels_;
  std::vector<Variable> quantities_;
  std::vector<Variable> totals_;
};

}  // namespace biperp::markets
