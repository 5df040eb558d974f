// Spatial markets by their own relaxation, against the search that knows nothing of their structure.
#include <algorithm>

#include "math/network/least_prices.hpp"
#include "solve/network/network_finder.hpp"
#include "support/models.hpp"
#include "support/transport.hpp"

namespace biperp::testing {
namespace {

using Writing = TransportShape::Writing;

std::shared_ptr<const FoundNetwork> network_in(const Model& model) {
  return find_price_network(transform(reformulate(model.program(), {}), {}));
}

Result solve_market(const Model& model, std::vector<std::string> without) {
  Options options;
  options.threads = 1;
  options.without = std::move(without);
  return solve(model, options);
}

/// Two suppliers with tariffs and two customers, with one more term in the last pair.
Model two_by_two(const std::string& extra_term, const std::string& extra_line = "") {
  return parse_model(R"(leader
    var s, t >= 0
    var a, b, c, d >= 0
    a complements s + (a + b) + 2 * (a + c) - 20
    b complements s + (a + b) + 3 * (b + d) - 24
    c complements t + 4 * (c + d) + 2 * (a + c) - 21
    d complements t + 4 * (c + d) + 3 * (b + d) - 30)" +
                     extra_term + "\nmaximize 3 * a - b + c + 2 * d\n" + extra_line);
}

TEST(PriceNetwork, IsFoundHoweverItIsWritten) {
  for (const Writing writing : {Writing::totals, Writing::sums, Writing::prices}) {
    int found = 0;
    for (int seed = 0; seed < 20; ++seed) {
      found += network_in(transport_market(seed, {4, 5, writing})) ? 1 : 0;
    }
    EXPECT_EQ(found, 20) << static_cast<int>(writing);
  }
}

TEST(PriceNetwork, IsNotFoundInWhatOnlyResemblesOne) {
  EXPECT_NE(network_in(two_by_two("")), nullptr);
  for (const char* term : {" + a", " + 0.000001 * b", " + d", " - 4 * c", " + s", " + 0.5 * t"}) {
    EXPECT_EQ(network_in(two_by_two(term)), nullptr) << term;
  }
  EXPECT_EQ(network_in(two_by_two("", "a + d <= 5")), nullptr);
}

// Both customers are served by the first supplier only, at 1 * (3 + 2) = 11 - 2 * 3 = 11 - 3 * 2.
TEST(PriceNetwork, TheLeastPricesAreThoseWithNoTariffs) {
  const network::PriceNetwork market{
      {{true, 1, kInfinity, {0, 1}},
       {true, 4, kInfinity, {2, 3}},
       {false, 2, 0, {0, 2}},
       {false, 3, 0, {1, 3}}},
      {{{0, 2}, 1, 11, 11}, {{0, 3}, 1, 11, 11}, {{1, 2}, 1, 5, 5}, {{1, 3}, 1, 4, 4}},
      11};
  network::PriceDomain domain(market);
  ASSERT_TRUE(network::has_least_prices(market) && domain.propagate());
  network::raise_to_least_prices(market, domain);
  for (const double margin : {5 - domain.level(0).lower, -domain.level(1).lower, domain.level(2).upper - 6,
                              domain.level(3).upper - 6}) {
    EXPECT_GE(margin, 0);
    EXPECT_LE(margin, 1e-4);
  }
}

TEST(PriceNetwork, ChangesNoAnswerAndLosesNoOptimum) {
  std::int64_t nodes = 0;
  std::int64_t plain_nodes = 0;
  for (int seed = 0; seed < seeds(120) && !HasFailure(); ++seed) {
    const Model model =
        transport_market(seed, {3 + seed % 3, 3 + seed % 4, static_cast<Writing>(seed / 12 % 3)});
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Result plain = solve_market(model, {"price-network"});
    const Truth truth{plain.status, plain.status == Status::optimal ? *plain.objective : *plain.bound};
    const Result found = solve_market(model, {});
    EXPECT_TRUE(agrees(found, truth)) << text_of(model);
    nodes += found.nodes;
    plain_nodes += plain.nodes;

    SolveSettings settings = eager_settings();
    settings.techniques = Techniques().without(Technique::heuristics);
    if (plain.status == Status::optimal) settings.known = plain.values;
    EXPECT_TRUE(agrees(search_alone(reformulate(model.program(), {}), {}, settings), truth))
        << text_of(model);
  }
  EXPECT_NE(nodes, plain_nodes);
  // On markets this small, only the whole sample shows a saving.
  EXPECT_TRUE(seeds(120) < 120 || nodes < plain_nodes) << nodes << " nodes against " << plain_nodes;
}

}  // namespace
}  // namespace biperp::testing
