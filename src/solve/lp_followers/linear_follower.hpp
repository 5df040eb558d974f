// A LinearFollower is the LP that some blocks' KKT pairs stand for, in the search's units:
//
//     min (c + Px)'y   subject to   l <= y <= u,   b <= Dy + Cx <= d.
//
// The parameters x are whatever else the pairs mention. Each finite bound of the LP is one of the search's
// pairs, so a solution of this small LP tells which side of each pair must hold.
#pragma once

#include <optional>
#include <vector>

#include "solve/plugins.hpp"

namespace biperp {

struct LinearFollower {
  struct Parameter {
    int column;         ///< In the search. It is -1 for a tariff that presolve turned into a pair's leeway.
    PairIndex pair{};   ///< That pair.
    int variable = -1;  ///< In the LP, where it is a fixed column, if it is in the rows.
    SparseVector costs{};  ///< Its column of P.
  };

  /// One finite bound of a variable, other than an equation's. Either it is tight, or its multiplier is zero.
  struct Side {
    int variable;
    double sign;  ///< 1 for a lower bound, and -1 for an upper one.
    search::Literal is_tight;
    search::Literal has_no_multiplier;
  };

  /// The column p = b v of a switch in the rows. One of the two variables is held at zero, as b decides.
  struct Switch {
    int parameter;  ///< Which one b is.
    double on;
    int product;     ///< p
    int difference;  ///< p - on * v
  };

  /// Its first columns are y, with the costs c.
  lp::LinearProgram program;
  std::vector<Parameter> parameters;
  std::vector<Side> sides;
  std::vector<Switch> switches;

  /// These are in the search: the column of each y, and the multipliers with their switches.
  std::vector<int> columns;
  std::vector<int> dual_columns;

  /// By row, but for those of switches: the search's column whose multiple is the row's multiplier here.
  SparseVector multipliers;

  bool has_parameters_in_costs() const;
  bool has_parameters_in_rows() const;
  bool has_leeway() const;
};

/// Reads the blocks of one problem, each in time proportional to its own size.
class LinearFollowerReader {
 public:
  explicit LinearFollowerReader(const PluginContext& plugin_context);

  /// The blocks that are LPs.
  const std::vector<const FollowerBlock*>& blocks() const { return blocks_; }

  /// Whether there are any, and no block is of another kind.
  bool has_only_lps() const { return !blocks_.empty() && blocks_.size() == transformed_.blocks.size(); }

  /// Some of those, side by side as one LP.
  LinearFollower read(const std::vector<const FollowerBlock*>& blocks) const;

 private:
  const TransformedProblem& transformed_;
  std::vector<const search::Switch*> switch_of_;  ///< By column.
  std::vector<const FollowerBlock*> blocks_;
};

/// Appends the literals that give each switch its value, where its binary is fixed within these bounds.
void add_switch_literals(const search::Problem& problem, const std::vector<double>& lower,
                         const std::vector<double>& upper, std::vector<search::Literal>& literals);

}  // namespace biperp
