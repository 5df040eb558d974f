#include "search/handlers/integrality_handler.hpp"

#include <cmath>

#include "search/node/domain.hpp"

namespace biperp::search {
namespace {

class IntegralityHandler final : public ConstraintHandler {
 public:
  explicit IntegralityHandler(const Problem& problem) : steps_(to_sparse(problem.steps)) {}

  std::string name() const override { return "integrality"; }
  std::unique_ptr<ConstraintHandler> clone() const override {
    return std::make_unique<IntegralityHandler>(*this);
  }
  bool is_lazy() const override { return false; }

  EnforcementResult enforce(const Point& point, const Domain& /*node*/, LinearForms& forms) override {
    // A rational ray from an integer point passes through integer points without end, so only its base
    // counts.
    Point alone{point.kind == Point::Kind::far ? Point::Kind::exact : point.kind, {0}, {0}, point.is_precise};
    EnforcementResult result;
    for (const auto& [column, step] : steps_) {
      alone.base[0] = point.base[column];
      if (alone.kind == Point::Kind::limit) alone.direction[0] = point.direction[column];
      const double nearest = step * std::round(point.base[column] / step);
      const int sign = alone.sign(forms, form_of(0), nearest, tolerance::kFeasible);
      if (sign == 0) continue;
      result.kind = EnforcementResult::Kind::violated;
      result.candidates.push_back(
          BranchingCandidate::at(point, column, sides(column, sign > 0 ? nearest : nearest - step, step)));
    }
    return result;
  }

  bool add_sufficient_bounds(const Point& point, std::vector<Literal>& bounds) const override {
    for (const auto& [column, step] : steps_) {
      const double whole = step * std::round(point.base[column] / step);
      bounds.insert(bounds.end(), {at_most(form_of(column), whole), at_least(form_of(column), whole)});
    }
    return true;
  }

  std::optional<std::array<Literal, 2>> fallback_branching(const Domain& node) const override {
    const lp::LinearProgram& bounds = node.lp().problem();
    for (const auto& [column, step] : steps_) {
      const double width = bounds.upper[column] - bounds.lower[column];
      if (std::isinf(width) || width < step) continue;
      return sides(column, step * std::floor((bounds.lower[column] + width / 2) / step), step);
    }
    return std::nullopt;
  }

 private:
  static std::array<Literal, 2> sides(int column, double floor, double step) {
    return {at_most(form_of(column), floor), at_least(form_of(column), floor + step)};
  }

  SparseVector steps_;  ///< Of the integer columns.
};

}  // namespace

std::unique_ptr<ConstraintHandler> make_integrality_handler(const Problem& problem) {
  return std::make_unique<IntegralityHandler>(problem);
}

}  // namespace biperp::search
