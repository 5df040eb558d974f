#include "reformulate/presolve/postsolve.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::presolve {

void Substitution::undo(std::vector<double>& values, const std::vector<double>& /*guide*/) const {
  const std::vector<double> reduced = values;
  for (int k = 0; k < count(columns); ++k) values[columns[k]] = evaluate(definitions[k], reduced);
}

// `gone` stays as near zero as the bounds allow.
void ColumnMerge::undo(std::vector<double>& values, const std::vector<double>& /*guide*/) const {
  const double sum = values[kept];
  const double idle = std::clamp(0.0, gone_bounds[0], gone_bounds[1]);
  const double wanted = sum - factor * idle;
  values[kept] = std::clamp(wanted, kept_bounds[0], kept_bounds[1]);
  values[gone] = values[kept] == wanted
                     ? idle
                     : std::clamp((sum - values[kept]) / factor, gone_bounds[0], gone_bounds[1]);
}

// Any tariff that meets the pair would do. A variable at a bound gets one that holds it there firmly, if any
// does, so that the follower has no tie to break.
void TariffProjection::undo(std::vector<double>& values, const std::vector<double>& guide) const {
  const double firm =
      std::max({std::abs(pair.function.constant), largest_term(pair.function.terms, guide), std::abs(rate)});
  double wanted = -evaluate(pair.function, values);
  if (guide[pair.column] <= bounds[0]) wanted += firm;
  if (guide[pair.column] >= bounds[1]) wanted -= firm;
  values[column] = std::clamp(wanted, pair.least_added, pair.most_added) / rate + 0.0;
}

std::vector<double> Postsolve::restore(const std::vector<double>& values,
                                       const std::vector<double>& guide) const {
  const auto spread = [this](const std::vector<double>& compact) {
    std::vector<double> all(places.size());
    for (int place = 0; place < count(origins); ++place) all[origins[place]] = compact[place];
    return all;
  };
  std::vector<double> restored = spread(values);
  const std::vector<double> near = spread(guide);
  for (int index = count(steps) - 1; index >= 0; --index) {
    std::visit([&](const auto& step) { step.undo(restored, near); }, steps[index]);
  }
  return restored;
}

}  // namespace biperp::presolve
