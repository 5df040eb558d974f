#include "search/node/witness.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {
namespace {

/// The rise that is tried first: just within the 1e-4 that users are told.
constexpr double kWantedRise = 9e-5;

/// The tries span about four orders of magnitude on either side.
constexpr double kFactor = 3;
constexpr int kTries = 16;

}  // namespace

Point find_witness(const Point& limit, std::array<double, 2> rise, Domain& domain,
                   const std::function<bool(Point&)>& make_feasible) {
  const auto is_in_node = [&domain](const Point& point) { return domain.missed_by(point).empty(); };
  double t = std::min(0.5, kWantedRise / std::max(rise[0], kWantedRise));
  while (rise[1] > 0 && t * (rise[0] + t * rise[1]) > kWantedRise) t /= kFactor;
  while (t < 1 && !is_in_node(limit.at(t))) t = std::min(1.0, kFactor * t);
  for (int tries = 0; tries < kTries; ++tries) {
    // Alternately nearer and further.
    const int power = tries % 2 == 0 ? tries / 2 : -(tries + 1) / 2;
    Point witness = limit.at(std::min(1.0, t * std::pow(kFactor, power)));
    if (is_in_node(witness) && make_feasible(witness)) return witness;
  }
  return {};
}

}  // namespace biperp::search
