#include "search/node/cut_pool.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp::search {
namespace {

/// In scaled units. A cut that is broken by less would hardly move the LP.
constexpr double kLeastEfficacy = 1e-4;

}  // namespace

void CutPool::add(Cut cut) {
  double squares = 0;
  for (const Entry& term : cut.terms) squares += term.value * term.value;
  coefficients_ += count(cut.terms);
  entries_.push_back({std::move(cut), std::sqrt(squares)});
  for (; coefficients_ > kMostCoefficients; entries_.pop_front()) {
    coefficients_ -= count(entries_.front().cut.terms);
  }
}

std::vector<Cut> CutPool::separate(const std::vector<double>& values) {
  SparseVector efficacies;
  for (int index = 0; index < size(); ++index) {
    PooledCut& entry = entries_[index];
    ++entry.age;
    const double efficacy = (entry.cut.lower - dot(entry.cut.terms, values)) / entry.norm;
    if (efficacy > kLeastEfficacy) efficacies.push_back({index, efficacy});
  }
  std::ranges::stable_sort(efficacies, std::greater(), &Entry::value);
  std::vector<Cut> cuts;
  for (int k = 0; k < std::min(count(efficacies), kMostCutsPerCall); ++k) {
    PooledCut& entry = entries_[efficacies[k].index];
    entry.age = 0;
    cuts.push_back(entry.cut);
  }
  const auto is_old = [](const PooledCut& entry) { return entry.age >= kLifetime; };
  for (const PooledCut& entry : entries_) coefficients_ -= is_old(entry) ? count(entry.cut.terms) : 0;
  std::erase_if(entries_, is_old);
  return cuts;
}

}  // namespace biperp::search
