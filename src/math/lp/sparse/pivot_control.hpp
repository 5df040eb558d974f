// The sparse engine's dual and primal methods share this count of pivots, and these perturbations.
#pragma once

#include <cstdint>
#include <random>

#include "math/util/stop.hpp"

namespace biperp::lp {

class PivotControl {
 public:
  /// Pivots without progress before the costs (dual) or the bounds (primal) are perturbed.
  static constexpr int kStall = 50;

  explicit PivotControl(const Stop& stop) : stop_(stop) {}

  void start_solve(int variables, int allowed_pivots) {
    constexpr int kHopelessPivotsPerVariable = 20;
    last_useful_pivot_ = pivots_ + std::int64_t{kHopelessPivotsPerVariable} * (variables + 50);
    last_allowed_pivot_ = pivots_ + allowed_pivots;
  }

  /// Returns false if there have been too many. Throws Stopped.
  bool count_pivot() {
    constexpr int kPivotsBetweenClockReadings = 32;
    if (++pivots_ % kPivotsBetweenClockReadings == 0) stop_.throw_if_due();
    return pivots_ <= last_useful_pivot_;
  }

  std::int64_t pivots() const { return pivots_; }
  bool is_at_limit() const { return pivots_ >= last_allowed_pivot_; }

  double perturbation() { return 1e-6 * std::uniform_real_distribution(1.0, 2.0)(random_); }

 private:
  const Stop& stop_;
  std::minstd_rand random_;
  std::int64_t pivots_ = 0;
  std::int64_t last_allowed_pivot_ = 0;
  std::int64_t last_useful_pivot_ = 0;
};

}  // namespace biperp::lp
