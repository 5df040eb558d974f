#include "reformulate/products/identity_weights.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "math/util/double_double.hpp"

namespace biperp {
namespace {

bool ties_two(const Affine& equation) { return count(equation.terms) == 2 && equation.constant == 0; }

/// An unknown is `ratio` times the value of its class, which has the number of its first member.
struct Membership {
  int root = -1;
  DoubleDouble ratio = 1;
};

std::vector<Membership> classes_of(int unknowns, const std::vector<Affine>& equations) {
  std::vector<std::vector<const Affine*>> ties(unknowns);
  for (const Affine& equation : equations) {
    if (!ties_two(equation)) continue;
    for (const Entry& term : equation.terms) ties[term.index].push_back(&equation);
  }
  std::vector<Membership> members(unknowns);
  for (int root = 0; root < unknowns; ++root) {
    if (members[root].root >= 0) continue;
    members[root].root = root;
    std::vector<int> reached{root};
    for (int next = 0; next < count(reached); ++next) {
      for (const Affine* tie : ties[reached[next]]) {
        const int place = tie->terms[0].index == reached[next] ? 0 : 1;
        const Entry& own = tie->terms[place];
        const Entry& other = tie->terms[1 - place];
        if (members[other.index].root >= 0) continue;
        members[other.index] = {root, members[own.index].ratio * -own.value / other.value};
        reached.push_back(other.index);
      }
    }
  }
  return members;
}

double most_common(std::vector<double> votes) {
  std::ranges::sort(votes);
  std::pair<int, bool> best_rank;
  double best = 0;
  for (int start = 0, end = 0; start < count(votes); start = end) {
    const double margin = tolerance::kLastDigits * std::abs(votes[start]);
    for (++end; end < count(votes) && votes[end] - votes[start] <= margin;) ++end;
    const std::pair rank(end - start, votes[start] != 0);
    if (rank > best_rank) std::tie(best_rank, best) = std::pair(rank, votes[(start + end) / 2]);
  }
  return best;
}

/// In rounds: each equation with one unknown left votes for its value.
class Voting {
 public:
  Voting(int unknowns, std::vector<Affine> equations)
      : equations_(std::move(equations)), uses_(unknowns), values_(unknowns) {
    for (int index = 0; index < count(equations_); ++index) {
      for (const Entry& term : equations_[index].terms) uses_[term.index].push_back(index);
      open_.push_back(count(equations_[index].terms));
      if (open_.back() == 1) ready_.push_back(index);
    }
  }

  std::vector<double> run() {
    std::vector<double> result;
    for (int unknown = 0; unknown < count(values_); ++unknown) {
      while (!ready_.empty()) vote();
      if (!values_[unknown]) settle(unknown, 0);
      result.push_back(values_[unknown].value_or(0));
    }
    return result;
  }

 private:
  void vote() {
    std::map<int, std::vector<double>> votes;
    for (const int index : std::exchange(ready_, {})) {
      if (open_[index] != 1) continue;
      PreciseSum known(equations_[index].constant);
      Entry last{};
      for (const Entry& term : equations_[index].terms) {
        known.add(term.value * values_[term.index].value_or(0));
        if (!values_[term.index]) last = term;
      }
      votes[last.index].push_back(-static_cast<double>(known.value()) / last.value);
    }
    for (auto& [unknown, own] : votes) settle(unknown, most_common(std::move(own)));
  }

  void settle(int unknown, double value) {
    values_[unknown] = value;
    for (const int index : uses_[unknown]) {
      if (--open_[index] == 1) ready_.push_back(index);
    }
  }

  std::vector<Affine> equations_;
  std::vector<std::vector<int>> uses_;
  std::vector<std::optional<double>> values_;
  std::vector<int> open_;  ///< By equation: how many of its unknowns have no value.
  std::vector<int> ready_;
};

}  // namespace

std::vector<double> solve_for_weights(int unknowns, const std::vector<Affine>& equations) {
  const std::vector<Membership> members = classes_of(unknowns, equations);
  std::vector<Affine> in_classes;
  for (Affine equation : equations) {
    for (auto& [unknown, value] : equation.terms) {
      value = static_cast<double>(members[unknown].ratio * value);
      unknown = members[unknown].root;
    }
    compress(equation.terms, tolerance::kLastDigits);
    if (!equation.terms.empty()) in_classes.push_back(std::move(equation));
  }
  const std::vector<double> values = Voting(unknowns, std::move(in_classes)).run();
  std::vector<double> weights;
  weights.reserve(unknowns);
  for (const auto& [root, ratio] : members) weights.push_back(static_cast<double>(ratio * values[root]));
  return weights;
}

}  // namespace biperp
