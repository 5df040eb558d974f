#include "solve/lp_followers/response_trace.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/multiples.hpp"
#include "solve/lp_followers/response_solver.hpp"

namespace biperp {
namespace {

/// For each side of the follower. A curve with more pieces than this is not worth having.
constexpr int kMostSamplesPerSide = 20;

struct Sample {
  double theta;
  FollowerOptimum optimum;
  double slope;  ///< Of the follower's value, if θ is in the rows.
  double uncertainty = 0;
};

class Tracer {
 public:
  Tracer(const LinearFollower& follower, const SparseVector& direction, const SolveContext& context,
         const std::function<bool(const ResponsePiece&)>& visit)
      : follower_(follower),
        solver_(follower, context),
        visit_(visit),
        is_in_costs_(follower.has_parameters_in_costs()),
        parameters_(follower.parameters.size()),
        samples_left_(kMostSamplesPerSide * (count(follower.sides) + 1)) {
    // θ moves with the direction's first column, and the others stay at zero.
    const auto found =
        std::ranges::find(follower.parameters, direction.front().index, &LinearFollower::Parameter::column);
    moving_ = static_cast<int>(found - follower.parameters.begin());
  }

  bool run(std::array<double, 2> range) {
    if (!is_in_costs_ && !keep_to_feasible(range)) return false;
    std::optional<Sample> left = sample_at(range[0]);
    if (!left) return false;
    if (range[0] == range[1]) return show_point(*left);
    std::optional<Sample> last = sample_at(range[1]);
    if (!last) return false;
    // The samples to the right of `left`, with the nearest last.
    std::vector<Sample> ahead{std::move(*last)};
    while (!ahead.empty()) {
      Sample& right = ahead.back();
      const Sample* anchor = anchor_of(*left, right);
      if (anchor != nullptr || right.theta - left->theta <= 3 * resolution(*left, right)) {
        if (!(anchor != nullptr ? extend(*anchor, *left, right) : show_breakpoint(*left, right))) {
          return false;
        }
        left = std::move(right);
        ahead.pop_back();
        continue;
      }
      const double theta = crossing(*left, right);
      if (!std::isfinite(theta)) return false;
      const double margin = tolerance::relative(tolerance::kCancellation, theta);
      std::optional<Sample> middle =
          sample_at(std::max(left->theta + margin, std::min(theta, right.theta - margin)));
      if (!middle) return false;
      middle->uncertainty = uncertainty_of(theta, *left, right);
      ahead.push_back(std::move(*middle));
    }
    return show_interval() && show_point(*left);
  }

 private:
  /// The slacks or multipliers that stay the same along a piece, and those that change.
  const std::vector<Magnitude>& constant_part(const Sample& sample) const {
    return is_in_costs_ ? sample.optimum.slacks : sample.optimum.multipliers;
  }
  const std::vector<Magnitude>& moving_part(const Sample& sample) const {
    return is_in_costs_ ? sample.optimum.multipliers : sample.optimum.slacks;
  }

  /// A breakpoint is computed, so its sample may miss it by this much.
  static double resolution(const Sample& left, const Sample& right) {
    const double nearer = std::min(std::abs(left.theta), std::abs(right.theta));
    return std::isinf(nearer) ? 0 : tolerance::relative(tolerance::kCancellation, nearer);
  }

  static double spread_of(const Sample& sample) {
    return sample.uncertainty + 3 * resolution(sample, sample);
  }

  bool keep_to_feasible(std::array<double, 2>& range) {
    const int variable = follower_.parameters[moving_].variable;
    lp::Solver& lp = solver_.lp();
    for (int end = 0; end < 2; ++end) {
      if (std::isfinite(range[end])) {
        parameters_[moving_] = range[end];
        if (solver_.solve(parameters_) != lp::LpStatus::infeasible) continue;
      }
      lp.set_bounds(variable, range[0], range[1]);
      lp.set_cost(to_dense({{variable, end == 0 ? 1.0 : -1.0}}, lp.problem().column_count()));
      if (lp.solve(lp::ProofLevel::precise) != lp::LpStatus::optimal) return false;
      range[end] = lp.values()[variable];
      lp.set_cost(follower_.program.cost);
    }
    return true;
  }

  /// At an infinite θ the costs are those of the direction alone.
  std::optional<Sample> sample_at(double theta) {
    parameters_[moving_] = std::isinf(theta) ? std::copysign(1.0, theta) : theta;
    if (--samples_left_ < 0 ||
        solver_.solve(parameters_, std::isinf(theta) ? 0 : 1) != lp::LpStatus::optimal) {
      return std::nullopt;
    }
    std::optional<FollowerOptimum> optimum = solver_.confirm();
    if (!optimum) return std::nullopt;
    const int variable = follower_.parameters[moving_].variable;
    const double slope = is_in_costs_ ? 0 : optimum->rates[variable - count(follower_.columns)];
    return Sample{theta, std::move(*optimum), slope};
  }

  /// Whether a solution with this constant part is optimal at the sample. A free variable or an equation has
  /// no side, and needs no test.
  bool is_optimal_at(const std::vector<Magnitude>& constant, const Sample& sample) const {
    return std::ranges::equal(constant, moving_part(sample), [](Magnitude own, Magnitude other) {
      return own == Magnitude::zero || other == Magnitude::zero;
    });
  }

