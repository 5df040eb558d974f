#include "search/distributed/lender.hpp"

#include <utility>

namespace biperp::search {

Parcel Lender::lend(int loan, int most_nodes) {
  std::vector<Frontier::Taken>& nodes = loans_[loan];
  while (count(nodes) < most_nodes && frontier_.has_work()) {
    if (auto node = frontier_.take(standing_)) nodes.push_back(std::move(*node));
  }
  nodes_on_loan_ += count(nodes);
  Diver::Report report;
  report.open.assign(nodes.begin(), nodes.end());
  return wrap(report, standing_, problem_, forms_);
}

void Lender::take_back(int loan, const Parcel& rest) {
  if (!loans_.contains(loan)) return;
  standing_.learn_from(rest.standing);
  settle(loan, unwrap(rest, problem_, forms_));
  on_return_();
}

void Lender::recall_all() {
  while (!loans_.empty()) {
    Diver::Report untouched;
    untouched.open.assign(loans_.begin()->second.begin(), loans_.begin()->second.end());
    settle(loans_.begin()->first, untouched);
  }
}

void Lender::settle(int loan, const Diver::Report& report) {
  const std::vector<Frontier::Taken> nodes = std::move(loans_.extract(loan).mapped());
  nodes_on_loan_ -= count(nodes);
  frontier_.give_back(nodes, report, standing_);
}

}  // namespace biperp::search
