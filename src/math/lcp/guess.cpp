#include "math/lcp/guess.hpp"

#include "math/lcp/lemke.hpp"
#include "math/lcp/local_pivoter.hpp"
#include "math/lcp/pivoter.hpp"

namespace biperp::lcp {

std::optional<Pattern> guess_pattern(const Lcp& problem, const SolveContext& context) {
  ParametricLcp moving{{}, {}, problem.lower, problem.upper};
  for (const auto& [terms, constant] : problem.functions) {
    compress(moving.rows.emplace_back(terms));
    moving.offsets.push_back({constant});
  }
  try {
    if (suits_local_pivots(moving)) return LocalPivoter(moving, 0).pattern();
  } catch (const Breakdown&) {
    // It is no P-matrix, or its clusters are large.
  }
  try {
    Pivoter pivoter(std::move(moving), *context.kernels, context.stop);
    if (pivoter.solve({1})) return pivoter.pattern();
  } catch (const Breakdown&) {
    // The matrix is not monotone, or is nearly singular.
  }
  return lemke(problem, context);
}

}  // namespace biperp::lcp
