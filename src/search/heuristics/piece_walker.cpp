#include "search/heuristics/piece_walker.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "math/util/stop.hpp"

namespace biperp::search {
namespace {

constexpr double kLeastSlope = 1e-7;
constexpr double kLeastPivot = 1e-7;
/// Added to the reduced Hessian's diagonal, so that a flat direction gives a long step. It grows until the
/// sum is definite.
constexpr double kLeastRidge = 1e-12;
constexpr double kRidgeGrowth = 100;
constexpr int kRidges = 7;

}  // namespace

double PieceWalker::size_for(const Problem& problem) {
  return (problem.relaxation.variable_count() + 2.0 * count(problem.products)) *
         (problem.relaxation.column_count() - count(problem.products));
}

PieceWalker::PieceWalker(const Problem& problem, const std::vector<double>& start)
    : problem_(&problem),
      variables_(problem.relaxation.variable_count()),
      terms_(count(problem.products)),
      weights_(terms_),
      pairs_of_(variables_),
      lower_(variables_),
      upper_(variables_) {
  const lp::LinearProgram& relaxation = problem.relaxation;
  std::vector<int> slots(relaxation.column_count());
  for (const BilinearTerm& term : problem.products) slots[term.column] = -1;
  for (int column = 0; column < count(slots); ++column) {
    if (slots[column] < 0) continue;
    slots[column] = count(nonbasic_);
    nonbasic_.push_back(column);
  }
  tableau_.setZero(variables_ + 2 * terms_ + 1, count(nonbasic_));
  values_.setZero(tableau_.rows());
  const auto fill = [&](Eigen::Index row, const SparseVector& terms) {
    for (const auto& [column, value] : terms) {
      if (slots[column] < 0) continue;
      tableau_(row, slots[column]) = value;
      values_[row] += value * start[column];
    }
  };
  for (int variable = 0; variable < variables_; ++variable) fill(variable, relaxation.terms_of(variable));
  for (int index = 0; index < terms_; ++index) {
    fill(variables_ + index, problem.products[index].first.terms);
    fill(variables_ + terms_ + index, problem.products[index].second.terms);
    weights_[index] = relaxation.cost[problem.products[index].column];
  }
  fill(tableau_.rows() - 1, to_sparse(relaxation.cost));

  for (const auto& [first, second] : problem.pairs) {
    const auto slack = [this](const Literal& side) {
      return side.side() * (values_[variable_of(side.form)] - side.value);
    };
    for (const Literal& side : {first, second}) pairs_of_[variable_of(side.form)].push_back(count(sides_));
    sides_.push_back(slack(first) >= slack(second) ? 0 : 1);
  }
  for (int variable = 0; variable < variables_; ++variable) set_bounds(variable);
  make_tight_rows_nonbasic();
}

// Each takes the slot of a variable that is not tight.
void PieceWalker::make_tight_rows_nonbasic() {
  const auto is_tight = [this](int variable) { return !has_room(variable, 1) || !has_room(variable, -1); };
  for (int variable = problem_->relaxation.column_count(); variable < variables_; ++variable) {
    if (!is_tight(variable)) continue;
    Stop::poll();
    int best = -1;
    double largest = kLeastPivot;
    for (int slot = 0; slot < count(nonbasic_); ++slot) {
      if (is_tight(nonbasic_[slot]) || std::abs(tableau_(variable, slot)) <= largest) continue;
      largest = std::abs(tableau_(variable, slot));
      best = slot;
    }
    if (best >= 0) pivot(variable, best);
  }
}

void PieceWalker::set_bounds(int variable) {
  const bool is_integer = variable < count(problem_->steps) && problem_->steps[variable] > 0;
  lower_[variable] = is_integer ? values_[variable] : problem_->relaxation.lower[variable];
  upper_[variable] = is_integer ? values_[variable] : problem_->relaxation.upper[variable];
  for (const int pair : pairs_of_[variable]) {
    const Literal& side = problem_->pairs[pair][sides_[pair]];
    if (variable_of(side.form) != variable) continue;
    if (side.is_upper) upper_[variable] = std::min(upper_[variable], side.value);
    if (!side.is_upper) lower_[variable] = std::max(lower_[variable], side.value);
  }
}

bool PieceWalker::has_room(int variable, double way) const {
  return (way > 0 ? upper_[variable] - values_[variable] : values_[variable] - lower_[variable]) >
         tolerance::kFeasible;
}

// Changes the side of a pair that holds the variable, if the point meets its other side.
bool PieceWalker::frees(int variable, double way) {
  for (const int pair : pairs_of_[variable]) {
    const Literal& imposed = problem_->pairs[pair][sides_[pair]];
    const Literal& other = problem_->pairs[pair][1 - sides_[pair]];
    const int partner = variable_of(other.form);
    if (variable_of(imposed.form) != variable || imposed.side() * way > 0 ||
        other.side() * (values_[partner] - other.value) < -tolerance::kFeasible) {
      continue;
    }
    sides_[pair] = 1 - sides_[pair];
    set_bounds(variable);
    set_bounds(partner);
  }
  return has_room(variable, way);
}

void PieceWalker::pivot(int variable, int slot) {
  const Eigen::VectorXd column = tableau_.col(slot) / tableau_(variable, slot);
  const Eigen::RowVectorXd row = tableau_.row(variable);
  tableau_.noalias() -= column * row;
  tableau_.col(slot) = column;
  tableau_.row(variable).setZero();
  tableau_(variable, slot) = 1;
  nonbasic_[slot] = variable;
}

// Those that are off their bounds. Once they have no slope left, the steepest one that can leave its bound
// joins them.
std::vector<int> PieceWalker::moving_slots(const Eigen::VectorXd& slopes) {
  std::vector<int> moving;
  std::vector<int> held;
  bool has_slope = false;
  for (int slot = 0; slot < count(nonbasic_); ++slot) {
    const bool is_free = has_room(nonbasic_[slot], 1) && has_room(nonbasic_[slot], -1);
    const bool is_sloped = std::abs(slopes[slot]) > kLeastSlope;
    if (is_free || is_sloped) (is_free ? moving : held).push_back(slot);
    has_slope |= is_free && is_sloped;
  }
  if (has_slope) return moving;
  std::ranges::stable_sort(held, {}, [&slopes](int slot) { return -std::abs(slopes[slot]); });
  for (const int slot : held) {
    if (!has_room(nonbasic_[slot], -slopes[slot]) && !frees(nonbasic_[slot], -slopes[slot])) continue;
    // A change of sides may have pinned one of the others.
    std::erase_if(moving, [this](int other) {
      return !has_room(nonbasic_[other], 1) || !has_room(nonbasic_[other], -1);
    });
    moving.push_back(slot);
    return moving;
  }
  return {};
}

Eigen::VectorXd PieceWalker::newton_direction(const std::vector<int>& slots,
                                              const Eigen::VectorXd& slopes) const {
  Eigen::MatrixXd first(terms_, count(slots));
  Eigen::MatrixXd second(terms_, count(slots));
  for (int k = 0; k < count(slots); ++k) {
    first.col(k) = tableau_.col(slots[k]).segment(variables_, terms_).cwiseProduct(weights_);
    second.col(k) = tableau_.col(slots[k]).segment(variables_ + terms_, terms_);
  }
  const Eigen::MatrixXd half = first.transpose() * second;
  Eigen::MatrixXd hessian = half + half.transpose();
  const double size = hessian.cwiseAbs().maxCoeff();
  double ridge = kLeastRidge * std::max(size, 1.0);
  for (int tries = 0; tries < kRidges; ++tries, ridge *= kRidgeGrowth) {
    hessian.diagonal().array() += ridge;
    const Eigen::LLT<Eigen::MatrixXd> factors(hessian);
    if (factors.info() == Eigen::Success) return factors.solve(-slopes);
  }
  return -slopes;
}

bool PieceWalker::step(const Eigen::VectorXd& slopes, bool is_curved) {
  Stop::poll();
  const std::vector<int> slots = moving_slots(slopes);
  if (slots.empty()) return false;
  Eigen::VectorXd own_slopes(count(slots));
  for (int k = 0; k < count(slots); ++k) own_slopes[k] = slopes[slots[k]];
  const Eigen::VectorXd rates = (is_curved ? newton_direction(slots, own_slopes) : -own_slopes).normalized();
  Eigen::VectorXd direction = Eigen::VectorXd::Zero(tableau_.rows());
  for (int k = 0; k < count(slots); ++k) direction += rates[k] * tableau_.col(slots[k]);

  const double curvature = direction.segment(variables_, terms_)
                               .cwiseProduct(weights_)
                               .dot(direction.segment(variables_ + terms_, terms_));
  double length = is_curved && curvature > 0 ? -own_slopes.dot(rates) / (2 * curvature) : kInfinity;
  int blocking = -1;
  for (int variable = 0; variable < variables_; ++variable) {
    const double rate = direction[variable];
    if (std::abs(rate) <= kLeastPivot) continue;
    const double room = std::max(0.0, ((rate > 0 ? upper_ : lower_)[variable] - values_[variable]) / rate);
    if (room < length) std::tie(length, blocking) = std::pair(room, variable);
  }
  if (!std::isfinite(length)) return false;
  values_ += length * direction;
  if (blocking >= 0) {
    pivot(blocking,
          std::ranges::max(slots, {}, [&](int slot) { return std::abs(tableau_(blocking, slot)); }));
  }
  return true;
}

int PieceWalker::descend(int most_steps) {
  Eigen::VectorXd gradient(2 * terms_ + 1);
  int steps = 0;
  do {
    gradient << weights_.cwiseProduct(values_.segment(variables_ + terms_, terms_)),
        weights_.cwiseProduct(values_.segment(variables_, terms_)), 1;
  } while (++steps < most_steps && step(tableau_.bottomRows(gradient.size()).transpose() * gradient, true));
  return steps;
}

int PieceWalker::push(const Eigen::VectorXd& costs, int most_steps) {
  int steps = 1;
  while (steps < most_steps && step(tableau_.topRows(costs.size()).transpose() * costs, false)) ++steps;
  return steps;
}

double PieceWalker::objective() const {
  return values_[values_.size() - 1] + values_.segment(variables_, terms_)
                                           .cwiseProduct(weights_)
                                           .dot(values_.segment(variables_ + terms_, terms_));
}

std::vector<Literal> PieceWalker::piece() const {
  std::vector<Literal> literals;
  literals.reserve(sides_.size());
  for (int pair = 0; pair < count(sides_); ++pair) literals.push_back(problem_->pairs[pair][sides_[pair]]);
  for (int column = 0; column < count(problem_->steps); ++column) {
    if (problem_->steps[column] == 0) continue;
    literals.insert(literals.end(),
                    {at_least(form_of(column), lower_[column]), at_most(form_of(column), lower_[column])});
  }
  return literals;
}

}  // namespace biperp::search
