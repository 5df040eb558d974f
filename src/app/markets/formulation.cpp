#include "app/markets/formulation.hpp"

#include "io/text/unique_names.hpp"
#include "io/text/words.hpp"

namespace biperp::markets {

Formulation::Formulation(const Market& market, const Regulation& regulation,
                         std::optional<double> fixed_level)
    : market_(market),
      regulation_(regulation),
      fixed_level_(fixed_level),
      level_(fixed_level ? Level::leader : Level::follower) {
  const Levies levies = levies_of(market, regulation);
  levy_count_ = count(levies.names);
  add_variables(levies);

  std::vector<Expression> sums(market.nodes.size());
  Expression renewable;
  for (int index = 0; index < count(market.activities); ++index) {
    const Activity& activity = market.activities[index];
    const Variable quantity = quantities_[index];
    Expression loss = activity.cost + activity.own_slope * quantity + charge(levies, index);
    for (const int node : activity.nodes) {
      loss +=
          market.nodes[node].side() * market.nodes[node].intercept + market.nodes[node].slope * totals_[node];
      sums[node] += quantity;
    }
    model_.add_pair(level_, quantity, loss);
    regulator_objective_ += gain_per_unit(levies, index) * quantity;
    operator_cost_ += activity.operator_cost * quantity;
    if (activity.is_renewable) renewable += quantity;
  }
  // A total is free, so its pair is an equation. Times the slope, it is skew to the activities' functions,
  // and M + M' is diagonal: monotone at a glance.
  for (int node = 0; node < count(market.nodes); ++node) {
    model_.add_pair(level_, totals_[node], market.nodes[node].slope * (totals_[node] - sums[node]));
  }
  if (market.renewable_share > 0) {
    model_.add_row(level_, renewable >= market.renewable_share * totals_[0], "renewable_share");
  }
  if (regulation.aim == Aim::welfare && !fixed_level) regulator_objective_ += utility_less_supply_costs();
  if (!fixed_level) model_.maximize(Level::leader, regulator_objective_);
  model_.minimize(level_, operator_cost_);
}

Expression Formulation::charge(const Levies& levies, int activity) const {
  const auto [levy, weight] = levies.of_activity[activity];
  return weight * (fixed_level_ ? Expression(*fixed_level_) : levels_[levy]);
}

// Payments cancel in welfare, which leaves utility less costs: a concave function. At a fixed level all
// equilibria give the same surpluses, so only the revenue and the damage tell them apart.
Expression Formulation::gain_per_unit(const Levies& levies, int activity) const {
  const Activity& found = market_.activities[activity];
  const double damage = regulation_.cleanup_cost * found.emissions;
  if (regulation_.aim == Aim::paper) return found.value - damage;
  if (regulation_.aim == Aim::revenue) return charge(levies, activity);
  return fixed_level_ ? charge(levies, activity) - damage : Expression(-found.cost - damage);
}

/// The areas under the demand curves, less those under the supply curves.
Expression Formulation::utility_less_supply_costs() const {
  Expression sum;
  for (int index = 0; index < count(market_.nodes); ++index) {
    const MarketNode& node = market_.nodes[index];
    sum -= (node.side() * node.intercept + node.slope / 2 * totals_[index]) * totals_[index];
  }
  return sum;
}

void Formulation::add_variables(const Levies& levies) {
  io::UniqueNames names;
  const auto name = [&names](const std::string& stem, const std::string& index) {
    return names.claim(stem + "[" + io::replaced(index, " → ", ",") + "]");
  };
  const bool is_spatial = market_.is_spatial();
  for (int levy = 0; levy < levy_count_ && !fixed_level_; ++levy) {
    const std::string stem = is_spatial ? "tariff" : "price";
    levels_.push_back(model_.add_variable(
        Level::leader,
        regulation_.policy == Policy::uniform ? "emissions_price" : name(stem, levies.names[levy]), 0,
        regulation_.cap));
  }
  for (const Activity& activity : market_.activities) {
    quantities_.push_back(model_.add_variable(level_, name(is_spatial ? "flow" : "output", activity.name), 0,
                                              activity.capacity));
  }
  for (const MarketNode& node : market_.nodes) {
    totals_.push_back(model_.add_variable(
        level_, is_spatial ? name(node.is_supply ? "supply" : "demand", node.name) : "total_output"));
  }
}

MarketOutcome Formulation::outcome(const std::vector<double>& values) const {
  const auto values_of = [&values](const std::vector<Variable>& variables) {
    std::vector<double> found;
    found.reserve(variables.size());
    for (const Variable variable : variables) found.push_back(values[variable.index()]);
    return found;
  };
  return outcome_of(market_, regulation_,
                    fixed_level_ ? std::vector(levy_count_, *fixed_level_) : values_of(levels_),
                    values_of(quantities_));
}

std::vector<double> Formulation::values(const MarketOutcome& outcome) const {
  std::vector<double> result(model_.variables().size());
  const auto place = [&result](const std::vector<Variable>& variables, const std::vector<double>& numbers) {
    for (int k = 0; k < count(variables); ++k) result[variables[k].index()] = numbers[k];
  };
  place(levels_, outcome.levels);
  place(quantities_, outcome.quantities);
  place(totals_, outcome.totals);
  return result;
}

}  // namespace biperp::markets
