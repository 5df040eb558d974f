#include "studies/families.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "studies/enumeration.hpp"
#include "studies/grid.hpp"
#include "studies/rewriting.hpp"

namespace biperp::studies {
namespace {

/// A leader above a grid, under construction.
class Regulator {
 public:
  explicit Regulator(Data& data) : data_(data) {}

  Regulator& on_network() {
    design.buses = data_.between(3, std::clamp(data_.size / 5, 3, 9));
    return *this;
  }

  Regulator& on_any_grid() { return data_.one_in(2) ? on_network() : *this; }

  Regulator& with_tax(bool is_continuous) {
    const Variable tax = is_continuous ? model.add_variable(Level::leader, "tax", 0, data_.one_of({50, 200}))
                                       : model.add_integer(Level::leader, "tax", 0, data_.between(1, 4));
    design.tax = is_continuous ? tax : data_.one_of({0.01, 10, 25}) * tax;
    spending_ += data_.one_of({0, 10, 1000}) * tax;
    return *this;
  }

  Regulator& with_investment(bool is_continuous) {
    const int sites = data_.between(1, is_continuous ? 2 : 3);
    Expression capital;
    for (int site = 0; site < sites; ++site) {
      const std::string name = "build" + std::to_string(site);
      const Variable units = is_continuous ? model.add_variable(Level::leader, name, 0, 3)
                                           : model.add_integer(Level::leader, name, 0, 4 - sites);
      design.added_capacity.push_back(data_.one_of({100, 250, 1600}) * units);
      capital += data_.one_of({28500.057, 48e6, 275e6}) * units;
    }
    if (!is_continuous && data_.one_in(2)) model.add_row(Level::leader, capital <= data_.one_of({1e7, 3e8}));
    spending_ += data_.one_of({0, 1, 1}) * capital;
    return *this;
  }

  Regulator& with_outages() {
    Expression total;
    for (int line = data_.between(1, 3); line > 0; --line) {
      design.line_outages.push_back(model.add_integer(Level::leader, "out" + std::to_string(line), 0, 1));
      total += design.line_outages.back();
    }
    model.add_row(Level::leader, total <= data_.between(1, 2));
    return *this;
  }

  /// Adds the grid, and gives the leader one of the usual objectives, and perhaps a cap on emissions.
  Program regulate() {
    totals = add_grid(design, data_, model);
    const std::array objectives{totals.cost + 40 * totals.emissions, totals.preference,
                                data_.penalty * totals.shed + totals.preference, -totals.cost,
                                totals.emissions};
    model.minimize(Level::leader, spending_ + objectives[data_.between(0, count(objectives) - 1)]);
    if (data_.one_in(5)) {
      model.add_row(Level::leader, totals.emissions <= data_.amount(0, 0.6 * totals.demand) + 0.0005);
    }
    return model.program();
  }

  /// The same for a leader that minds what consumers pay.
  Program regulate_prices() {
    totals = add_grid(design, data_, model);
    Expression bill = spending_ + data_.one_of({0, 1000}) * totals.preference;
    for (const std::string& balance : totals.balances) bill += data_.one_of({500, 5e5}) * model.dual(balance);
    model.minimize(Level::leader, bill);
    return model.program();
  }

  Model model;
  GridDesign design;
  GridTotals totals;

