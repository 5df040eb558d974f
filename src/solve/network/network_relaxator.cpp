// This lets the search bound and branch by a price network's own relaxation. It reads the literals that
// decide the routes' pairs, and keeps the network's state at the ancestors of the present node.
#include <algorithm>
#include <cmath>
#include <utility>

#include "math/network/network_bounder.hpp"
#include "math/util/work.hpp"
#include "search/node/domain.hpp"
#include "solve/network/network_plugins.hpp"

namespace biperp {
namespace {

using search::Literal;

/// For the states of the ancestors.
constexpr double kMostAncestorBytes = 5e7;

class NetworkRelaxator final : public search::Relaxator {
 public:
  explicit NetworkRelaxator(std::shared_ptr<const FoundNetwork> found)
      : found_(std::move(found)), network_(found_->network), bounder_(network_) {
    // A matrix of differences, an inverse of up to twice its order, and two bounds for each route.
    const double numbers = 5.0 * count(network_.nodes) * count(network_.nodes) + 2.0 * count(network_.routes);
    most_ancestors_ = std::max(2, static_cast<int>(kMostAncestorBytes / (numbers * sizeof(double))));
  }

  std::string name() const override { return std::string(name_of(Technique::price_network)); }
  std::unique_ptr<Relaxator> clone() const override { return std::make_unique<NetworkRelaxator>(found_); }

  bool supersedes_lp() const override { return true; }

  std::int64_t pivots() const override { return static_cast<std::int64_t>(found_->as_pivots(work_)); }

  search::RelaxatorResult examine(search::Domain& domain, double cutoff) override {
    const WorkMeter meter;
    const double fixed_cost = found_->fixed_cost;
    network::NetworkNode& node = state_at(domain.assumed());
    const network::NetworkBound bounded = bounder_.process(node, fixed_cost - cutoff);
    work_ += meter.total();

    search::RelaxatorResult result;
    result.is_rough = true;
    result.bound = fixed_cost - bounded.bound;
    result.excluded_bound = fixed_cost - bounded.excluded_bound;
    for (const network::RouteDecision& decision : bounded.settled) add_literals(decision, result.narrowing);
    path_.insert(path_.end(), result.narrowing.begin(), result.narrowing.end());
    lengths_.back() = count(path_);
    if (bounded.branching) {
      add_literals(*bounded.branching, result.children.emplace_back());
      add_literals({bounded.branching->route, !bounded.branching->breaks_even},
                   result.children.emplace_back());
    } else if (result.bound < cutoff) {
      if (bounded.routes_in_use) result.region = found_->piece_of(*bounded.routes_in_use);
      // The LP will be solved, and cannot see these for itself.
      for (int route = 0; route < count(network_.routes); ++route) {
        const Literal& no_flow = found_->no_flow[route];
        if (node.domain.is_open(route) || domain.truth(no_flow) == search::Domain::Truth::holds) continue;
        result.narrowing.push_back(no_flow);
      }
    }
    return result;
  }

 private:
  void add_literals(const network::RouteDecision& decision, std::vector<Literal>& literals) const {
    const Literal& breaks_even = found_->breaks_even[decision.route];
    if (decision.breaks_even) return literals.push_back(breaks_even);
    literals.push_back(found_->no_flow[decision.route]);
    literals.push_back(search::at_least(breaks_even.form, breaks_even.value));
  }

  void impose(const Literal& literal, network::PriceDomain& domain) const {
    if (literal.form.value() >= count(found_->route_of)) return;
    const int route = found_->route_of[variable_of(literal.form)];
    if (route < 0) return;
    const double margin = network_.routes[route].margin;
    const double even = found_->breaks_even[route].value;
    if (literal.form == found_->no_flow[route].form) {
      if (literal.is_upper && literal.value <= 0) domain.close(route);
      if (!literal.is_upper && (literal.is_strict ? literal.value >= 0 : literal.value > 0)) {
        domain.limit_sum(route, {-kInfinity, margin});
      }
    } else if (literal.is_upper && literal.value <= even) {
      domain.limit_sum(route, {-kInfinity, margin});
    } else if (!literal.is_upper && literal.value >= even) {
      if (network_.routes[route].closes_at_margin) domain.limit_sum(route, {margin, kInfinity});
      if (literal.is_strict) domain.close(route);
    }
  }

  /// A copy of the deepest state whose literals begin these, with the others imposed.
  network::NetworkNode& state_at(const std::vector<Literal>& literals) {
    if (states_.empty()) {
      network::NetworkNode root(network_);
      bounder_.solve(root, -kInfinity);
      states_.push_back(std::move(root));
      lengths_.push_back(0);
    }
    const auto common = std::ranges::mismatch(path_, literals).in1 - path_.begin();
    while (lengths_.back() > common || count(lengths_) == most_ancestors_) lengths_.pop_back();
    const int depth = count(lengths_);
    if (depth == count(states_)) {
      states_.push_back(states_.back());
    } else {
      states_[depth] = states_[depth - 1];
    }
    for (int k = lengths_.back(); k < count(literals); ++k) impose(literals[k], states_[depth].domain);
    path_ = literals;
    lengths_.push_back(count(path_));
    return states_[depth];
  }

  std::shared_ptr<const FoundNetwork> found_;
  const network::PriceNetwork& network_;
  network::NetworkBounder bounder_;
  int most_ancestors_;
  std::vector<Literal> path_;
  std::vector<int> lengths_;                  ///< How much of the path each of the first states has seen.
  std::vector<network::NetworkNode> states_;  ///< The others only keep their memory.
  double work_ = 0;
};

}  // namespace

std::unique_ptr<search::Relaxator> make_network_relaxator(std::shared_ptr<const FoundNetwork> found) {
  return std::make_unique<NetworkRelaxator>(std::move(found));
}

}  // namespace biperp
