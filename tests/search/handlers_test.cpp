// The interface of constraint handlers, through a kind of constraint that the product does not have: a disc.
#include <gtest/gtest.h>

#include <cmath>

#include "search/search.hpp"

namespace biperp::search {
namespace {

/// x² + y² <= radius², enforced by tangents alone.
class DiscHandler final : public ConstraintHandler {
 public:
  DiscHandler(double radius, bool is_lazy, bool cuts_enough = true)
      : radius_(radius), is_lazy_(is_lazy), cuts_enough_(cuts_enough) {}

  std::string name() const override { return "disc"; }
  std::unique_ptr<ConstraintHandler> clone() const override { return std::make_unique<DiscHandler>(*this); }
  bool is_lazy() const override { return is_lazy_; }

  EnforcementResult enforce(const Point& point, const Domain& /*node*/, LinearForms& /*forms*/) override {
    const double length = std::hypot(point.base[0], point.base[1]);
    if (length <= radius_ + 1e-7) return {};
    Cut tangent{{{0, -point.base[0] / length}, {1, -point.base[1] / length}},
                cuts_enough_ ? -radius_ : 1e-6 - length,
                true};
    compress(tangent.terms);
    return {.kind = EnforcementResult::Kind::violated, .cuts = {tangent}};
  }

  bool propagate(Domain& node) override {
    return node.infer(at_most(form_of(0), radius_)) && node.infer(at_most(form_of(1), radius_));
  }

 private:
  double radius_;
  bool is_lazy_;
  bool cuts_enough_;
};

/// Maximises 3x + 4y in a box.
Problem in_disc(const DiscHandler& disc, double step) {
  Problem problem;
  problem.relaxation.add_column(0, 100, -3);
  problem.relaxation.add_column(0, 100, -4);
  problem.steps = {step, step};
  problem.handlers.push_back(disc.clone());
  return problem;
}

SearchResult minimum_of(const Problem& problem, const SearchSettings& settings = {}) {
  const SolveContext context;
  return Search(problem, context, settings).run();
}

TEST(Handlers, CutsAloneEnforceAConstraint) {
  for (const bool is_lazy : {false, true}) {
    const SearchResult result = minimum_of(in_disc({2, is_lazy}, 0));
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.value, -10, 1e-6);
    EXPECT_EQ(result.nodes, 1);
  }
}

TEST(Handlers, CutsAndBranchingTogetherAgreeWithEnumeration) {
  for (int radius = 3; radius < 40; ++radius) {
    int best = 0;
    for (int x = 0; x <= radius; ++x) {
      for (int y = 0; std::hypot(x, y) <= radius + 0.3; ++y) best = std::max(best, 3 * x + 4 * y);
    }
    for (const bool is_lazy : {false, true}) {
      const SearchResult result = minimum_of(in_disc({radius + 0.3, is_lazy}, 1));
      EXPECT_EQ(result.status, Status::optimal);
      EXPECT_NEAR(result.value, -best, 1e-9) << radius;
    }
  }
}

TEST(Handlers, CutsThatGetNowhereEndInDoubt) {
  EXPECT_EQ(minimum_of(in_disc({2, true, false}, 0)).status, Status::numerical_trouble);
}

TEST(Handlers, TightenBoundsUnlessPropagationIsOff) {
  const Problem problem = in_disc({2, false}, 0);
  const SolveContext context;
  for (const bool propagates : {true, false}) {
    SearchSettings settings;
    if (!propagates) settings.techniques = Techniques().without(Technique::propagation);
    LinearForms forms(problem.relaxation, problem.steps);
    Domain domain(problem, forms, context, settings);
    EXPECT_TRUE(HandlerSet(problem, forms, domain, settings).propagate());
    EXPECT_EQ(domain.lp().problem().upper[1], propagates ? 2 : 100);
  }
}

}  // namespace
}  // namespace biperp::search
