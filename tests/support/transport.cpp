#include "support/transport.hpp"

#include <random>
#include <string>
#include <vector>

namespace biperp::testing {
namespace {

class TransportDrafter {
 public:
  TransportDrafter(int seed, const TransportShape& shape)
      : shape_(shape),
        random_(seed),
        level_(shape.writing == Writing::prices ? Level::leader : Level::follower) {}

  Model run() {
    grain_ = pick(0, 2) == 0 ? 1 : 1.0 / 16;
    const int policy = pick(0, 5);
    const int capping = pick(0, 2);
    const bool is_complete = pick(0, 2) > 0;
    const auto tariff = [&](int payer) -> Expression {
      if (policy != payer && !(policy == kAnyPayer && pick(0, 2) == 0) &&
          !(policy > kAnyPayer && payer == policy % 2)) {
        return 0;
      }
      const double least = capping == 2 ? draw(-2, 1) : 0;
      return add(Level::leader, least, capping == 0 ? kInfinity : least + draw(1, 6));
    };

    std::vector<Route> routes;
    std::vector<Expression> sums(shape_.supply_nodes + shape_.demand_nodes);
    for (int from = 0; from < shape_.supply_nodes; ++from) {
      for (int to = shape_.supply_nodes; to < static_cast<int>(sums.size()); ++to) {
        if (!is_complete && pick(0, 4) == 0) continue;
        routes.push_back({from, to, add(level_, 0, kInfinity)});
        sums[from] += routes.back().flow;
        sums[to] += routes.back().flow;
      }
    }
    std::vector<Expression> prices;
    for (int node = 0; node < static_cast<int>(sums.size()); ++node) {
      const bool is_supply = node < shape_.supply_nodes;
      const Expression price = price_of(sums[node], is_supply ? draw(2, 12) : -draw(12, 40));
      prices.push_back(price + tariff(is_supply ? kSupplier : kCustomer));
    }
    Expression loss;
    Expression maintenance;
    for (const auto& [from, to, flow] : routes) {
      const double cost = draw(2, 9);
      model_.add_pair(level_, flow, prices[from] + prices[to] + cost + tariff(kCarrier));
      loss += draw(-7, 5) * flow;
      maintenance += draw(1, 5) * flow;
    }
    model_.minimize(Level::leader, loss);
    if (shape_.has_operator && level_ == Level::follower) model_.minimize(level_, maintenance);
    return model_;
  }

 private:
  using Writing = TransportShape::Writing;

  /// Policies. Those beyond these repeat the first two.
  static constexpr int kCarrier = 0;
  static constexpr int kSupplier = 1;
  static constexpr int kCustomer = 2;
  static constexpr int kAnyPayer = 3;

  struct Route {
    int from;
    int to;
    Variable flow;
  };

  int pick(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  double draw(double least, double most) {
    return least + grain_ * pick(0, static_cast<int>((most - least) / grain_));
  }

  Variable add(Level level, double lower, double upper) {
    return model_.add_variable(level, "v" + std::to_string(model_.variables().size()), lower, upper);
  }

  /// A demand price is negated.
  Expression price_of(const Expression& sum, double intercept) {
    const double slope = draw(1, 3);
    if (shape_.writing == Writing::sums) return intercept + slope * sum;
    const Variable defined = add(level_, -kInfinity, kInfinity);
    if (shape_.writing == Writing::prices) {
      model_.add_row(level_, defined == intercept + slope * sum);
      return defined;
    }
    model_.add_pair(level_, defined, slope * (defined - sum));
    return intercept + slope * defined;
  }

  const TransportShape& shape_;
  std::mt19937 random_;
  Level level_;
  double grain_ = 1;
  Model model_;
};

}  // namespace

Model transport_market(int seed, const TransportShape& shape) { return TransportDrafter(seed, shape).run(); }

}  // namespace biperp::testing
