#include <algorithm>
#include <cmath>
#include <utility>

#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// Finds a tariff that meets its pair. A variable at a bound gets one that holds it there firmly, if any
/// does, so that the follower has no tie to break.
struct Tariff {
  int column;
  double rate;
  Pair pair;     ///< Without the tariff.
  double lower;  ///< These two are of the pair's variable.
  double upper;

  void operator()(std::vector<double>& values, const std::vector<double>& guide) const {
    const double function = evaluate(pair.function, values);
    const double firm = std::max(
        {std::abs(pair.function.constant), largest_term(pair.function.terms, guide), std::abs(rate)});
    double wanted = -function;
    if (guide[pair.column] <= lower) wanted += firm;
    if (guide[pair.column] >= upper) wanted -= firm;
    values[column] = std::clamp(wanted, pair.least_added, pair.most_added) / rate + 0.0;
  }
};

}  // namespace

bool project_tariffs(PresolveContext& context, const std::vector<bool>& may_project) {
  Program& program = context.program;
  const std::vector<Usage> usages = context.usages();
  bool has_projected = false;
  for (int index = 0; index < count(usages); ++index) {
    const Usage& usage = usages[index];
    if (!usage.is_plain || usage.cost != 0 || !usage.rows.empty() || count(usage.functions) != 1) continue;
    const auto [place, rate] = usage.functions.front();
    Pair& pair = program.pairs[place];
    const Column& tariff = program.columns[index];
    if (!may_project[place] || pair.has_leeway() || tariff.lower == tariff.upper) continue;

    std::erase_if(pair.function.terms, [index](const Entry& term) { return term.index == index; });
    pair.least_added = rate * (rate > 0 ? tariff.lower : tariff.upper);
    pair.most_added = rate * (rate > 0 ? tariff.upper : tariff.lower);
    const Column& variable = program.columns[pair.column];
    context.postsolve_steps.emplace_back(Tariff{index, rate, pair, variable.lower, variable.upper});
    context.is_removed[index] = has_projected = true;
  }
  return has_projected;
}

}  // namespace biperp::presolve
