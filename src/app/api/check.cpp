#include "biperp/check.hpp"

#include <cmath>

#include "app/api/context.hpp"
#include "model/validation.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "verify/check/check_point.hpp"

namespace biperp {

CheckResult check(const Model& model, const std::vector<double>& values, const Options& options) {
  const Program& program = model.program();
  const SolveContext context = start(options);
  if (values.size() != program.columns.size()) {
    throw Error(fmt::format("the point has {} values, but the model has {} variables", values.size(),
                            program.columns.size()));
  }
  for (int column = 0; column < count(values); ++column) {
    if (!std::isfinite(values[column])) {
      throw Error(
          fmt::format("'{}' is {}, and must be finite", program.columns[column].name, values[column]));
    }
  }
  warn_about(program, options);
  CheckResult result;
  context.stop.completes([&] {
    const Stop::Scope scope(context.stop);
    validate(program);
    // Refuses the kinds of model for which the check would not be right.
    reformulate(program, context);
    result = check_point(program, values, context);
  });
  return result;
}

}  // namespace biperp