  /// The sample whose solution is optimal at both, and so everywhere between them, if either is.
  const Sample* anchor_of(const Sample& left, const Sample& right) const {
    if (is_optimal_at(constant_part(left), right)) return &left;
    return is_optimal_at(constant_part(right), left) ? &right : nullptr;
  }

  /// Where the two tangents meet. The solutions are subtracted first, since most of their entries agree.
  double crossing(const Sample& left, const Sample& right) const {
    const auto rise_along = [&](const SparseVector& costs) {
      long double sum = 0;
      for (const auto& [column, cost] : costs) {
        sum += static_cast<long double>(cost) * (right.optimum.values[column] - left.optimum.values[column]);
      }
      return static_cast<double>(sum);
    };
    const double rise = rise_along(to_sparse(follower_.program.cost));
    if (is_in_costs_) return -rise / rise_along(follower_.parameters[moving_].costs);
    return left.theta + (rise - right.slope * (right.theta - left.theta)) / (left.slope - right.slope);
  }

  /// How far the crossing moves if the terms that give it change by what counts as rounding error.
  double uncertainty_of(double theta, const Sample& left, const Sample& right) const {
    std::vector<double> step(follower_.program.cost.size());
    for (int column = 0; column < count(step); ++column) {
      step[column] = right.optimum.values[column] - left.optimum.values[column];
    }
    const double terms = size_of_terms(to_sparse(follower_.program.cost), step);
    const SparseVector& rates = follower_.parameters[moving_].costs;
    if (!is_in_costs_) return tolerance::kBackward * terms / std::abs(left.slope - right.slope);
    return tolerance::kBackward * (terms + std::abs(theta) * size_of_terms(rates, step)) /
           std::abs(dot(rates, step));
  }

  /// Adds the stretch between two samples to the present piece, or starts the next with it.
  bool extend(const Sample& anchor, const Sample& left, const Sample& right) {
    if (!is_started_ || !is_optimal_at(anchor_, right)) {
      if (!show_interval() || !show_point(left)) return false;
      anchor_ = constant_part(anchor);
      along_ = moving_part(left);
      range_[0] = left.theta;
    }
    range_[1] = right.theta;
    std::ranges::transform(along_, moving_part(right), along_.begin(), std::ranges::max);
    is_started_ = true;
    return true;
  }

  bool show(std::array<double, 2> range, const std::vector<Magnitude>& constant,
            const std::vector<Magnitude>& moving, double uncertainty = 0) {
    ResponsePiece piece{range, {}, uncertainty};
    const FollowerOptimum faces{{}, is_in_costs_ ? constant : moving, is_in_costs_ ? moving : constant};
    faces.add_faces(follower_, piece.literals);
    return visit_(piece);
  }

  /// For two samples just on either side of one.
  bool show_breakpoint(const Sample& left, const Sample& right) {
    std::vector<Magnitude> common = moving_part(left);
    std::ranges::transform(common, moving_part(right), common.begin(), std::ranges::min);
    return show_interval() && show({left.theta, right.theta}, constant_part(left), common,
                                   std::max(spread_of(left), spread_of(right)));
  }

  bool show_interval() { return !std::exchange(is_started_, false) || show(range_, anchor_, along_); }

  bool show_point(const Sample& sample) {
    return std::isinf(sample.theta) ||
           show({sample.theta, sample.theta}, constant_part(sample), moving_part(sample), spread_of(sample));
  }

  const LinearFollower& follower_;
  ResponseSolver solver_;
  const std::function<bool(const ResponsePiece&)>& visit_;
  bool is_in_costs_;
  std::vector<double> parameters_;
  int moving_ = 0;
  int samples_left_;

  // The present piece.
  bool is_started_ = false;
  std::array<double, 2> range_{};
  std::vector<Magnitude> anchor_;
  std::vector<Magnitude> along_;  ///< The largest of its samples' moving parts.
};

}  // namespace

std::optional<SparseVector> only_direction(const LinearFollower& follower) {
  if (follower.has_leeway() || !follower.switches.empty()) return std::nullopt;
  if (follower.has_parameters_in_costs() && follower.has_parameters_in_rows()) return std::nullopt;
  // The parameters' columns must all be multiples of the first.
  const lp::LinearProgram& program = follower.program;
  std::vector<SparseVector> entries(program.column_count());
  for (int row = 0; row < program.row_count(); ++row) {
    for (const auto& [column, value] : program.rows[row]) {
      if (column >= count(follower.columns)) entries[column].push_back({row, value});
    }
  }
  std::vector<const SparseVector*> columns;
  for (const LinearFollower::Parameter& parameter : follower.parameters) {
    columns.push_back(parameter.variable >= 0 ? &entries[parameter.variable] : &parameter.costs);
  }
  const std::vector<Entry> multiples = find_multiples(columns);
  SparseVector direction;
  for (int index = 0; index < count(columns); ++index) {
    if (index > 0 && multiples[index].index != 0) return std::nullopt;
    direction.push_back({follower.parameters[index].column, index == 0 ? 1 : multiples[index].value});
  }
  compress(direction);
  return direction.empty() ? direction : scaled(direction, 1 / direction.front().value);
}

bool trace_response(const LinearFollower& follower, const SparseVector& direction,
                    std::array<double, 2> range, const SolveContext& context,
                    const std::function<bool(const ResponsePiece&)>& visit) {
  return Tracer(follower, direction, context, visit).run(range);
}

}  // namespace biperp
