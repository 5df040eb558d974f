#include "search/node/point_recorder.hpp"

#include <optional>
#include <utility>

#include "search/products/envelopes.hpp"

namespace biperp::search {

void PointRecorder::record(const Point& point) {
  if (point.kind == Point::Kind::far) {
    incumbent_.best = Point(point);
    return;
  }
  const double value = problem_.objective(point.base);
  if (value >= incumbent_.value) return;
  incumbent_.best = {Point::Kind::exact, point.base, {}};
  incumbent_.value = value;
  incumbent_.found_by = finder_;
}

void PointRecorder::record_limit(const Point& limit, Point witness) {
  incumbent_.limit_point = limit.at(0);
  incumbent_.witness = std::move(witness);
  incumbent_.limit = problem_.objective(limit.base);
  if (!incumbent_.witness.base.empty()) record(incumbent_.witness);
}

void PointRecorder::try_repair(Point point, SparseVector repair) {
  for (int rounds = handlers_.lazy_count(); rounds > 0 && !repair.empty(); --rounds) {
    for (const auto& [column, value] : repair) point.base[column] = value;
    complete_products(problem_, point.base);
    if (!lp::confirm_point(problem_.relaxation, point.base)) return;
    if (problem_.objective(point.base) >= incumbent_.cutoff()) return;
    point.is_precise = false;
    EnforcementResult enforcement = handlers_.enforce(point);
    if (enforcement.kind == EnforcementResult::Kind::feasible && confirms_points_) {
      const std::optional<Point> confirmed = handlers_.confirm(point);
      if (!confirmed || !meets_products(problem_, confirmed->base)) return;
      point = *confirmed;
      enforcement = handlers_.enforce(point);
    }
    if (enforcement.kind == EnforcementResult::Kind::feasible) return record(point);
    repair = std::move(enforcement.repair);
  }
}

}  // namespace biperp::search
