// The PointRecorder gives one thread's feasible points and limits to its incumbent.
#pragma once

#include <string>

#include "search/incumbent.hpp"
#include "search/node/handler_set.hpp"

namespace biperp::search {

class PointRecorder {
 public:
  /// All that it refers to must outlive it.
  PointRecorder(const Problem& problem, HandlerSet& handlers, Incumbent& incumbent, bool confirms_points)
      : problem_(problem), handlers_(handlers), incumbent_(incumbent), confirms_points_(confirms_points) {}

  /// It gets the credit for a new incumbent.
  void set_finder(const std::string& finder) { finder_ = finder; }

  /// An exact or a far point, which every handler has accepted.
  void record(const Point& point);
  /// An accepted limit, with a feasible point on the way to it or an empty one.
  void record_limit(const Point& limit, Point witness);
  /// Puts in a handler's new values for some columns, and records the point if it is then feasible.
  void try_repair(Point point, SparseVector repair);

 private:
  const Problem& problem_;
  HandlerSet& handlers_;
  Incumbent& incumbent_;
  bool confirms_points_;
  std::string finder_;
};

}  // namespace biperp::search
