#include "reformulate/presolve/presolve.hpp"

#include <utility>

#include "math/util/stop.hpp"
#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// Later rounds find little, and each costs a pass.
constexpr int kMostRounds = 4;

void reduce(PresolveContext& context) {
  bool has_changed = true;
  for (int round = 0; round < kMostRounds && has_changed; ++round) {
    has_changed = false;
    for (const auto reduction : kReductions) {
      Stop::poll();
      has_changed |= reduction(context);
    }
  }
}

void renumber(Program& program, const std::vector<int>& places) {
  const auto move = [&places](SparseVector& terms) {
    for (Entry& term : terms) term.index = places[term.index];
  };
  for (Row& row : program.rows) move(row.terms);
  for (Pair& pair : program.pairs) {
    pair.column = places[pair.column];
    move(pair.function.terms);
  }
  for (Objective& objective : program.objectives) {
    move(objective.linear.terms);
    for (Product& product : objective.products) {
      product = {places[product.first], places[product.second], product.value};
    }
  }
}

}  // namespace

PresolvedProgram::PresolvedProgram(Program program, const Techniques& techniques,
                                   const std::vector<bool>& may_project) {
  PresolveContext context(std::move(program));
  if (techniques.has(Technique::presolve) && context.program.levels() == 1) reduce(context);
  if (techniques.has(Technique::projection)) project_tariffs(context, may_project);

  program_ = std::move(context.program);
  postsolve_steps_ = std::move(context.postsolve_steps);
  std::vector<Column> columns = std::exchange(program_.columns, {});
  for (int column = 0; column < count(columns); ++column) {
    places_.push_back(context.is_removed[column] ? -1 : program_.add(std::move(columns[column])));
    if (!context.is_removed[column]) origins_.push_back(column);
  }
  renumber(program_, places_);
  for (int column = 0; column < count(places_); ++column) {
    if (context.is_reused[column]) places_[column] = -1;
  }
}

std::vector<double> PresolvedProgram::restore(const std::vector<double>& values,
                                              const std::vector<double>& guide) const {
  const auto spread = [this](const std::vector<double>& compact) {
    std::vector<double> all(places_.size());
    for (int place = 0; place < count(origins_); ++place) all[origins_[place]] = compact[place];
    return all;
  };
  std::vector<double> restored = spread(values);
  const std::vector<double> near = spread(guide);
  for (int step = count(postsolve_steps_) - 1; step >= 0; --step) postsolve_steps_[step](restored, near);
  return restored;
}

}  // namespace biperp::presolve
