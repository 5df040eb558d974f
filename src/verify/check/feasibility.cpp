#include "verify/check/feasibility.hpp"

#include <fmt/format.h>

#include <array>

namespace biperp {
namespace {

class Inspection {
 public:
  Inspection(const Program& program, const CandidatePoint& point) : program_(program), point_(point) {}

  std::vector<Violation> run() {
    for (int column = 0; column < count(program_.columns); ++column) inspect_column(column);
    std::array<int, kThirdLevel + 1> rows_of_level{};
    for (const Row& row : program_.rows) {
      const int number = ++rows_of_level[row.level];
      if (is_within(row, row.lower, row.upper)) continue;
      report_range(row_label(row, number), point_.value_of(row), row.lower, row.upper);
    }
    for (int pair = 0; pair < count(program_.pairs); ++pair) inspect_pair(pair);
    return std::move(violations_);
  }

 private:
  template <typename Function>
  bool is_within(const Function& terms, double lower, double upper) const {
    return point_.excess(terms, lower) >= 0 && point_.excess(terms, upper) <= 0;
  }

  void report_range(const std::string& place, double value, double lower, double upper) {
    const bool is_low = value < lower;
    const double amount = is_low ? lower - value : value - upper;
    violations_.push_back({place,
                           fmt::format("it is {:.10g}, which is {:.3g} {} {:.10g}", value, amount,
                                       is_low ? "below" : "above", is_low ? lower : upper),
                           amount});
  }

  void inspect_column(int index) {
    const Column& column = program_.columns[index];
    const std::string place = fmt::format("variable '{}'", column.name);
    const SparseVector itself{{index, 1}};
    const double value = point_.values[index];
    if (!is_within(itself, column.lower, column.upper)) {
      report_range(place, value, column.lower, column.upper);
    }
    const double fraction = std::abs(value - std::round(value));
    if (column.is_integer() && fraction > tolerance::kCheck) {
      violations_.push_back(
          {place, fmt::format("it is {:.10g}, which is {:.3g} from an integer", value, fraction), fraction});
    }
    if (column.dual_of >= 0 && point_.excess(itself, 0) != 0) {
      const Row& row = program_.rows[column.dual_of];
      const double bound = program_.objectives[kFollower].sign() * value > 0 ? row.lower : row.upper;
      if (point_.excess(row, bound) == 0) return;
      violations_.push_back(
          {place,
           fmt::format("it is {:.10g}, but {}", value,
                       std::isinf(bound) ? "this row's multiplier has the other sign" : "its row is slack"),
           std::abs(value)});
    }
  }

  void inspect_pair(int index) {
    const Pair& pair = program_.pairs[index];
    const Column& column = program_.columns[pair.column];
    const double function = point_.excess(pair.function.terms, -pair.function.constant);
    const double bound = function > 0 ? column.lower : column.upper;
    const double distance = std::abs(point_.excess(SparseVector{{pair.column, 1}}, bound));
    if (function == 0 || distance == 0) return;
    const std::string needed = std::isinf(bound)
                                   ? fmt::format("it may not be {}", function > 0 ? "positive" : "negative")
                                   : fmt::format("'{}' is {:.10g}, not at its bound {:.10g}", column.name,
                                                 point_.values[pair.column], bound);
    violations_.push_back({pair_label(program_, PairIndex(index)),
                           fmt::format("the function is {:.10g}, but {}", function, needed),
                           std::min(std::abs(function), distance)});
  }

  const Program& program_;
  const CandidatePoint& point_;
  std::vector<Violation> violations_;
};

}  // namespace

std::vector<Violation> infeasibilities(const Program& program, const CandidatePoint& point) {
  return Inspection(program, point).run();
}

}  // namespace biperp
