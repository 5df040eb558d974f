#include "search/heuristics/neighbourhoods.hpp"

namespace biperp::search {
namespace {

std::vector<Literal> common_ground(const Problem& problem, const LinearForms& forms, const Point& best,
                                   const Point& other) {
  std::vector<Literal> literals;
  for (const std::array<Literal, 2>& pair : problem.pairs) {
    const bool on_first = best.meets(forms, pair[0]);
    const Literal& side = pair[on_first ? 0 : 1];
    if (on_first != best.meets(forms, pair[1]) && other.meets(forms, side)) literals.push_back(side);
  }
  for (int column = 0; column < count(problem.steps); ++column) {
    if (problem.steps[column] == 0 || other.sign(forms, form_of(column), best.base[column]) != 0) continue;
    literals.push_back(at_least(form_of(column), best.base[column]));
    literals.push_back(at_most(form_of(column), best.base[column]));
  }
  return literals;
}

class Rins final : public Heuristic {
 public:
  explicit Rins(const Problem& problem) : problem_(problem) {}

  std::string name() const override { return "agreement"; }

  std::optional<std::vector<Literal>> propose(const Point& relaxed, const Point& best,
                                              const LinearForms& forms) override {
    if (best.base.empty()) return std::nullopt;
    return common_ground(problem_, forms, best, relaxed);
  }

 private:
  const Problem& problem_;
};

}  // namespace

std::vector<Literal> adjacent_pieces(const Problem& problem, const LinearForms& forms, const Point& best) {
  return common_ground(problem, forms, best, best);
}

std::unique_ptr<Heuristic> make_rins_heuristic(const Problem& problem) {
  return std::make_unique<Rins>(problem);
}

}  // namespace biperp::search
