// A search outside its own process: on loan to workers, or kept in a checkpoint.
#pragma once

#include <functional>
#include <memory>

#include "search/distributed/lender.hpp"
#include "solve/stage.hpp"

namespace biperp {

/// All that another process needs to build a search's Problem. It prepares nothing itself, so it cannot come
/// to a different one on a different processor.
struct Assignment {
  Stage stage;
  Techniques techniques;

  /// It refers to this Assignment.
  std::unique_ptr<search::Problem> problem(const lp::Context& context) const {
    return stage.problem(techniques, context);
  }
};

/// A whole search at one moment.
struct Snapshot {
  Assignment assignment;
  search::Parcel parcel;
};

/// Each part may be empty.
struct Custody {
  /// Gets a search that has gone on for `seconds_alone`, and lends its nodes for as long as it likes.
  std::function<void(const Assignment&, search::Lender&, const Stop&)> lend;
  double seconds_alone = 1;

  /// Is offered a snapshot between dives, and a last one however the search ends.
  std::function<void(const std::function<Snapshot()>& take, bool is_last)> keep;

  /// Where to go on from. Its open nodes are moved out.
  std::shared_ptr<Snapshot> resumed;
};

}  // namespace biperp
