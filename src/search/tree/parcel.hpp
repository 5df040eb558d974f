#pragma once

#include <string>
#include <vector>

#include "search/tree/diver.hpp"
#include "search/tree/node_list.hpp"
#include "search/tree/packing.hpp"

namespace biperp::search {

/// A search, or a part of one, on its way to another process that has the same Problem.
struct Parcel {
  Standing standing;
  NodeList open;

  /// Those beyond the relaxation that the literals speak of, by the parcel's own numbers.
  std::vector<SparseVector> forms;

  /// Of the work that was done on it, as in Diver::Report.
  double closed_bound = kInfinity;
  double unsure_bound = kInfinity;
  std::int64_t nodes = 0;
};

Parcel wrap(const Diver::Report& report, Standing standing, const Problem& problem, const Forms& forms);

/// Adds the forms that are new here.
Diver::Report unwrap(const Parcel& parcel, const Problem& problem, Forms& forms);

}  // namespace biperp::search
