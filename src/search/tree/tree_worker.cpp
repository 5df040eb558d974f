#include "search/tree/tree_worker.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {
namespace {

/// Fallback branching rescues a few bad nodes. Where all are bad, it would enumerate every pattern.
constexpr int kMostFallbackBranchings = 1000;

constexpr CutEffort kAtRoot{.rounds = 30, .least_progress = 0.003, .asks_pool = true};
constexpr int kRootPassesWithProducts = 3;
/// A dive starts without the cuts of its first node's ancestors.
constexpr CutEffort kAtStartOfDive{.rounds = 20, .least_progress = 0.05, .asks_pool = true};
constexpr CutEffort kWithinDive{.rounds = 3, .least_progress = 0.05, .asks_pool = false};
constexpr CutEffort kAfterProbing{.rounds = 1, .least_progress = 0.05, .asks_pool = false};

}  // namespace

TreeWorker::TreeWorker(const Problem& problem, LinearForms& forms, const SolveContext& context,
                       const SearchSettings& settings, Incumbent& incumbent, LearntState learnt)
    : problem_(problem),
      forms_(forms),
      stop_(context.stop),
      incumbent_(incumbent),
      domain_(problem, forms, context, settings),
      handlers_(problem, forms, domain_, settings),
      separation_(problem, domain_, settings, std::move(learnt.cuts)),
      processor_(problem, domain_, handlers_, separation_, incumbent, context, settings),
      brancher_(problem, context, domain_, handlers_, settings, std::move(learnt.pseudocosts)),
      node_counter_(counter_in(settings.statistics, StatisticsGroup::node, "processing")),
      starts_at_root_(!settings.initial_nodes.bounds.empty() && settings.initial_nodes.literals(0).empty()) {
  if (problem.relaxator) {
    relaxator_ = problem.relaxator->clone();
    relaxator_counter_ = counter_in(settings.statistics, StatisticsGroup::node, relaxator_->name());
  }
  forms.catch_up();
  for (const Clause& clause : learnt.clauses) domain_.learn(clause);
}

LearntState TreeWorker::learnt() const {
  return {brancher_.pseudocosts(), domain_.clauses().learnt(), separation_.pool()};
}

bool TreeWorker::start(bool solves_root) {
  if (!is_feasible_) is_feasible_ = assume_root();
  if (*is_feasible_ && solves_root && !std::exchange(has_solved_root_, true)) is_feasible_ = solve_root();
  return *is_feasible_;
}

bool TreeWorker::assume_root() {
  std::vector<Literal> literals = problem_.literals;
  for (int column = 0; column < count(problem_.steps); ++column) {
    // Assuming an integer's bounds rounds them.
    const double lower = problem_.relaxation.lower[column];
    const double upper = problem_.relaxation.upper[column];
    if (problem_.steps[column] > 0 && std::isfinite(lower)) {
      literals.push_back(at_least(form_of(column), lower));
    }
    if (problem_.steps[column] > 0 && std::isfinite(upper)) {
      literals.push_back(at_most(form_of(column), upper));
    }
  }
  if (!domain_.assume(literals) || !handlers_.propagate()) return false;
  root_literals_ = count(domain_.assumed());
  return true;
}

// Every later dive starts from this basis, and with these cuts.
bool TreeWorker::solve_root() {
  if (!starts_at_root_) return true;
  if (!problem_.separators.empty()) cut_at_root();
  return domain_.lp().solve(lp::ProofLevel::prunes) != lp::LpStatus::infeasible;
}

// Products take many cuts, most of which later rounds make slack. Those would burden every node.
void TreeWorker::cut_at_root() {
  if (problem_.products.empty()) {
    processor_.solve_with_cuts(kAtRoot);
    return;
  }
  const int first_cut = domain_.lp().problem().variable_count();
  std::vector<Cut> kept;
  for (int pass = 0; pass < kRootPassesWithProducts; ++pass) {
    domain_.push();
    for (Cut& cut : kept) domain_.add_cut(std::move(cut), "the root");
    const int known = domain_.lp().problem().variable_count();
    const NodeResult result = processor_.solve_with_cuts({kAtRoot.rounds, kAtRoot.least_progress, false});
    const bool has_more = domain_.lp().problem().variable_count() > known;
    kept = domain_.cuts_from(first_cut, std::isfinite(result.bound));
    domain_.pop();
    if (!has_more) break;
  }
  for (Cut& cut : kept) domain_.add_cut(std::move(cut), "the root");
}

NodeResult TreeWorker::process(CutEffort effort) {
  TimedCall call(node_counter_);
  stop_.throw_if_due();
  NodeResult result = handlers_.propagate() ? processor_.process(finder_, effort) : NodeResult();
  call.succeed_if(result.kind == NodeResult::Kind::closed);
  if (const DebugSolution* watching = domain_.debug_solution()) {
    watching->check_bound(result.bound, "a node's bound");
  }
  return result;
}

