#include "solve/separators/quadratic_cut.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/node/domain.hpp"

namespace biperp::search {
namespace {

/// A steeper cut would cost the LP more digits than it is worth.
constexpr double kSteepest = 1e4;

/// A point that breaks the row by less than this share of the squares is left to branching.
constexpr double kLeastExcess = 1e-4;

/// A term gets a cut if it falls short by this share of the average.
constexpr double kShareOfShortfall = 0.1;

struct ScoredCut {
  Cut cut;
  double shortfall = 0;
};

/// column >= the affine function.
Cut cut_above(int column, SparseVector slopes, double constant) {
  SparseVector terms = scaled(std::move(slopes), -1);
  terms.push_back({column, 1});
  return make_cut(std::move(terms), constant, std::abs(constant));
}

// s² >= 2as - a² for any a.
ScoredCut tangent(const QuadraticRow::Squares& squares, const std::vector<double>& values) {
  std::vector<double> slopes;
  SparseVector terms;
  double constant = 0;
  double height = 0;
  for (const SparseVector& factor : squares.factors) {
    const double level = dot(factor, values);
    const double at = std::clamp(level, -kSteepest, kSteepest);
    constant -= at * at;
    height += at * (2 * level - at);
    if (count(squares.factors) == 1) {
      append(terms, factor, 2 * at);
    } else {
      slopes.resize(squares.column);
      for (const auto& [column, value] : factor) slopes[column] += 2 * at * value;
    }
  }
  if (!slopes.empty()) terms = to_sparse(slopes);
  ScoredCut result{cut_above(squares.column, std::move(terms), constant), height - values[squares.column]};
  result.cut.is_global = true;
  return result;
}

// (u - a)(v - b) >= 0 if a and b are both lower bounds, or both upper bounds.
ScoredCut envelope(const QuadraticRow::Bilinear& product, const lp::LinearProgram& node,
                   const std::vector<double>& values) {
  const auto& [column, u, v] = product;
  ScoredCut best{{}, -kInfinity};
  for (const std::vector<double>* bounds : {&node.lower, &node.upper}) {
    const double a = (*bounds)[u];
    const double b = (*bounds)[v];
    const double shortfall = b * values[u] + a * values[v] - a * b - values[column];
    if (std::max(std::abs(a), std::abs(b)) <= kSteepest && shortfall > best.shortfall) {
      best = {cut_above(column, {{u, b}, {v, a}}, -a * b), shortfall};
    }
  }
  return best;
}

class QuadraticSeparator final : public Separator {
 public:
  explicit QuadraticSeparator(QuadraticRow row) : row_(std::move(row)) {}

  std::string name() const override { return "quadratic"; }

  void separate(const Point& point, const Domain& domain, std::vector<Cut>& cuts) const override {
    const lp::LinearProgram& node = domain.lp().problem();
    if (point.kind == Point::Kind::exact) return separate_at(point.base, node, cuts);
    for (double t = 1; t <= kSteepest && cuts.empty(); t *= 10) separate_at(point.at(t).base, node, cuts);
  }

 private:
  void separate_at(const std::vector<double>& values, const lp::LinearProgram& node,
                   std::vector<Cut>& cuts) const {
    std::vector<ScoredCut> candidates;
    double size = 1;
    for (const QuadraticRow::Squares& squares : row_.squares) {
      candidates.push_back(tangent(squares, values));
      size += values[squares.column];
    }
    for (const QuadraticRow::Bilinear& product : row_.products) {
      candidates.push_back(envelope(product, node, values));
    }

    double excess = values[row_.variable] - node.upper[row_.variable];
    for (const ScoredCut& candidate : candidates) excess += candidate.shortfall;
    if (!(excess > kLeastExcess * size)) return;
    for (ScoredCut& candidate : candidates) {
      if (candidate.shortfall > kShareOfShortfall * excess / count(candidates)) {
        cuts.push_back(std::move(candidate.cut));
      }
    }
  }

  QuadraticRow row_;
};

}  // namespace

double QuadraticRow::Squares::value(const std::vector<double>& values) const {
  double sum = 0;
  for (const SparseVector& factor : factors) sum += std::pow(dot(factor, values), 2);
  return sum;
}

std::unique_ptr<Separator> make_quadratic_separator(QuadraticRow row) {
  return std::make_unique<QuadraticSeparator>(std::move(row));
}

}  // namespace biperp::search
