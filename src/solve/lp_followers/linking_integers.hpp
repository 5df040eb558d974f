// These are the leader's integers on which some LP followers depend, with the rows that have only them.
#pragma once

#include <optional>
#include <vector>

#include "solve/lp_followers/linear_follower.hpp"

namespace biperp {

/// Everything here is by the follower's parameters.
class LinkingIntegers {
 public:
  struct Box {
    std::vector<double> lower;
    std::vector<double> upper;

    bool is_fixed(int index) const { return lower[index] == upper[index]; }
  };

  /// Nothing unless each parameter is an integer with bounds, or is fixed.
  static std::optional<LinkingIntegers> of(const LinearFollower& follower, const search::Problem& problem);

  /// Within these bounds of the search's columns, narrowed by the rows. Nothing if no choice is left.
  std::optional<Box> box_within(const std::vector<double>& lower, const std::vector<double>& upper) const;

  /// Returns false if no choice is left.
  bool narrow(Box& box) const;

  /// The end of each range that is easier on the leader's rows, or else on the follower's.
  std::vector<double> idle_corner(const Box& box) const;
  bool idles_at_upper(int index) const { return idles_at_upper_[index]; }

  /// At least the logarithm, to base 2, of the number of choices.
  double bits(const Box& box) const;

 private:
  /// terms <= limit
  struct Inequality {
    SparseVector terms;
    double limit;
  };

  bool narrow(const Inequality& row, Box& box) const;
  double bits_saved_by(const Inequality& row, const Box& box) const;

  std::vector<int> columns_;
  std::vector<double> steps_;
  std::vector<bool> idles_at_upper_;
  std::vector<Inequality> rows_;
};

}  // namespace biperp