 private:
  Data& data_;
  Expression spending_;
};

Study enumerated(const Program& program) { return {program, enumerate_choices(program)}; }

Study dispatch_study(Data& data) {
  return enumerated(Regulator(data).on_any_grid().with_tax(!data.one_in(3)).regulate());
}

Study network_study(Data& data) { return enumerated(Regulator(data).on_network().with_outages().regulate()); }

Study investment_study(Data& data) {
  Regulator regulator(data);
  regulator.design.may_be_short = data.one_in(3);
  return enumerated(regulator.on_any_grid().with_investment(false).regulate());
}

Study quadratic_study(Data& data) {
  Regulator regulator(data);
  regulator.design.is_quadratic = true;
  regulator.on_any_grid();
  return enumerated(
      (data.one_in(2) ? regulator.with_tax(false) : regulator.with_investment(false)).regulate());
}

// With one bus, a little less demand can always be met, so the prices have a least value.
Study price_study(Data& data) {
  Regulator regulator(data);
  return enumerated(
      (data.one_in(2) ? regulator.with_tax(false) : regulator.with_investment(false)).regulate_prices());
}

Study commitment_study(Data& data) {
  Regulator regulator(data);
  regulator.design.committed_plants = data.between(1, 3);
  return enumerated(regulator.on_any_grid().with_investment(false).regulate());
}

// The dispatch is written as an equilibrium, among whose ties an operator picks the least emissions.
Study market_study(Data& data) {
  Regulator regulator(data);
  regulator.on_any_grid();
  if (!data.one_in(4)) data.one_in(2) ? regulator.with_tax(false) : regulator.with_investment(false);
  const Program program = regulator.regulate();
  regulator.model.minimize(Level::leader, regulator.totals.emissions);
  const SparseVector emissions = regulator.model.program().objectives[kLeader].linear.terms;
  return {as_equilibrium(program, emissions), enumerate_choices(program, emissions)};
}

// The leader's variables are continuous. It pays for any distance from the bounds that one response is at.
Study planted_study(Data& data) {
  Regulator regulator(data);
  regulator.design.is_quadratic = data.one_in(3);
  regulator.on_any_grid().with_investment(true);
  if (data.one_in(2)) regulator.with_tax(true);
  add_grid(regulator.design, data, regulator.model);
  Program program = regulator.model.program();
  std::vector<double> values;
  for (const Column& column : program.columns) {
    values.push_back(column.level == kLeader ? data.amount(column.lower, column.upper) : 0);
  }
  values = exact_response(program, values);
  constexpr double kOptimum = 1e5;
  constexpr double kLooseBound = 99999;
  Affine& distance = program.objectives[kLeader].linear = {{}, kOptimum};
  for (int index = 0; index < count(values); ++index) {
    const Column& column = program.columns[index];
    const bool is_at_bound = values[index] == column.lower || values[index] == column.upper;
    if (!is_at_bound || std::abs(values[index]) >= kLooseBound) continue;
    const double weight = (values[index] == column.lower ? 1 : -1) * data.one_of({1, 30, 1000});
    distance.terms.push_back({index, weight});
    distance.constant -= weight * values[index];
  }
  return {program, {Status::optimal, kOptimum}};
}

// Two regions that share nothing.
Study regions_study(Data& data) {
  const Study first = dispatch_study(data);
  const Study second = data.one_in(2) ? investment_study(data) : storage_study(data);
  const bool has_optimum = first.truth.status == Status::optimal && second.truth.status == Status::optimal;
  return {side_by_side(first.program, second.program),
          has_optimum ? testing::Truth{Status::optimal, first.truth.value + second.truth.value}
                      : testing::Truth{Status::infeasible}};
}

struct Family {
  const char* name;
  Study (*make)(Data&);
};

constexpr auto kFamilies = std::to_array<Family>({
    {"dispatch", dispatch_study},
    {"network", network_study},
    {"investment", investment_study},
    {"quadratic", quadratic_study},
    {"prices", price_study},
    {"market", market_study},
    {"planted", planted_study},
    {"storage", storage_study},
    {"tolls", toll_study},
    {"regions", regions_study},
    {"commitment", commitment_study},
    {"knapsack", knapsack_study},
    {"transport", transport_study},
});

}  // namespace

std::string family_of(int seed) { return kFamilies[seed % kFamilies.size()].name; }

Study make_study(int seed) {
  Data data(seed);
  Study study = kFamilies[seed % kFamilies.size()].make(data);
  study.family = family_of(seed);
  return study;
}

}  // namespace biperp::studies
