#include "verify/check/candidate.hpp"

#include "reformulate/scaling/scaling.hpp"

namespace biperp {

CandidatePoint CandidatePoint::of(const Program& program, const std::vector<double>& values) {
  CandidatePoint point{values, natural_units(program).columns};
  for (int column = 0; column < count(values); ++column) {
    point.magnitudes[column] = std::max(std::abs(values[column]), std::min(1.0, point.magnitudes[column]));
  }
  return point;
}

double CandidatePoint::value_of(const Row& row) const {
  double sum = dot(row.terms, values);
  for (const auto& [first, second, value] : row.products) sum += value * values[first] * values[second];
  return sum;
}

double CandidatePoint::excess(const Row& row, double bound, double tolerance) const {
  double largest = size(row.terms, bound);
  for (const auto& [first, second, value] : row.products) {
    const double least = std::min(1.0, magnitudes[first]) * std::min(1.0, magnitudes[second]);
    largest = std::max(largest, std::abs(value) * std::max(least, std::abs(values[first] * values[second])));
  }
  const double difference = value_of(row) - bound;
  return std::abs(difference) <= tolerance * largest ? 0 : difference;
}

}  // namespace biperp