DiveReport TreeWorker::dive(const Node& node, int budget, const std::string& finder) {
  report_ = {};
  finder_ = finder;
  budget_ = budget;
  forms_.catch_up();
  asks_relaxator_ = relaxator_ && finder == kTreeSearch;
  if (start(finder == kTreeSearch || !problem_.products.empty())) visit_child(node.literals, node.bound);
  return std::move(report_);
}

std::pair<Point, double> TreeWorker::look_at_root() {
  const NodeResult result = start(true) ? processor_.solve_with_cuts({}) : NodeResult();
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

bool TreeWorker::ask_relaxator(double& bound) {
  stop_.throw_if_due();
  RelaxatorResult result;
  {
    TimedCall call(relaxator_counter_);
    result = relaxator_->examine(domain_, incumbent_.cutoff());
    call.succeed_if(result.bound >= incumbent_.cutoff());
  }
  const DebugSolution* watching = domain_.debug_solution();
  const bool is_left = domain_.assume(result.narrowing);
  if (watching != nullptr) {
    const bool is_excluded = domain_.debug_solution() == nullptr;
    watching->check_bound(is_excluded ? result.excluded_bound : result.bound, "the relaxator");
  }
  report_.closed_bound = std::min(report_.closed_bound, result.excluded_bound);
  if (!is_left) return true;
  bound = std::max(bound, result.bound);
  const double cutoff = incumbent_.cutoff();
  if (bound < incumbent_.cutoff() && !result.region.empty()) {
    // The region lies within the node, so nothing that its dive proves or leaves open is needed.
    DiveReport outer = std::exchange(report_, {});
    const int budget = std::exchange(budget_, kNodesForRegion);
    asks_relaxator_ = false;
    visit_child(result.region, bound);
    asks_relaxator_ = true;
    budget_ = budget;
    report_ = std::move(outer);
  }
  if (bound >= incumbent_.cutoff()) {
    report_.closed_bound = std::min(report_.closed_bound, bound);
    return true;
  }
  if (result.is_rough && incumbent_.cutoff() < cutoff) return ask_relaxator(bound);
  separation_.add(std::move(result.cuts), "the relaxator");
  for (const std::vector<Literal>& child : result.children) visit_child(child, bound);
  if (!result.branches.empty()) branch_in_turn(result.branches, bound);
  return !result.branches.empty() || !result.children.empty();
}

void TreeWorker::branch_in_turn(const std::vector<Literal>& literals, double bound) {
  for (const Literal& literal : literals) {
    visit_child({literal}, bound);
    if (!domain_.assume(forms_.rounded(literal.negation()))) return;
  }
  visit_child({}, bound);
}

double TreeWorker::visit(double bound) {
  domain_.clauses().count_node();
  const bool is_first = ++report_.nodes == 1;
  if (asks_relaxator_ && ask_relaxator(bound)) return bound;
  NodeResult result = process(is_first ? kAtStartOfDive : kWithinDive);
  const double first_bound = result.bound;
  if (report_.relaxed.base.empty() && result.kind != NodeResult::Kind::closed) {
    report_.relaxed = processor_.relaxed();
  }

  // Where probing closes one side of a candidate, the node takes the other and is processed again.
  while (result.kind == NodeResult::Kind::violated) {
    bound = std::max(bound, result.bound);
    const Brancher::Choice choice = brancher_.choose(result.candidates, result.bound, incumbent_.cutoff());
    report_.closed_bound = std::min(report_.closed_bound, choice.closed_bound);
    if (!choice.is_closed[0] && !choice.is_closed[1]) {
      branch_on_candidate(choice, bound);
      return first_bound;
    }
    if (!domain_.assume(child_literals(choice.candidate, choice.is_closed[0] ? 1 : 0, domain_))) {
      return first_bound;
    }
    result = process(kAfterProbing);
  }

  bound = std::max(bound, result.bound);
  if (result.kind == NodeResult::Kind::closed) report_.closed_bound = std::min(report_.closed_bound, bound);
  if (result.kind == NodeResult::Kind::clause) branch_on_clause(std::move(result.clause), bound);
  if (result.kind == NodeResult::Kind::unsure) branch_as_fallback(bound);
  return first_bound;
}

void TreeWorker::branch_on_candidate(const Brancher::Choice& choice, double bound) {
  const int first = choice.gains[1] < choice.gains[0] ? 1 : 0;
  for (const int side : {first, 1 - first}) {
    const double reached = visit_child(child_literals(choice.candidate, side, domain_), bound);
    brancher_.pseudocosts().record(choice.candidate, side, reached - bound);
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

// A smaller node may be easier than one that could not be judged.
void TreeWorker::branch_as_fallback(double bound) {
  const std::optional<std::array<Literal, 2>> sides = handlers_.fallback_branching();
  if (!sides || ++fallback_branchings_ > kMostFallbackBranchings) {
    report_.unsure_bound = std::min(report_.unsure_bound, bound);
    return;
  }
  for (const Literal& side : *sides) visit_child({side}, bound);
}

}  // namespace biperp::search
