// The two markets, on generated data, against the paper's own dense formulation and its claims.
#include <atomic>
#include <cmath>
#include <numeric>
#include <random>

#include "app/markets/formulation.hpp"
#include "app/markets/study.hpp"
#include "math/lcp/matrix_class.hpp"
#include "support/models.hpp"

namespace biperp::markets {
namespace {

using testing::agrees;

class Dice {
 public:
  explicit Dice(int seed) : random_(seed) {}
  double pick(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

 private:
  std::mt19937 random_;
};

/// Small whole numbers, so that routes tie. With `gaps`, some routes are missing.
Market network(int sources, int sinks, int seed, bool gaps = false) {
  Dice dice(seed);
  Market market;
  for (int i = 0; i < sources; ++i) {
    market.nodes.push_back({"S" + std::to_string(i), true, dice.pick(1, 9), dice.pick(1, 3)});
  }
  for (int j = 0; j < sinks; ++j) {
    market.nodes.push_back({"D" + std::to_string(j), false, dice.pick(25, 45), dice.pick(1, 3)});
  }
  for (int k = 0; k < sources * sinks; ++k) {
    if (gaps && k > 0 && dice.pick(0, 4) == 0) continue;
    market.activities.push_back({"route" + std::to_string(k),
                                 {k / sinks, sources + k % sinks},
                                 dice.pick(2, 4),
                                 dice.pick(0, 4),
                                 dice.pick(3, 9),
                                 dice.pick(1, 5)});
  }
  return market;
}

Market oligopoly(int firms, int seed, bool has_capacities = false) {
  Dice dice(seed);
  const double slope = dice.pick(1, 4) / 2;
  Market market{Market::Kind::cournot, {{"market", false, 100, slope}}, {}};
  for (int i = 0; i < firms; ++i) {
    const bool is_renewable = i % 3 == 0;
    market.activities.push_back({"F" + std::to_string(i),
                                 {0},
                                 dice.pick(5, 60),
                                 is_renewable ? 0 : dice.pick(1, 9),
                                 dice.pick(2, 12),
                                 dice.pick(1, 4),
                                 slope,
                                 has_capacities ? dice.pick(3, 30) : kInfinity,
                                 is_renewable});
  }
  return market;
}

/// Equations (9) and (11) of the paper.
lcp::Matrix papers_matrix(const Market& market) {
  lcp::Matrix matrix;
  for (const Activity& row : market.activities) {
    std::vector<double> entries;
    for (const Activity& column : market.activities) {
      double entry = &row == &column ? row.own_slope : 0;
      for (int end = 0; end < count(row.nodes); ++end) {
        entry += row.nodes[end] == column.nodes[end] ? market.nodes[row.nodes[end]].slope : 0;
      }
      entries.push_back(entry);
    }
    matrix.push_back(to_sparse(entries));
  }
  return matrix;
}

Result solve_as_in_the_paper(const Market& market, const Regulation& regulation) {
  Model model;
  std::vector<Variable> y;
  for (const Activity& activity : market.activities) {
    y.push_back(model.add_variable(Level::follower, activity.name, 0, activity.capacity));
  }
  const lcp::Matrix matrix = papers_matrix(market);
  Expression welfare;
  Expression cost;
  Expression surplus;
  for (int k = 0; k < count(y); ++k) {
    const Activity& activity = market.activities[k];
    const int levy = regulation.policy == Policy::each ? k : activity.nodes[0];
    const std::string name = regulation.policy == Policy::uniform ? "t" : "t" + std::to_string(levy);
    if (!model.find(name)) model.add_variable(Level::leader, name, 0, regulation.cap);
    Expression function = activity.cost + (regulation.policy == Policy::uniform ? activity.emissions : 1) *
                                              model.find(name).value();
    for (const int node : activity.nodes) {
      function += (market.nodes[node].is_supply ? 1 : -1) * market.nodes[node].intercept;
    }
    for (const auto& [column, value] : matrix[k]) function += value * y[column];
    model.add_pair(Level::follower, y[k], function);
    welfare += (activity.value - regulation.cleanup_cost * activity.emissions) * y[k];
    cost += activity.operator_cost * y[k];
    surplus += ((activity.is_renewable ? 1 : 0) - market.renewable_share) * y[k];
  }
  model.add_row(Level::follower, surplus >= 0);
  model.maximize(Level::leader, welfare);
  model.minimize(Level::follower, cost);
  return solve(model);
}

MarketOutcome at_levels(const Market& market, const Regulation& regulation,
                        const std::vector<double>& levels) {
  const Formulation formulation(market, regulation);
  Model model = formulation.model();
  for (int levy = 0; levy < count(levels); ++levy) {
    model.add_row(Level::leader, model.variables()[levy] == levels[levy]);
  }
  return formulation.outcome(solve(model).values);
}

void expect_sound(const Market& market, const Regulation& regulation) {
  const Study study = run_study(market, regulation, {}, false);
  const Result expected = solve_as_in_the_paper(market, regulation);
  ASSERT_TRUE(agrees(study.result, {expected.status, expected.bound.value_or(0)}));
  if (!study.regulated) return;
  // The levies that are reported, after being made small, really bring the outcome about; near a limit, as
  // closely as the point is to it.
  EXPECT_TRUE(check(study.model, study.result.values).accepted);
  EXPECT_NEAR(at_levels(market, regulation, study.regulated->levels).regulator_objective,
              study.regulated->regulator_objective,
              1e-4 * std::max(1.0, std::abs(study.regulated->regulator_objective)));
  EXPECT_EQ(study.thresholds.empty(), study.result.status == Status::optimal);

  Market free = market;
  free.renewable_share = 0;
  const MarketOutcome unregulated =
      at_levels(free, regulation, std::vector<double>(study.regulated->levels.size()));
  EXPECT_NEAR(study.unregulated.value().regulator_objective, unregulated.regulator_objective, 1e-4);
  EXPECT_NEAR(study.unregulated.value().operator_objective, unregulated.operator_objective, 1e-4);
}

TEST(Markets, AgreeWithThePapersDenseFormulation) {
  for (int seed = 0; seed < testing::seeds(15); ++seed) {
    for (const double cap : {2.0, kInfinity}) {
      for (const Policy policy : {Policy::each, Policy::uniform, Policy::origin}) {
        SCOPED_TRACE(::testing::Message()
                     << "seed " << seed << ", cap " << cap << ", policy " << static_cast<int>(policy));
        expect_sound(network(2 + seed % 2, 3, seed, true), {policy, cap, 2});
        Market firms = oligopoly(6, seed, seed % 2 == 0);
        firms.renewable_share = 0.4;
        if (policy != Policy::origin) expect_sound(firms, {policy, 5 * cap, 1});
      }
    }
  }
}

TEST(ThePaper, Theorem10TheTransportMatrixIsSemidefinite) {
  for (int seed = 0; seed < 20; ++seed) {
    const int sources = 1 + seed % 4;
    const int sinks = 1 + seed % 5;
    const lcp::MatrixClass found = lcp::classify(papers_matrix(network(sources, sinks, seed)));
    EXPECT_EQ(found.kind,
              sources > 1 && sinks > 1 ? lcp::MatrixClass::Kind::monotone : lcp::MatrixClass::Kind::definite);
    EXPECT_EQ(count(found.invariant_rows), sources + sinks - 1);
  }
}

TEST(ThePaper, Theorem12TheOligopolysMatrixIsDefinite) {
  for (const int firms : {1, 2, 10, 80}) {
    EXPECT_EQ(lcp::classify(papers_matrix(oligopoly(firms, firms))).kind, lcp::MatrixClass::Kind::definite);
  }
}

TEST(ThePaper, Remarks11And13AHighEnoughLevyStopsAnActivity) {
  for (int seed = 0; seed < 10; ++seed) {
    for (const Market& market : {network(3, 3, seed), oligopoly(5, seed)}) {
      std::vector<double> levels(market.activities.size());
      const std::vector<double> before = at_levels(market, {}, levels).quantities;
      const auto busiest = std::ranges::max_element(before) - before.begin();
      const Activity& activity = market.activities[busiest];
      const double supply = market.is_spatial() ? market.nodes[activity.nodes.front()].intercept : 0;
      levels[busiest] = market.nodes[activity.nodes.back()].intercept - supply - activity.cost + 0.01;
      EXPECT_GT(before[busiest], 0);
      EXPECT_EQ(at_levels(market, {}, levels).quantities[busiest], 0);
    }
  }
}

TEST(ThePaper, Remark11WithNoCleanupCostTheRegulatorWantsAllTheFlow) {
  for (int seed = 0; seed < 10; ++seed) {
    const Study study = run_study(network(1, 1, seed), {Policy::each, kInfinity, 0}, {}, false);
    EXPECT_EQ(study.regulated.value().levels[0], 0);
    EXPECT_NEAR(study.regulated.value().quantity, study.unregulated.value().quantity, 1e-9);
  }
}

TEST(ThePaper, Remark13SomeNonRenewableOutputMayBeBest) {
  for (int seed = 0; seed < 10; ++seed) {
    Market market = oligopoly(6, seed);
    market.renewable_share = 0.3;
    for (Activity& firm : market.activities) {
      firm = {firm.name, {0}, 20, firm.emissions / 100, 10, 1, firm.own_slope, kInfinity, firm.is_renewable};
    }
    const MarketOutcome best = run_study(market, {}, {}, false).regulated.value();
    market.renewable_share = 1;
    EXPECT_LT(best.renewable, best.quantity - 1);
    EXPECT_GT(best.regulator_objective,
              run_study(market, {}, {}, false).regulated.value().regulator_objective + 1);
  }
}

/// Two firms at the price 100 - total. Alone, the clean one makes 40; the dirty one then breaks even at a
/// charge of 50.
Market duopoly(double renewable_share) {
  return {Market::Kind::cournot,
          {{"market", false, 100, 1}},
          {{"clean", {0}, 20, 0, 1, 1, 1, kInfinity, true}, {"dirty", {0}, 10, 2, 1, 1, 1, kInfinity, false}},
          renewable_share};
}

TEST(Studies, ReturnTheSmallestLeviesThatDoTheJob) {
  const std::vector<double> each =
      run_study(duopoly(0), {Policy::each, 1000, 5}, {}, false).regulated.value().levels;
  EXPECT_NEAR(each[0], 0, 1e-9);
  EXPECT_NEAR(each[1], 50, 1e-9);
  EXPECT_NEAR(run_study(duopoly(0), {Policy::uniform, 1000, 5}, {}, false).regulated.value().levels[0], 25,
              1e-9);
}

TEST(Studies, SayHowMuchRenewableOutputCanBeReached) {
  for (const Aim aim : {Aim::paper, Aim::revenue, Aim::welfare}) {
    // A charge of 10 makes the firms alike.
    const Study study = run_study(duopoly(0.6), {Policy::each, 10, 1, aim}, {}, false);
    EXPECT_EQ(study.result.status, Status::infeasible);
    EXPECT_NEAR(study.highest_share.value_or(0), 0.5, 1e-6);
    EXPECT_NEAR(study.unregulated.value().renewable_share().value_or(0), 70.0 / 170, 1e-9);
  }
}

TEST(Studies, DrawTheCurvesOfRevenueAndWelfare) {
  for (const Aim aim : {Aim::revenue, Aim::welfare}) {
    const Study study = run_study(duopoly(0), {Policy::uniform, kInfinity, 20, aim}, {}, true);
    ASSERT_GT(count(study.curve), 32);
    for (const Sample& sample : study.curve) {
      const double dirty = std::max(0.0, (100 - 4 * sample.level) / 3);
      const double clean = (80 - dirty) / 2;
      const double welfare = 80 * clean + 50 * dirty - (clean + dirty) * (clean + dirty) / 2;
      EXPECT_NEAR(sample.objective, aim == Aim::revenue ? 2 * sample.level * dirty : welfare, 1e-6);
      EXPECT_LE(sample.objective, study.result.objective.value_or(0) + 1e-6);
      EXPECT_FALSE(sample.follows_jump);
    }
  }
}

TEST(Studies, AStoppedSearchNeverReportsLessThanItsOwnCurveShows) {
  std::atomic<bool> interrupt = false;
  Options options;
  options.interrupt = &interrupt;
  options.on_start = [&interrupt](const Description& /*description*/) { interrupt = true; };
  const Study study = run_study(duopoly(0), {Policy::uniform, 40, 5}, options, true);
  ASSERT_EQ(study.result.status, Status::interrupted);
  ASSERT_FALSE(study.curve.empty());
  EXPECT_NEAR(study.result.objective.value_or(NAN),
              std::ranges::max(study.curve, {}, &Sample::objective).objective, 1e-9);
  EXPECT_TRUE(check(study.model, study.result.values).accepted);
}

TEST(ResponseCurves, TellAJumpFromASteepSlope) {
  const Responder respond = [](double level) {
    MarketOutcome outcome;
    outcome.emissions = 100 - std::clamp(200 * (level - 2), 0.0, 20.0) - (level > 7.123 ? 5 : 0);
    return std::optional(outcome);
  };
  const std::vector<Sample> curve = response_curve(respond, 10, 0, {});
  ASSERT_EQ(std::ranges::count_if(curve, &Sample::follows_jump), 1);
  EXPECT_NEAR(std::ranges::find_if(curve, &Sample::follows_jump)->level, 7.123, 1e-3);
}

}  // namespace
}  // namespace biperp::markets
