#include "model/validation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "biperp/error.hpp"
#include "math/lcp/semidefinite.hpp"
#include "model/subproblem.hpp"

namespace biperp {
namespace {

void require_convex(const Program& program, int level) {
  const Objective& objective = program.objectives[level];
  if (objective.products.empty()) return;
  Program alone{program.columns, {}, {}, std::vector<Objective>(level + 1)};
  alone.objectives[level] = objective;
  SubproblemExtractor extractor(alone);
  for (const Part& part : independent_parts(alone, level)) {
    const Subproblem subproblem = extractor(part);
    lcp::Matrix hessian;
    for (const Affine& derivative :
         gradient(subproblem.program.objectives[level], count(subproblem.origin))) {
      if (count(hessian) < subproblem.own_columns) hessian.push_back(subproblem.own(derivative.terms));
    }
    if (!lcp::factor_symmetric_part(hessian)) {
      throw Error(fmt::format("the {}'s objective is nonconvex in {}: an objective to {} must be {}",
                              level_name(level), name_some(program, part.columns),
                              objective.maximize ? "maximize" : "minimize",
                              objective.maximize ? "concave" : "convex"));
    }
  }
}

void require_meaningful_duals(const Program& program) {
  const auto refuse = [](const std::string& reason) {
    throw Error("dual() needs a follower that is an LP or a QP, but " + reason);
  };
  const auto require_primal = [&program](int column) {
    if (program.columns[column].dual_of < 0) return;
    throw Error(fmt::format("only the leader may use {}", program.columns[column].name));
  };
  if (program.levels() > kThirdLevel) refuse("this one has a third level below it");
  for (int pair = 0; pair < count(program.pairs); ++pair) {
    if (program.pairs[pair].level != kLeader) refuse("this one has " + pair_label(program, PairIndex(pair)));
  }
  for (const Column& column : program.columns) {
    if (column.level != kLeader && column.is_integer()) {
      refuse(fmt::format("'{}' is an integer", column.name));
    }
  }
  for (const Row& row : program.rows) {
    if (row.level == kLeader) continue;
    for (const Entry& entry : row.terms) require_primal(entry.index);
    for (const Product& product : row.products) {
      require_primal(product.first);
      require_primal(product.second);
    }
  }
  for (const Entry& entry : program.objectives[kFollower].linear.terms) require_primal(entry.index);
  for (const Product& product : program.objectives[kFollower].products) {
    require_primal(product.first);
    require_primal(product.second);
  }
}

}  // namespace

void validate(const Program& program) {
  for (int level = kFollower; level < program.levels(); ++level) require_convex(program, level);
  if (program.has_duals()) require_meaningful_duals(program);
}

}  // namespace biperp
