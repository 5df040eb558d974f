#include "search/tree/parcel.hpp"

#include <map>
#include <utility>

namespace biperp::search {

Parcel wrap(const Diver::Report& report, Standing standing, const Problem& problem, const Forms& forms) {
  Parcel parcel{std::move(standing), {}, {}, report.closed_bound, report.unsure_bound, report.nodes};
  const Packer packer(problem);
  std::map<int, int> numbers;
  for (Node node : report.open) {
    for (Literal& literal : node.literals) {
      if (forms.is_in_relaxation(literal.form)) continue;
      const auto [place, is_new] = numbers.emplace(literal.form, count(parcel.forms));
      if (is_new) parcel.forms.push_back(forms.terms(literal.form));
      literal.form = problem.relaxation.variable_count() + place->second;
    }
    parcel.open.add(node.bound, packer.pack(node.literals));
  }
  return parcel;
}

Diver::Report unwrap(const Parcel& parcel, const Problem& problem, Forms& forms) {
  Diver::Report report{{}, parcel.closed_bound, parcel.unsure_bound, {}, parcel.nodes};
  const Packer packer(problem);
  std::vector<int> numbers;
  numbers.reserve(parcel.forms.size());
  for (const SparseVector& terms : parcel.forms) numbers.push_back(forms.number_of(terms));
  parcel.open.for_each([&](double bound, const std::string& literals) {
    for (Literal& literal : report.open.emplace_back(Node{packer.unpack(literals), bound}).literals) {
      if (forms.is_in_relaxation(literal.form)) continue;
      literal.form = numbers.at(literal.form - problem.relaxation.variable_count());
    }
  });
  return report;
}

}  // namespace biperp::search
