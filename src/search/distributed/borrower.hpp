#pragma once

#include "search/heuristics/scout.hpp"
#include "search/tree/parcel.hpp"

namespace biperp::search {

/// Searches the nodes that a Lender sends. From one parcel to the next it keeps what it has learnt: the
/// root's basis, the branching records and the clauses.
class Borrower {
 public:
  /// The problem and the context must outlive it.
  Borrower(const Problem& problem, const Techniques& techniques, const lp::Context& context);

  /// Returns what is left after the first dive that ends past that time. Throws Stopped, and is then of no
  /// further use.
  Parcel search(const Parcel& parcel, double seconds);

 private:
  const Problem& problem_;
  Settings settings_;
  Forms forms_;
  Standing standing_;
  Diver diver_;
  Scout scout_;
  bool is_new_ = true;
};

}  // namespace biperp::search
