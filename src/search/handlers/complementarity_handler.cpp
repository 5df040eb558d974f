#include "search/handlers/complementarity_handler.hpp"

#include <algorithm>

#include "search/handlers/pair_propagator.hpp"

namespace biperp::search {
namespace {

class ComplementarityHandler final : public ConstraintHandler {
 public:
  explicit ComplementarityHandler(const Problem& problem) : pairs_(problem.pairs), propagator_(problem) {}

  std::string name() const override { return "complementarity"; }
  std::unique_ptr<ConstraintHandler> clone() const override {
    return std::make_unique<ComplementarityHandler>(*this);
  }
  bool is_lazy() const override { return false; }

  EnforcementResult enforce(const Point& point, const Domain& /*node*/, LinearForms& forms) override {
    // The lazy handlers take a slack below kZero for none, and then a limit's direction decides.
    const auto is_met = [&](const Literal& literal) {
      return point.meets(forms, literal, tolerance::kFeasible) &&
             (point.kind == Point::Kind::exact || point.meets(forms, literal));
    };
    EnforcementResult result;
    for (int pair = 0; pair < count(pairs_); ++pair) {
      if (is_met(pairs_[pair][0]) || is_met(pairs_[pair][1])) continue;
      result.kind = EnforcementResult::Kind::violated;
      result.candidates.push_back(BranchingCandidate::at(point, pair, pairs_[pair]));
    }
    return result;
  }

  bool propagate(Domain& node) override { return propagator_.run(node); }

  bool add_sufficient_bounds(const Point& point, std::vector<Literal>& bounds) const override {
    const auto slack = [&point](const Literal& literal) {
      const int variable = variable_of(literal.form);
      const double rate = point.direction.empty() ? 0 : point.direction[variable];
      // A side that a ray or a limit leaves is not met, however near its base is.
      if (literal.side() * rate < -tolerance::kFeasible &&
          literal.side() * (point.base[variable] - literal.value) <= tolerance::kZero) {
        return -kInfinity;
      }
      return literal.side() * (point.base[variable] - literal.value);
    };
    for (const auto& [first, second] : pairs_) {
      bounds.push_back(slack(first) >= slack(second) ? first : second);
    }
    return true;
  }

  std::optional<std::array<Literal, 2>> fallback_branching(const Domain& node) const override {
    const auto pair = std::ranges::find_if(pairs_, [&node](const std::array<Literal, 2>& sides) {
      return node.truth(sides[0]) != Domain::Truth::holds && node.truth(sides[1]) != Domain::Truth::holds;
    });
    return pair == pairs_.end() ? std::nullopt : std::optional(*pair);
  }

 private:
  const std::vector<std::array<Literal, 2>>& pairs_;
  PairPropagator propagator_;
};

}  // namespace

std::unique_ptr<ConstraintHandler> make_complementarity_handler(const Problem& problem) {
  return std::make_unique<ComplementarityHandler>(problem);
}

}  // namespace biperp::search
