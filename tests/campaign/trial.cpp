#include "campaign/trial.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "app/api/solve_with.hpp"
#include "support/product_generator.hpp"

namespace biperp::testing {
namespace {

constexpr double kSecondsForEach = 20;
constexpr double kSecondsWithProducts = 2;
constexpr double kPromisedNearness = 1e-2;

void record(const std::string& setting, const Case& given, const Model& model, const Adjustment& adjust,
            Trial& trial) {
  const double sign = model.program().objectives[kLeader].sign();
  const bool has_products = given.spec.has_products();
  Options options;
  options.time_limit = has_products ? kSecondsWithProducts : kSecondsForEach;
  Result result = solve_with(adjust, model, options);
  // A point within the gap of a limit is `optimal` by definition. With no gap, the status must tell.
  if (trial.truth.status == Status::not_attained &&
      agrees(result, {Status::optimal, trial.truth.value}, sign)) {
    options.gap = 0;
    result = solve_with(adjust, model, options);
  }
  // With money-sized costs, a point can come no nearer to a limit of 0 than the manual promises.
  if (has_products && result.status == Status::not_attained && result.objective && result.bound &&
      std::abs(*result.objective - *result.bound) <=
          kPromisedNearness * std::max(1.0, std::abs(*result.objective))) {
    result.objective = result.bound;
  }
  ++trial.solves;
  const bool is_late = has_products && result.status == Status::time_limit;
  if (!is_late && result.status != Status::numerical_trouble) {
    if (const auto verdict = agrees(result, trial.truth, sign); !verdict) {
      trial.fault = setting + ": " + verdict.message();
    }
    return;
  }
  if (const auto verdict = is_consistent(result, trial.truth, sign); has_products && !verdict) {
    trial.fault = setting + ": " + verdict.message();
  } else if (lacks_a_range(result) && !has_bounded_factors(given.spec)) {
    ++trial.rangeless;
  } else {
    ++(is_late ? trial.time_outs : trial.troubles);
    if (trial.doubt.empty()) trial.doubt = setting + ": " + (is_late ? "out of time" : result.message);
  }
}

void erase_variable(Spec& spec, int variable) {
  for (Spec::Products* products : spec.product_lists()) {
    std::erase_if(*products, [variable](const Spec::Product& product) {
      return product.first == variable || product.second == variable;
    });
    for (Spec::Product& product : *products) {
      for (int* factor : {&product.first, &product.second}) *factor -= *factor > variable ? 1 : 0;
    }
  }
  std::erase_if(spec.pairs, [variable](const Spec::Pair& pair) { return pair.variable == variable; });
  for (Spec::Pair& pair : spec.pairs) pair.variable -= pair.variable > variable ? 1 : 0;
  for (Spec::Coefficients* list : spec.lists()) list->erase(list->begin() + variable);
  spec.variables.erase(spec.variables.begin() + variable);
}

void erase_row(Spec& spec, int row) {
  for (int j = spec.size() - 1; j >= 0; --j) {
    if (spec.variables[j].dual_of == row) erase_variable(spec, j);
  }
  for (Spec::Variable& variable : spec.variables) variable.dual_of -= variable.dual_of > row ? 1 : 0;
  spec.rows.erase(spec.rows.begin() + row);
}

std::vector<Case> simpler_cases(Case given) {
  std::vector<Case> cases;
  const auto copy = [&]() -> Case& { return cases.emplace_back(given); };
  const auto without = [](auto& items, int index) { items.erase(items.begin() + index); };
  if (given.disguise.maximizes) copy().disguise.maximizes = false;
  if (given.disguise.bounds_as_rows) copy().disguise.bounds_as_rows = false;
  if (given.disguise.is_shuffled) copy().disguise.is_shuffled = false;
  if (given.disguise.decades > 0) copy().disguise.decades = 0;
  if (given.disguise.worth != 1) copy().disguise.worth = 1;
  for (int variable = 0; variable < given.spec.size(); ++variable) erase_variable(copy().spec, variable);
  for (int row = 0; row < count(given.spec.rows); ++row) erase_row(copy().spec, row);
  for (int pair = 0; pair < count(given.spec.pairs); ++pair) without(copy().spec.pairs, pair);
  for (int list = 0; list < count(given.spec.lists()); ++list) {
    for (int variable = 0; variable < given.spec.size(); ++variable) {
      if ((*given.spec.lists()[list])[variable] != 0) (*copy().spec.lists()[list])[variable] = 0;
    }
  }
  for (int list = 0; list < count(given.spec.product_lists()); ++list) {
    for (int k = 0; k < count(*given.spec.product_lists()[list]); ++k) {
      without(*copy().spec.product_lists()[list], k);
    }
  }
  return cases;
}

}  // namespace

Trial try_case(const Case& given) {
  Trial trial;
  trial.truth = brute_force(given.spec);
  trial.truth.value *= given.disguise.worth;
  const Model model = build(given.spec, given.disguise);
  try {
    record("by default", given, model, {}, trial);
    int threads = 1 + given.disguise.seed % 2;
    for (const auto& choice : choices_of_techniques()) {
      if (!trial.fault.empty() || trial.time_outs > 0) break;
      threads = 3 - threads;
      const auto adjust = [&](SolveSettings& settings) {
        settings.patience = 0;
        settings.techniques = choice.second;
        settings.threads = threads;
      };
      record(choice.first + (threads == 1 ? ", one thread" : ", two threads"), given, model, adjust, trial);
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
  // After a step that succeeds, those that have just failed are tried last.
  for (int first = 0;;) {
    std::vector<Case> cases = simpler_cases(given);
    if (first >= count(cases)) first = 0;
    std::rotate(cases.begin(), cases.begin() + first, cases.end());
    const auto found = std::ranges::find_if(cases, fails);
    if (found == cases.end()) return given;
    given = *found;
    first = (first + static_cast<int>(found - cases.begin())) % count(cases);
  }
}

}  // namespace biperp::testing
