// The optimality of any follower with a linear objective: solve its problem globally at the leader's
// point, and turn a better response into a policy clause (policy.hpp).
//
// A limit or a far point, base + t * direction, is beaten only by a piece that wins for all small (or all
// large) t. One search with t as a variable finds such a piece, and t then moves until the point breaks its
// clause.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "solve/handlers/follower_solver.hpp"
#include "solve/handlers/policy.hpp"
#include "solve/handlers/registry.hpp"

namespace biperp {
namespace {

using search::Point;
using search::Verdict;

constexpr int kMostRemembered = 10000;

/// The real values of t at which a limit or a far point is sampled: kFirstSample, then by factors.
constexpr double kFirstSample = 1e-2;
constexpr double kSampleFactor = 8;
constexpr int kSamples = 7;
constexpr std::array kNearSamples{1e-5, 1e-8, 1e-11};

class PolicyRule final : public search::Rule {
 public:
  PolicyRule(Excerpt excerpt, const lp::Context& context)
      : excerpt_(std::move(excerpt)),
        context_(context),
        follower_(excerpt_, context),
        forms_(follower_.problem().relaxation, follower_.problem().steps) {}

  std::unique_ptr<Rule> clone() const override { return std::make_unique<PolicyRule>(excerpt_, context_); }

  Verdict judge(const Point& point, search::Forms& forms) override {
    if (point.kind == Point::Kind::exact) return judge_exact(point, forms);

    // The best response at a real t tends to give the strongest clause, but proves nothing if there is none.
    Verdict verdict =
        judge_sample(point, point.kind == Point::Kind::limit ? kFirstSample : 1 / kFirstSample, forms);
    // The search in t has absolute tolerances, and would miss a piece that wins only very near the limit.
    if (point.kind == Point::Kind::limit && point.is_precise) {
      for (const double t : kNearSamples) {
        if (verdict.kind != Verdict::Kind::objects) verdict = judge_sample(point, t, forms);
      }
    }
    if (verdict.kind == Verdict::Kind::objects) return verdict;

    using Kind = FollowerSolver::Lasting::Kind;
    const auto lasting = follower_.lasting_response(
        excerpt_.gather(point.base), excerpt_.gather(point.direction), point.kind == Point::Kind::limit);
    if (lasting.kind == Kind::found) return clause_against(point, lasting.t, lasting.response, forms);
    return lasting.kind == Kind::none ? Verdict() : unsure();
  }

  /// With integer parameters the same choice comes up at many nodes, so its best response is worth knowing
  /// early.
  Verdict advise(const Point& point, search::Forms& forms) override {
    std::vector<double> values = excerpt_.gather(point.base);
    if (!round_parameters(values) || optima_.contains(parameters_of(values))) return {};
    const search::Outcome response = best_response(values);
    return response.point.base.empty() ? Verdict() : objection(response, values, false, forms);
  }

 private:
  static Verdict unsure() { return {Verdict::Kind::unsure, {}, {}}; }

  /// Returns whether all the parameters are integers, and at whole values.
  bool round_parameters(std::vector<double>& values) const {
    for (int column = excerpt_.own_columns; column < count(values); ++column) {
      const double step = excerpt_.program.columns[column].step;
      const double nearest = step == 0 ? kInfinity : step * std::round(values[column] / step);
      if (std::abs(nearest - values[column]) > tolerance::around(tolerance::kFeasible, values[column])) {
        return false;
      }
      values[column] = nearest;
    }
    return true;
  }

  std::vector<double> parameters_of(const std::vector<double>& values) const {
    return {values.begin() + excerpt_.own_columns, values.end()};
  }

  search::Outcome best_response(const std::vector<double>& values, double ceiling = kInfinity) {
    const auto known = optima_.find(parameters_of(values));
    if (known != optima_.end()) return known->second;
    search::Outcome outcome = follower_.best_response(values, ceiling);
    if (count(optima_) == kMostRemembered) optima_.clear();
    if (outcome.status == Status::optimal || ceiling == kInfinity) {
      optima_.emplace(parameters_of(values), outcome);
    }
    return outcome;
  }

  Verdict judge_exact(const Point& point, search::Forms& forms) {
    std::vector<double> values = excerpt_.gather(point.base);
    round_parameters(values);
    const double to_beat = follower_.to_beat(values, point.is_precise);
    const search::Outcome response = best_response(values, to_beat);
    if (response.status == Status::unbounded || response.value < to_beat) {
      Verdict verdict = objection(response, values, point.is_precise, forms);
      // The best response's cost can be a difference of large terms in x, whose rounding is all that it
      // saves.
      const bool ties = point.is_precise && response.status == Status::optimal &&
                        verdict.kind == Verdict::Kind::objects && point.meets(forms, verdict.clause.back());
      return ties ? Verdict() : verdict;
    }
    return is_definite(response.status) ? Verdict() : unsure();
  }

  Verdict objection(const search::Outcome& response, const std::vector<double>& values, bool is_precise,
                    search::Forms& forms) const {
    SparseVector repair;
    for (int column = 0; column < excerpt_.own_columns && response.status == Status::optimal; ++column) {
      repair.push_back({excerpt_.origin[column], response.point.base[column]});
    }
    const std::optional<search::Clause> clause =
        Piece(excerpt_, follower_.problem(), forms_, response.point, context_)
            .policy_clause(values, is_precise, forms);
    return clause ? Verdict{Verdict::Kind::objects, *clause, repair} : unsure();
  }

  Verdict judge_sample(const Point& point, double t, search::Forms& forms) const {
    const std::vector<double> sample = excerpt_.gather(point.at(t).base);
    const Point response = follower_.best_response(sample, follower_.to_beat(sample, point.is_precise)).point;
    return response.base.empty() ? Verdict() : clause_against(point, t, response, forms);
  }

  /// Moves t towards the point until the piece's policy at t is one whose clause the point breaks.
  Verdict clause_against(const Point& point, double t, const Point& response, search::Forms& forms) const {
    const Piece piece(excerpt_, follower_.problem(), forms_, response, context_);
    const auto is_met = [&](const search::Literal& literal) { return point.meets(forms, literal); };
    for (int sample = 0; sample < kSamples; ++sample) {
      const std::optional<search::Clause> clause =
          piece.policy_clause(excerpt_.gather(point.at(t).base), point.is_precise, forms);
      if (clause && std::ranges::none_of(*clause, is_met)) return {Verdict::Kind::objects, *clause, {}};
      t *= point.kind == Point::Kind::limit ? 1 / kSampleFactor : kSampleFactor;
    }
    return unsure();
  }

  Excerpt excerpt_;
  const lp::Context& context_;
  FollowerSolver follower_;
  search::Forms forms_;
  std::map<std::vector<double>, search::Outcome> optima_;  ///< By the parameters.
};

bool fits_any(const Program& /*program*/, const RuledPart& /*ruled*/) { return true; }

std::unique_ptr<search::Rule> make_policy_rule(const Program& /*program*/, const RuledPart& /*ruled*/,
                                               Excerpt excerpt, const lp::Context& context) {
  return std::make_unique<PolicyRule>(std::move(excerpt), context);
}

}  // namespace

const RuleKind kPolicyRule{"better responses become policy clauses", fits_any, make_policy_rule};

}  // namespace biperp
