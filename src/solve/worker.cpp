#include "solve/worker.hpp"

#include <tuple>
#include <utility>

#include "search/distributed/borrower.hpp"
#include "solve/checkpoint/codec.hpp"

namespace biperp::remote {

/// What one thread searches with.
struct Worker::Seat {
  Seat(const Assignment& assignment, const lp::Context& context)
      : problem(assignment.problem(context)), borrower(*problem, assignment.techniques, context) {}

  std::unique_ptr<search::Problem> problem;
  search::Borrower borrower;
};

Worker::Worker(std::string_view assignment) {
  std::tie(assignment_, context_.engine) = decode_assignment(assignment);
  context_.stop = Stop(kInfinity, &is_dismissed_);
}

Worker::~Worker() = default;

std::unique_ptr<Worker::Seat> Worker::take_seat() {
  const std::lock_guard lock(mutex_);
  if (free_seats_.empty()) return std::make_unique<Seat>(assignment_, context_);
  std::unique_ptr<Seat> seat = std::move(free_seats_.back());
  free_seats_.pop_back();
  return seat;
}

std::string Worker::search(std::string_view parcel, double seconds) {
  std::unique_ptr<Seat> seat = take_seat();
  std::string rest = encode(seat->borrower.search(decode_parcel(parcel), seconds));
  const std::lock_guard lock(mutex_);
  free_seats_.push_back(std::move(seat));
  return rest;
}

}  // namespace biperp::remote
