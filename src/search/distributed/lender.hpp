#pragma once

#include <map>
#include <vector>

#include "search/tree/frontier.hpp"
#include "search/tree/parcel.hpp"

namespace biperp::search {

/// Lends a search's open nodes to other processes. A node's bound counts until its loan comes back, and a
/// loan that never does leaves its nodes open. It must be the frontier's only user while it lives.
class Lender {
 public:
  Lender(const Problem& problem, Frontier& frontier, Forms& forms, Standing& standing,
         std::function<void()> on_return)
      : problem_(problem),
        frontier_(frontier),
        forms_(forms),
        standing_(standing),
        on_return_(std::move(on_return)) {}
  Lender(const Lender&) = delete;

  bool has_work() const { return frontier_.has_work(); }

  /// The open nodes that are not on loan.
  std::int64_t open_nodes() const { return frontier_.state().open_nodes - nodes_on_loan_; }

  /// The best nodes, under a number that the caller has not used before.
  Parcel lend(int loan, int most_nodes);

  /// `rest` is what a Borrower left of the loan. A loan counts only the first time that it comes back.
  void take_back(int loan, const Parcel& rest);

  void recall_all();

 private:
  void settle(int loan, const Diver::Report& report);

  const Problem& problem_;
  Frontier& frontier_;
  Forms& forms_;
  Standing& standing_;
  std::function<void()> on_return_;
  std::map<int, std::vector<Frontier::Taken>> loans_;
  std::int64_t nodes_on_loan_ = 0;
};

}  // namespace biperp::search
