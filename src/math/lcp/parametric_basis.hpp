// This is the linear algebra under parametric pivoting. The choice of pivots is in pivoter.hpp.
#pragma once

#include <array>
#include <cmath>
#include <exception>
#include <span>
#include <vector>

#include "math/lcp/basis_certificate.hpp"
#include "math/lcp/lcp.hpp"
#include "math/lcp/parametric_lcp.hpp"
#include "math/lp/core_inverse.hpp"
#include "math/util/stop.hpp"

namespace biperp::lcp {

/// A basis of a ParametricLcp, with every variable's value as a function of the parameters.
/// Variable i is y_i, and variable size() + i is row i with its offset. Throws Breakdown and Stopped.
class ParametricBasis {
 public:
  /// The problem must outlive it.
  ParametricBasis(const ParametricLcp& problem, const lp::Kernels& kernels, const Stop& stop,
                  const Pattern& pattern);
  ParametricBasis(const ParametricBasis&) = delete;

  int size() const { return problem_.size(); }
  const ParametricValue& value(int variable) const { return values_[variable]; }
  bool is_basic(int variable) const { return positions_[variable] >= 0; }

  /// How each basic variable, by position, moves with a nonbasic one. Good until the next call.
  const lp::AlignedVector& column(int variable);
  int position(int variable) const { return positions_[variable]; }
  int basic(int position) const { return basic_[position]; }

  /// The basic variable stops at `target`, and the other takes its place.
  void exchange(int leaving, double target, int entering);

  /// Moves a nonbasic variable.
  void move(int variable, double target);

  /// Goes to the basis of a pattern, which differs from the present one at most in these pairs.
  void adopt(const Pattern& pattern, std::span<const int> pairs);

  /// A quick test of the values against a sum of the original rows. If they have drifted, they are computed
  /// afresh.
  void keep_accurate(const Pattern& pattern, const ParametricValue& place);

  /// Refines the values until they pass a test of BasisCertificate. Bounds near the place may then rest on
  /// them.
  void certify(const Pattern& pattern, const ParametricValue& place);
  /// How far a certified value may be taken to lie from the true one, at a place or nearer to the origin.
  double margin(int variable, const ParametricValue& place) const {
    return variable < 2 * size() ? certificate_.margin(variable, place)
                                 : certificate_.row_margin(variable - size(), positions_, place);
  }
  /// By variable: how the others move with a nonbasic one, as BasisCertificate confirms it.
  SparseVector certified_column(int variable);

 private:
  struct Checksum {
    double error;
    double terms;
  };

  Checksum checksum_at(const ParametricValue& place) const;
  void rebuild(const Pattern& pattern);
  void take_step(int variable, const ParametricValue& step);
  bool is_accurate(const ParametricValue& place) const;
  bool refine(int coefficient);

  const ParametricLcp& problem_;
  const lp::Kernels& kernels_;
  const Stop& stop_;
  lp::BlockMatrix matrix_;
  lp::CoreInverse inverse_;
  BasisCertificate certificate_;
  std::vector<int> basic_;
  std::vector<int> positions_;
  std::vector<ParametricValue> values_;

  lp::AlignedVector column_;
  int known_column_ = -1;
  int exchanges_ = 0;  ///< Since the rebuild.

  /// One random sum of all the equations: these weights of the variables, plus this, give zero.
  std::vector<double> checksum_;
  ParametricValue checksum_offset_{};
};

}  // namespace biperp::lcp
