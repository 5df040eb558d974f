#include "app/api/description.hpp"

#include "app/api/context.hpp"
#include "app/api/option_settings.hpp"
#include "model/validation.hpp"
#include "solve/handlers/follower_handlers.hpp"

namespace biperp {

Description description_of(const Program& program, const Reformulation& reformulation,
                           const TransformedProblem& transformed, const SolveContext& context) {
  Description description{std::vector<Description::Size>(program.levels()), describe_methods(reformulation),
                          "HiGHS"};
  for (const Column& column : program.columns) {
    description.levels[column.level].variables += column.dual_of < 0 ? 1 : 0;
    description.levels[column.level].integers += column.is_integer() ? 1 : 0;
  }
  for (const Row& row : program.rows) ++description.levels[row.level].rows;
  for (const Pair& pair : program.pairs) ++description.levels[pair.level].pairs;
  const LpEngine engine = lp::first_engine(transformed.bare_problem().relaxation, context.engine);
  if (engine == LpEngine::sparse) {
    description.engine = "sparse simplex";
  } else if (engine != LpEngine::highs) {
    description.engine =
        fmt::format("{}, {} kernel", engine == LpEngine::tableau ? "dense tableau" : "revised simplex",
                    context.kernels->name);
  }
  return description;
}

Description describe(const Model& model, const Options& options) {
  SolveContext context = start(options);
  context.stop = Stop();
  warn_about(model.program(), options);
  validate(model.program());
  const Reformulation reformulation = reformulate(model.program(), context, techniques_of(options));
  return description_of(model.program(), reformulation, transform(reformulation, techniques_of(options)),
                        context);
}

}  // namespace biperp
