// The optimality of any follower whose objective is linear in its own variables: solve its problem globally
// at the leader's point, and turn a better response into a policy clause (policy.hpp).
//
// A limit or a far point, base + t * direction, is beaten only by a piece that wins for all small (or all
// large) t. One search with t as a variable finds such a piece, and t then moves until the point breaks its
// clause.
//
// Where t also moves the costs, they lie between two fixed vectors: those at the limit and a little way from
// it, or those some way along the ray and their rate of change. A response that is best for both is best for
// all between.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "solve/handlers/follower_handlers.hpp"
#include "solve/handlers/follower_solver.hpp"
#include "solve/handlers/policy.hpp"

namespace biperp {
namespace {

using search::EnforcementResult;
using search::Point;

constexpr int kMostRemembered = 10000;

/// The real values of t at which a limit or a far point is sampled: kFirstSample, then by factors.
constexpr double kFirstSample = 1e-2;
constexpr double kSampleFactor = 8;
constexpr int kSamples = 7;
constexpr std::array kNearSamples{1e-5, 1e-8, 1e-11};
/// The t at which moving costs are held.
constexpr std::array kNearHolds{1e-2, 1e-3, 1e-4};
constexpr std::array kFarHolds{1e2, 1e5, 1e8};

class PolicyHandler final : public search::ConstraintHandler {
 public:
  PolicyHandler(const Program& program, Subproblem subproblem, const SolveContext& context)
      : program_(program),
        subproblem_(std::move(subproblem)),
        context_(context),
        cost_(program, subproblem_),
        follower_(subproblem_, cost_, context),
        forms_(follower_.problem().relaxation, follower_.problem().steps) {}

  std::string name() const override { return "policy"; }
  bool is_lazy() const override { return true; }
  std::unique_ptr<ConstraintHandler> clone() const override {
    return std::make_unique<PolicyHandler>(program_, subproblem_, context_);
  }

  EnforcementResult enforce(const Point& point, const search::Domain& /*node*/,
                            search::LinearForms& forms) override {
    if (point.kind == Point::Kind::exact) return enforce_exact(point, forms);

    // The best response at a real t tends to give the strongest clause, but proves nothing if there is none.
    EnforcementResult enforcement =
        enforce_sample(point, point.kind == Point::Kind::limit ? kFirstSample : 1 / kFirstSample, forms);
    // The search in t has absolute tolerances, and would miss a piece that wins only very near the limit.
    if (point.kind == Point::Kind::limit && point.is_precise) {
      for (const double t : kNearSamples) {
        if (enforcement.kind != EnforcementResult::Kind::clause) {
          enforcement = enforce_sample(point, t, forms);
        }
      }
    }
    if (enforcement.kind == EnforcementResult::Kind::clause) return enforcement;

    const std::vector<double> drift = cost_.drift_along(subproblem_.gather(point.direction));
    const bool costs_move = largest_magnitude(drift) > 0;
    const bool is_limit = point.kind == Point::Kind::limit;
    enforcement = enforce_lasting(
        point, costs_move && !is_limit ? drift : cost_.at(subproblem_.gather(point.base)), forms);
    if (!costs_move || enforcement.kind != EnforcementResult::Kind::feasible) return enforcement;
    for (const double t : is_limit ? kNearHolds : kFarHolds) {
      enforcement = enforce_lasting(point, cost_.at(subproblem_.gather(point.at(t).base)), forms);
      if (enforcement.kind != EnforcementResult::Kind::unsure) break;
    }
    return enforcement;
  }

  /// With integer parameters the same choice comes up at many nodes, so its best response is worth knowing
  /// early.
  EnforcementResult advise(const Point& point, search::LinearForms& forms) override {
    std::vector<double> values = subproblem_.gather(point.base);
    if (!round_parameters(values) || optima_.contains(parameters_of(values))) return {};
    const search::SearchResult response = best_response(values);
    return response.point.base.empty() ? EnforcementResult() : objection(response, values, false, forms);
  }

 private:
  static EnforcementResult unsure() { return {EnforcementResult::Kind::unsure}; }

  /// Returns whether all the parameters are integers, and at whole values.
  bool round_parameters(std::vector<double>& values) const {
    for (int column = subproblem_.own_columns; column < count(values); ++column) {
      const double step = subproblem_.program.columns[column].step;
      const double nearest = step == 0 ? kInfinity : step * std::round(values[column] / step);
      if (std::abs(nearest - values[column]) > tolerance::around(tolerance::kFeasible, values[column])) {
        return false;
      }
      values[column] = nearest;
    }
    return true;
  }

  std::vector<double> parameters_of(const std::vector<double>& values) const {
    return {values.begin() + subproblem_.own_columns, values.end()};
  }

