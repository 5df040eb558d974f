// This describes the paper's two markets (its section 6) in one form.
//
// An activity is a route that carries goods, or a firm that produces them. It buys at its supply nodes and
// sells at its demand nodes, whose prices move with their totals. It runs up to the point where its loss on
// one more unit,
//
//     cost + charge + own_slope * quantity + (supply prices) - (demand prices),
//
// reaches zero. A Cournot firm has one demand node, and the demand's slope as its own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::markets {

struct MarketNode {
  std::string name;
  bool is_supply = false;
  double intercept = 0;
  double slope = 0;

  /// +1 if an activity pays this node's price, and -1 if it earns it.
  double side() const { return is_supply ? 1 : -1; }
  double price(double total) const { return intercept + side() * slope * total; }
};

struct Activity {
  std::string name;
  std::vector<int> nodes;  ///< A route's supply node comes first.
  double cost = 0;
  double emissions = 0;
  double value = 0;          ///< To the regulator.
  double operator_cost = 0;  ///< Among the market's equilibria, the operator picks the cheapest.
  double own_slope = 0;
  double capacity = kInfinity;
  bool is_renewable = false;
};

struct Market {
  enum class Kind { spatial, cournot };

  Kind kind = Kind::spatial;
  std::vector<MarketNode> nodes;
  std::vector<Activity> activities;
  double renewable_share = 0;  ///< The least that the operator accepts.

  /// Sentences on what the tables' reader ignored or guessed.
  std::vector<std::string> notes = {};

  bool is_spatial() const { return kind == Kind::spatial; }
};

enum class Policy { each, uniform, origin };

/// What the regulator maximizes. Pickles hold these numbers.
enum class Aim {
  paper,    ///< The activities' values, less the damage of their emissions.
  revenue,  ///< The charges that are collected.
  welfare,  ///< Consumers' and producers' surplus and the revenue, less the damage.
};

struct Regulation {
  Policy policy = Policy::each;
  double cap = kInfinity;
  double cleanup_cost = 1;
  Aim aim = Aim::paper;
};

/// Sentences on the data that the regulator's aim leaves without effect.
std::vector<std::string> notes_on(const Market& market, const Regulation& regulation);

/// The numbers that the regulator sets. An activity's charge is one of them, times a weight.
struct Levies {
  std::vector<std::string> names;  ///< Of the route, firm or node that each applies to.
  SparseVector of_activity;

  double charge(int activity, const std::vector<double>& levels) const {
    return of_activity[activity].value * levels[of_activity[activity].index];
  }
};

/// Throws Error if the regulation does not suit the market.
Levies levies_of(const Market& market, const Regulation& regulation);

/// A state of the market, and all that follows from it.
struct MarketOutcome {
  std::vector<double> levels;      ///< By levy.
  std::vector<double> quantities;  ///< By activity.
  std::vector<double> charges;     ///< By activity.
  std::vector<double> totals;      ///< By node.

  double quantity = 0;
  double renewable = 0;
  double emissions = 0;
  double revenue = 0;  ///< From the charges.
  double damage = 0;   ///< The cleanup cost of the emissions.
  double consumer_surplus = 0;
  double producer_surplus =
      0;  ///< The supply nodes' surplus, and the activities' profits after their charges.
  double welfare = 0;
  double regulator_objective = 0;
  double operator_objective = 0;

  std::optional<double> renewable_share() const {
    return quantity > 0 ? std::optional(renewable / quantity) : std::nullopt;
  }
};

MarketOutcome outcome_of(const Market& market, const Regulation& regulation, std::vector<double> levels,
                         std::vector<double> quantities);

/// What one more unit of the activity would earn, before its charge.
double margin(const Market& market, const MarketOutcome& outcome, int activity);

}  // namespace biperp::markets
