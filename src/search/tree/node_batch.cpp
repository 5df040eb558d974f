#include "search/tree/node_batch.hpp"

#include <map>
#include <utility>

namespace biperp::search {

NodeBatch wrap(const DiveReport& report, Incumbent incumbent, const Problem& problem,
               const LinearForms& forms) {
  NodeBatch batch{std::move(incumbent), {}, {}, report.closed_bound, report.unsure_bound, report.nodes};
  const NodeCodec codec(problem);
  std::map<FormIndex, int> numbers;
  for (Node node : report.open) {
    for (Literal& literal : node.literals) {
      if (forms.is_in_relaxation(literal.form)) continue;
      const auto [place, is_new] = numbers.emplace(literal.form, count(batch.forms));
      if (is_new) batch.forms.push_back(forms.terms(literal.form));
      literal.form = FormIndex(problem.relaxation.variable_count() + place->second);
    }
    batch.open.add(node.bound, codec.pack(node.literals));
  }
  return batch;
}

DiveReport unwrap(const NodeBatch& batch, const Problem& problem, LinearForms& forms) {
  DiveReport report{{}, batch.closed_bound, batch.unsure_bound, {}, batch.nodes};
  const NodeCodec codec(problem);
  std::vector<FormIndex> numbers;
  numbers.reserve(batch.forms.size());
  for (const SparseVector& terms : batch.forms) numbers.push_back(forms.index_of(terms));
  batch.open.for_each([&](double bound, const std::string& literals) {
    for (Literal& literal : report.open.emplace_back(Node{codec.unpack(literals), bound}).literals) {
      if (forms.is_in_relaxation(literal.form)) continue;
      literal.form = numbers.at(literal.form.value() - problem.relaxation.variable_count());
    }
  });
  return report;
}

}  // namespace biperp::search
