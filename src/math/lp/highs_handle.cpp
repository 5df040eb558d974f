#include "math/lp/highs_handle.hpp"

#include <vector>

#include "math/util/tolerances.hpp"

namespace biperp::lp {
namespace {

void interrupt_when_due(int /*type*/, const char* /*message*/, const HighsCallbackDataOut* /*out*/,
                        HighsCallbackDataIn* in, void* stop) {
  in->user_interrupt = static_cast<const Stop*>(stop)->due() ? 1 : 0;
}

}  // namespace

HighsHandle make_highs(const LinearProgram& problem, const Stop& stop) {
  HighsHandle handle(Highs_create(), Highs_destroy);
  void* highs = handle.get();
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  Highs_setIntOptionValue(highs, "threads", 1);
  Highs_setDoubleOptionValue(highs, "primal_feasibility_tolerance", tolerance::kFeasible);
  Highs_setDoubleOptionValue(highs, "dual_feasibility_tolerance", tolerance::kOptimal);
  // By default HiGHS drops entries below 1e-9 and reads 1e20 as infinite. These are its loosest settings.
  Highs_setDoubleOptionValue(highs, "small_matrix_value", 1e-12);
  Highs_setDoubleOptionValue(highs, "large_matrix_value", kInfinity);
  Highs_setDoubleOptionValue(highs, "infinite_bound", kInfinity);
  Highs_setDoubleOptionValue(highs, "infinite_cost", kInfinity);
  Highs_setCallback(highs, interrupt_when_due, const_cast<Stop*>(&stop));
  Highs_startCallback(highs, kHighsCallbackSimplexInterrupt);
  Highs_startCallback(highs, kHighsCallbackMipInterrupt);

  Highs_addCols(highs, problem.column_count(), problem.cost.data(), problem.lower.data(),
                problem.upper.data(), 0, nullptr, nullptr, nullptr);
  add_missing_rows(highs, problem);
  return handle;
}

int run_highs(void* highs, const Stop& stop) {
  bool has_failed = Highs_run(highs) == kHighsStatusError;
  if (has_failed && !stop.due()) {
    // A thread has one pool. If its owner has run HiGHS with another count, only 0 is allowed to share it.
    Highs_setIntOptionValue(highs, "threads", 0);
    has_failed = Highs_run(highs) == kHighsStatusError;
    Highs_setIntOptionValue(highs, "threads", 1);
  }
  stop.throw_if_due();
  return has_failed ? kHighsModelStatusNotset : Highs_getModelStatus(highs);
}

void add_missing_rows(void* highs, const LinearProgram& problem) {
  const int first = Highs_getNumRow(highs);
  if (first == problem.row_count()) return;
  std::vector<int> starts;
  std::vector<int> indices;
  std::vector<double> values;
  for (int row = first; row < problem.row_count(); ++row) {
    starts.push_back(count(indices));
    for (const auto& [index, value] : problem.rows[row]) {
      indices.push_back(index);
      values.push_back(value);
    }
  }
  const int variable = problem.column_count() + first;
  Highs_addRows(highs, count(starts), &problem.lower[variable], &problem.upper[variable], count(indices),
                starts.data(), indices.data(), values.data());
}

}  // namespace biperp::lp
