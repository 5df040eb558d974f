#include "campaign/trial.hpp"

#include <algorithm>
#include <stdexcept>

#include "app/api/solve_with.hpp"

namespace biperp::testing {
namespace {

constexpr double kSecondsForEach = 20;

void record(const std::string& setting, const Model& model, const Adjustment& adjust, Trial& trial) {
  const double sign = model.program().objectives[kLeader].sign();
  Options options;
  options.time_limit = kSecondsForEach;
  Result result = solve_with(adjust, model, options);
  // A point within the gap of a limit is `optimal` by definition. With no gap, the status must tell.
  if (trial.truth.status == Status::not_attained &&
      agrees(result, {Status::optimal, trial.truth.value}, sign)) {
    options.gap = 0;
    result = solve_with(adjust, model, options);
  }
  ++trial.solves;
  if (result.status == Status::numerical_trouble) {
    if (++trial.troubles == 1) trial.doubt = setting + ": " + result.message;
  } else if (const auto verdict = agrees(result, trial.truth, sign); !verdict) {
    trial.fault = setting + ": " + verdict.message();
  }
}

void erase_variable(Spec& spec, int variable) {
  std::erase_if(spec.pairs, [variable](const Spec::Pair& pair) { return pair.variable == variable; });
  for (Spec::Pair& pair : spec.pairs) pair.variable -= pair.variable > variable ? 1 : 0;
  for (Spec::Coefficients* list : spec.lists()) list->erase(list->begin() + variable);
  spec.variables.erase(spec.variables.begin() + variable);
}

std::vector<Case> simpler_cases(Case given) {
  std::vector<Case> cases;
  const auto copy = [&]() -> Case& { return cases.emplace_back(given); };
  const auto without = [](auto& items, int index) { items.erase(items.begin() + index); };
  if (given.disguise.maximizes) copy().disguise.maximizes = false;
  if (given.disguise.bounds_as_rows) copy().disguise.bounds_as_rows = false;
  if (given.disguise.is_shuffled) copy().disguise.is_shuffled = false;
  if (given.disguise.decades > 0) copy().disguise.decades = 0;
  for (int variable = 0; variable < given.spec.size(); ++variable) erase_variable(copy().spec, variable);
  for (int row = 0; row < count(given.spec.rows); ++row) without(copy().spec.rows, row);
  for (int pair = 0; pair < count(given.spec.pairs); ++pair) without(copy().spec.pairs, pair);
  for (int list = 0; list < count(given.spec.lists()); ++list) {
    for (int variable = 0; variable < given.spec.size(); ++variable) {
      if ((*given.spec.lists()[list])[variable] != 0) (*copy().spec.lists()[list])[variable] = 0;
    }
  }
  return cases;
}

}  // namespace

Trial try_case(const Case& given) {
  Trial trial;
  trial.truth = brute_force(given.spec);
  const Model model = build(given.spec, given.disguise);
  try {
    record("by default", model, {}, trial);
    int threads = 1 + given.disguise.seed % 2;
    for (const auto& choice : choices_of_techniques()) {
      if (!trial.fault.empty()) break;
      threads = 3 - threads;
      const auto adjust = [&](SolveSettings& settings) {
        settings.patience = 0;
        settings.techniques = choice.second;
        settings.threads = threads;
      };
      record(choice.first + (threads == 1 ? ", one thread" : ", two threads"), model, adjust, trial);
    }
  } catch (const std::exception& error) {
    trial.fault = std::string("exception: ") + error.what();
  }
  return trial;
}

Case shrunk(Case given, const std::function<bool(const Trial&)>& still_fails) {
  const auto fails = [&](const Case& simpler) {
    try {
      return still_fails(try_case(simpler));
    } catch (const std::overflow_error&) {
      return false;
    }
  };
  while (true) {
    const std::vector<Case> cases = simpler_cases(given);
    const auto found = std::ranges::find_if(cases, fails);
    if (found == cases.end()) return given;
    given = *found;
  }
}

}  // namespace biperp::testing
