#include "search/tree/tree_worker.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {
namespace {

/// Blind branching rescues a few bad nodes. Where all are bad, it would enumerate every pattern.
constexpr int kMostBlindBranchings = 1000;

/// A dive starts without the cuts of its first node's ancestors.
constexpr int kFirstCutRounds = 20;
constexpr int kCutRounds = 3;

}  // namespace

TreeWorker::TreeWorker(const Problem& problem, LinearForms& forms, const SolveContext& context,
                       const SearchSettings& settings, Incumbent& incumbent)
    : problem_(problem),
      forms_(forms),
      stop_(context.stop),
      incumbent_(incumbent),
      domain_(problem, forms, context, settings.known),
      processor_(problem, forms, domain_, incumbent, settings.confirms_points),
      propagator_(problem, settings.techniques.has(Technique::propagation)),
      brancher_(problem, propagator_, settings.techniques.has(Technique::probing)),
      starts_at_root_(!settings.initial_nodes.bounds.empty() && settings.initial_nodes.literals(0).empty()) {}

bool TreeWorker::start() {
  std::vector<Literal> literals = problem_.literals;
  for (int column = 0; column < count(problem_.steps); ++column) {
    // Assuming an integer's bounds rounds them.
    const double lower = problem_.relaxation.lower[column];
    const double upper = problem_.relaxation.upper[column];
    if (problem_.steps[column] > 0 && std::isfinite(lower))
      literals.push_back(at_least(form_of(column), lower));
    if (problem_.steps[column] > 0 && std::isfinite(upper))
      literals.push_back(at_most(form_of(column), upper));
  }
  if (!domain_.assume(literals) || !propagator_.run(domain_)) return false;
  root_literals_ = count(domain_.assumed());
  if (!starts_at_root_) return true;
  // Every dive starts from this basis, and with these cuts.
  processor_.cut_deeply();
  return domain_.lp().solve(lp::ProofLevel::prunes) != lp::LpStatus::infeasible;
}

NodeResult TreeWorker::examine(int cut_rounds) {
  stop_.throw_if_due();
  NodeResult result = propagator_.run(domain_) ? processor_.examine(finder_, cut_rounds) : NodeResult();
  if (const DebugSolution* watching = domain_.debug_solution())
    watching->check_bound(result.bound, "a node's bound");
  return result;
}

TreeWorker::Report TreeWorker::dive(const Node& node, int budget, const std::string& finder) {
  report_ = {};
  finder_ = finder;
  budget_ = budget;
  forms_.catch_up();
  if (!is_feasible_) is_feasible_ = start();
  if (*is_feasible_) visit_child(node.literals, node.bound);
  return std::move(report_);
}

std::pair<Point, double> TreeWorker::look_at_root() {
  if (!is_feasible_) is_feasible_ = start();
  const NodeResult result = *is_feasible_ ? processor_.solve_relaxation(lp::ProofLevel::bound) : NodeResult();
  if (result.candidates.empty()) return {{}, kInfinity};
  return {processor_.relaxed(), result.bound};
}

double TreeWorker::visit_child(const std::vector<Literal>& literals, double bound) {
  if (bound >= incumbent_.cutoff()) {
    report_.closed_bound = std::min(report_.closed_bound, bound);
    return kInfinity;
  }
  if (report_.nodes >= budget_) {
    Node node{{domain_.assumed().begin() + root_literals_, domain_.assumed().end()}, bound};
    node.literals.insert(node.literals.end(), literals.begin(), literals.end());
    report_.open.push_back(std::move(node));
    return kInfinity;
  }
  domain_.push();
  const double reached = domain_.assume(literals) ? visit(bound) : kInfinity;
  domain_.pop();
  return reached;
}

double TreeWorker::visit(double bound) {
  NodeResult result = examine(++report_.nodes == 1 ? kFirstCutRounds : kCutRounds);
  const double first_bound = result.bound;
  if (report_.relaxed.base.empty() && result.kind != NodeResult::Kind::done) {
    report_.relaxed = processor_.relaxed();
  }

  // Where probing closes one side of a candidate, the node takes the other and is examined again.
  while (result.kind == NodeResult::Kind::candidates) {
    bound = std::max(bound, result.bound);
    const Brancher::Choice choice =
        brancher_.choose(result.candidates, domain_, result.bound, incumbent_.cutoff());
    report_.closed_bound = std::min(report_.closed_bound, choice.closed_bound);
    if (!choice.is_closed[0] && !choice.is_closed[1]) {
      branch_on_candidate(choice, bound);
      return first_bound;
    }
    if (!domain_.assume(child_literals(choice.candidate, choice.is_closed[0] ? 1 : 0, domain_))) {
      return first_bound;
    }
    result = examine(1);
  }

  bound = std::max(bound, result.bound);
  if (result.kind == NodeResult::Kind::done) report_.closed_bound = std::min(report_.closed_bound, bound);
  if (result.kind == NodeResult::Kind::clause) branch_on_clause(std::move(result.clause), bound);
  if (result.kind == NodeResult::Kind::unsure) branch_blindly(bound);
  return first_bound;
}

void TreeWorker::branch_on_candidate(const Brancher::Choice& choice, double bound) {
  const int first = choice.gains[1] < choice.gains[0] ? 1 : 0;
  for (const int side : {first, 1 - first}) {
    brancher_.record(choice.candidate, side,
                     visit_child(child_literals(choice.candidate, side, domain_), bound) - bound);
  }
}

// Child k takes literal k and the negations of those before it. Strict literals go first, since their
// negations are closed and so reach the LP.
void TreeWorker::branch_on_clause(Clause clause, double bound) {
  std::erase_if(clause,
                [this](const Literal& literal) { return domain_.truth(literal) == Domain::Truth::fails; });
  std::ranges::stable_sort(clause, std::greater(), &Literal::is_strict);
  std::vector<Literal> literals;
  for (const Literal& literal : clause) {
    literals.push_back(literal);
    visit_child(literals, bound);
    literals.back() = literal.negation();
  }
}

std::optional<std::array<Literal, 2>> TreeWorker::undecided_branching() {
  const auto is_undecided = [this](const std::array<Literal, 2>& pair) {
    return domain_.truth(pair[0]) != Domain::Truth::holds && domain_.truth(pair[1]) != Domain::Truth::holds;
  };
  const auto pair = std::ranges::find_if(problem_.pairs, is_undecided);
  if (pair != problem_.pairs.end()) return *pair;
  const lp::LinearProgram& lp = domain_.lp().problem();
  for (int column = 0; column < count(problem_.steps); ++column) {
    const double step = problem_.steps[column];
    const double width = lp.upper[column] - lp.lower[column];
    if (step == 0 || std::isinf(width) || width < step) continue;
    const double middle = step * std::floor((lp.lower[column] + width / 2) / step);
    return std::array{at_most(form_of(column), middle), at_least(form_of(column), middle + step)};
  }
  return std::nullopt;
}

// A smaller node may be easier than one that could not be judged.
void TreeWorker::branch_blindly(double bound) {
  const std::optional<std::array<Literal, 2>> candidate = undecided_branching();
  if (!candidate || ++blind_branchings_ > kMostBlindBranchings) {
    report_.unsure_bound = std::min(report_.unsure_bound, bound);
    return;
  }
  for (const Literal& side : *candidate) visit_child({side}, bound);
}

}  // namespace biperp::search