  search::SearchResult best_response(const std::vector<double>& values, double ceiling = kInfinity) {
    const auto known = optima_.find(parameters_of(values));
    if (known != optima_.end()) return known->second;
    search::SearchResult result = follower_.best_response(values, ceiling);
    if (count(optima_) == kMostRemembered) optima_.clear();
    if (result.status == Status::optimal || ceiling == kInfinity) {
      optima_.emplace(parameters_of(values), result);
    }
    return result;
  }

  EnforcementResult enforce_exact(const Point& point, search::LinearForms& forms) {
    std::vector<double> values = subproblem_.gather(point.base);
    round_parameters(values);
    const double to_beat = follower_.to_beat(values, point.is_precise);
    const search::SearchResult response = best_response(values, to_beat);
    if (response.status == Status::unbounded || response.value < to_beat) {
      EnforcementResult enforcement = objection(response, values, point.is_precise, forms);
      // The best response's cost can be a difference of large terms in x, whose rounding is all that it
      // saves.
      const bool ties = point.is_precise && response.status == Status::optimal &&
                        enforcement.kind == EnforcementResult::Kind::clause &&
                        point.meets(forms, enforcement.clause.back());
      return ties ? EnforcementResult() : enforcement;
    }
    return is_definite(response.status) ? EnforcementResult() : unsure();
  }

  EnforcementResult objection(const search::SearchResult& response, const std::vector<double>& values,
                              bool is_precise, search::LinearForms& forms) const {
    SparseVector repair;
    for (int column = 0; column < subproblem_.own_columns && response.status == Status::optimal; ++column) {
      repair.push_back({subproblem_.origin[column], response.point.base[column]});
    }
    const std::optional<search::Clause> clause =
        FollowerPiece(subproblem_, cost_, follower_.problem(), forms_, response.point, context_)
            .policy_clause(values, is_precise, forms);
    return clause ? EnforcementResult{EnforcementResult::Kind::clause, *clause, repair} : unsure();
  }

  EnforcementResult enforce_sample(const Point& point, double t, search::LinearForms& forms) const {
    const std::vector<double> sample = subproblem_.gather(point.at(t).base);
    const search::SearchResult response =
        follower_.best_response(sample, follower_.to_beat(sample, point.is_precise));
    return response.point.base.empty() ? EnforcementResult()
                                       : clause_against(point, t, response.point, forms);
  }

  EnforcementResult enforce_lasting(const Point& point, const std::vector<double>& costs,
                                    search::LinearForms& forms) const {
    using Kind = FollowerSolver::Lasting::Kind;
    const auto lasting =
        follower_.lasting_response(costs, subproblem_.gather(point.base), subproblem_.gather(point.direction),
                                   point.kind == Point::Kind::limit);
    if (lasting.kind == Kind::found) return clause_against(point, lasting.t, lasting.response, forms);
    return lasting.kind == Kind::none ? EnforcementResult() : unsure();
  }

  /// Moves t towards the point until the piece's policy at t is one whose clause the point breaks.
  EnforcementResult clause_against(const Point& point, double t, const Point& response,
                                   search::LinearForms& forms) const {
    const FollowerPiece piece(subproblem_, cost_, follower_.problem(), forms_, response, context_);
    const auto is_met = [&](const search::Literal& literal) { return point.meets(forms, literal); };
    for (int sample = 0; sample < kSamples; ++sample) {
      const std::optional<search::Clause> clause =
          piece.policy_clause(subproblem_.gather(point.at(t).base), point.is_precise, forms);
      if (clause && std::ranges::none_of(*clause, is_met)) return {EnforcementResult::Kind::clause, *clause};
      t *= point.kind == Point::Kind::limit ? 1 / kSampleFactor : kSampleFactor;
    }
    return unsure();
  }

  const Program& program_;
  Subproblem subproblem_;
  const SolveContext& context_;
  FollowerCost cost_;
  FollowerSolver follower_;
  search::LinearForms forms_;
  std::map<std::vector<double>, search::SearchResult> optima_;  ///< By the parameters.
};

bool fits_any(const Program& /*program*/, const FollowerBlock& /*block*/) { return true; }

std::unique_ptr<search::ConstraintHandler> make_policy_handler(const Program& program,
                                                               const FollowerBlock& /*block*/,
                                                               Subproblem subproblem,
                                                               const SolveContext& context) {
  return std::make_unique<PolicyHandler>(program, std::move(subproblem), context);
}

}  // namespace

const FollowerHandlerKind kPolicyHandler{"better responses become policy clauses", fits_any,
                                         make_policy_handler};

}  // namespace biperp
