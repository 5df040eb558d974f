#include "search/tree/diver.hpp"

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

Diver::Diver(const Problem& problem, Forms& forms, const lp::Context& context, const Settings& settings,
             Standing& standing)
    : problem_(problem),
      forms_(forms),
      stop_(context.stop),
      standing_(standing),
      domain_(problem, forms, context, settings.known),
      examiner_(problem, forms, domain_, standing, settings.confirms_points),
      propagator_(problem, settings.techniques.has(Technique::propagation)),
      brancher_(problem, propagator_, settings.techniques.has(Technique::probing)),
      starts_at_root_(!settings.cover.bounds.empty() && settings.cover.literals(0).empty()) {}

bool Diver::start() {
  std::vector<Literal> literals = problem_.literals;
  for (int column = 0; column < count(problem_.steps); ++column) {
    // Assuming an integer's bounds rounds them.
    const double lower = problem_.relaxation.lower[column];
    const double upper = problem_.relaxation.upper[column];
    if (problem_.steps[column] > 0 && std::isfinite(lower)) literals.push_back(at_least(column, lower));
    if (problem_.steps[column] > 0 && std::isfinite(upper)) literals.push_back(at_most(column, upper));
  }
  if (!domain_.assume(literals) || !propagator_.run(domain_)) return false;
  root_literals_ = count(domain_.assumed());
  if (!starts_at_root_) return true;
  // Every dive starts from this basis, and with these cuts.
  examiner_.cut_deeply();
  return domain_.lp().solve(lp::Proof::prunes) != lp::Status::infeasible;
}

Finding Diver::examine(int cut_rounds) {
  stop_.throw_if_due();
  Finding finding = propagator_.run(domain_) ? examiner_.examine(finder_, cut_rounds) : Finding();
  if (const Sentinel* watching = domain_.sentinel()) watching->check_bound(finding.bound, "a node's bound");
  return finding;
}

Diver::Report Diver::dive(const Node& node, int budget, const std::string& finder) {
  report_ = {};
  finder_ = finder;
  budget_ = budget;
  forms_.catch_up();
  if (!is_feasible_) is_feasible_ = start();
  if (*is_feasible_) visit_child(node.literals, node.bound);
  return std::move(report_);
}

std::pair<Point, double> Diver::look_at_root() {
  if (!is_feasible_) is_feasible_ = start();
  const Finding finding = *is_feasible_ ? examiner_.solve_relaxation(lp::Proof::bound) : Finding();
  if (finding.splits.empty()) return {{}, kInfinity};
  return {examiner_.relaxed(), finding.bound};
}

double Diver::visit_child(const std::vector<Literal>& literals, double bound) {
  if (bound >= standing_.cutoff()) {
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

double Diver::visit(double bound) {
  Finding finding = examine(++report_.nodes == 1 ? kFirstCutRounds : kCutRounds);
  const double first_bound = finding.bound;
  if (report_.relaxed.base.empty() && finding.kind != Finding::Kind::done) {
    report_.relaxed = examiner_.relaxed();
  }

  // Where probing closes one side of a split, the node takes the other and is examined again.
  while (finding.kind == Finding::Kind::splits) {
    bound = std::max(bound, finding.bound);
    const Brancher::Choice choice =
        brancher_.choose(finding.splits, domain_, finding.bound, standing_.cutoff());
    report_.closed_bound = std::min(report_.closed_bound, choice.closed_bound);
    if (!choice.is_closed[0] && !choice.is_closed[1]) {
      branch_on_split(choice, bound);
      return first_bound;
    }
    if (!domain_.assume(child_literals(choice.split, choice.is_closed[0] ? 1 : 0, domain_))) {
      return first_bound;
    }
    finding = examine(1);
  }

  bound = std::max(bound, finding.bound);
  if (finding.kind == Finding::Kind::done) report_.closed_bound = std::min(report_.closed_bound, bound);
  if (finding.kind == Finding::Kind::clause) branch_on_clause(std::move(finding.clause), bound);
  if (finding.kind == Finding::Kind::unsure) branch_blindly(bound);
  return first_bound;
}

void Diver::branch_on_split(const Brancher::Choice& choice, double bound) {
  const int first = choice.gains[1] < choice.gains[0] ? 1 : 0;
  for (const int side : {first, 1 - first}) {
    brancher_.record(choice.split, side,
                     visit_child(child_literals(choice.split, side, domain_), bound) - bound);
  }
}

// Child k takes literal k and the negations of those before it. Strict literals go first, since their
// negations are closed and so reach the LP.
void Diver::branch_on_clause(Clause clause, double bound) {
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

std::optional<std::array<Literal, 2>> Diver::undecided_split() {
  const auto is_undecided = [this](const std::array<Literal, 2>& pair) {
    return domain_.truth(pair[0]) != Domain::Truth::holds && domain_.truth(pair[1]) != Domain::Truth::holds;
  };
  const auto pair = std::ranges::find_if(problem_.pairs, is_undecided);
  if (pair != problem_.pairs.end()) return *pair;
  const lp::Problem& lp = domain_.lp().problem();
  for (int column = 0; column < count(problem_.steps); ++column) {
    const double step = problem_.steps[column];
    const double width = lp.upper[column] - lp.lower[column];
    if (step == 0 || std::isinf(width) || width < step) continue;
    const double middle = step * std::floor((lp.lower[column] + width / 2) / step);
    return std::array{at_most(column, middle), at_least(column, middle + step)};
  }
  return std::nullopt;
}

// A smaller node may be easier than one that could not be judged.
void Diver::branch_blindly(double bound) {
  const std::optional<std::array<Literal, 2>> split = undecided_split();
  if (!split || ++blind_branchings_ > kMostBlindBranchings) {
    report_.unsure_bound = std::min(report_.unsure_bound, bound);
    return;
  }
  for (const Literal& side : *split) visit_child({side}, bound);
}

}  // namespace biperp::search
