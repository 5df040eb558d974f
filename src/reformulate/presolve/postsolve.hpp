// Postsolve takes a point of the presolved program back to the original one. Its steps are plain data, so
// that a checkpoint can store them (solve/checkpoint/codec.cpp), and need not presolve again to give an
// answer.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "model/program.hpp"

namespace biperp::presolve {

// Each step undoes one reduction on `values`. Where a column's value jumps with the others', it follows
// `guide`: a feasible point of the presolved program nearby, which is mostly the point itself. Both are by
// original column.

/// These columns were replaced by functions, all at once.
struct Substitution {
  std::vector<int> columns;
  std::vector<Affine> definitions;

  void undo(std::vector<double>& values, const std::vector<double>& guide) const;
};

/// The column `kept` came to stand for  kept + factor * gone.
struct ColumnMerge {
  int kept = 0;
  int gone = 0;
  double factor = 1;
  std::array<double, 2> kept_bounds{};
  std::array<double, 2> gone_bounds{};

  void undo(std::vector<double>& values, const std::vector<double>& guide) const;
};

/// The term  rate * column  of a pair's function became its leeway.
struct TariffProjection {
  int column = 0;
  double rate = 1;
  Pair pair;                       ///< Without the tariff.
  std::array<double, 2> bounds{};  ///< Of the pair's variable.

  void undo(std::vector<double>& values, const std::vector<double>& guide) const;
};

using PostsolveStep = std::variant<Substitution, ColumnMerge, TariffProjection>;

struct Postsolve {
  std::vector<PostsolveStep> steps;  ///< In the order of the reductions.
  std::vector<int> origins;          ///< By presolved column: the original one whose number it had.
  std::vector<int> places;           ///< By original column: the presolved one that means the same, or -1.

  /// The original columns' values, from the presolved ones'.
  std::vector<double> restore(const std::vector<double>& values, const std::vector<double>& guide) const;
};

}  // namespace biperp::presolve
