#include "search/handlers/switch_handler.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "search/node/domain.hpp"

namespace biperp::search {
namespace {

class SwitchHandler final : public ConstraintHandler {
 public:
  explicit SwitchHandler(const Problem& problem) : switches_(problem.switches) {}

  std::string name() const override { return "switch"; }
  std::unique_ptr<ConstraintHandler> clone() const override { return std::make_unique<SwitchHandler>(*this); }
  bool is_lazy() const override { return false; }

  EnforcementResult enforce(const Point& point, const Domain& node, LinearForms& forms) override {
    EnforcementResult result;
    std::set<int> offered;
    for (const Switch& each : switches_) {
      const int binary = each.term.first.variable;
      const FormIndex form = vanishing_form(each, point.base[binary]);
      const int sign = point.sign(forms, form, 0, tolerance::kFeasible);
      if (sign == 0) continue;
      result.kind = EnforcementResult::Kind::violated;
      if (is_fixed(binary, node)) {
        result.cuts.push_back({scaled(forms.terms(form), -sign), 0});
      } else if (offered.insert(binary).second) {
        // The binary may well be whole, so its distances to the two sides say nothing.
        result.candidates.push_back({binary,
                                     {at_most(form_of(binary), std::min(0.0, each.on)),
                                      at_least(form_of(binary), std::max(0.0, each.on))},
                                     {1, 1}});
      }
    }
    return result;
  }

  bool propagate(Domain& node) override {
    return std::ranges::all_of(switches_, [&node](const Switch& each) {
      const int binary = each.term.first.variable;
      if (!is_fixed(binary, node)) return true;
      const FormIndex form = vanishing_form(each, node.lp().problem().lower[binary]);
      return node.infer(at_most(form, 0)) && node.infer(at_least(form, 0));
    });
  }

  bool add_sufficient_bounds(const Point& point, std::vector<Literal>& bounds) const override {
    for (const Switch& each : switches_) {
      const FormIndex form = vanishing_form(each, point.base[each.term.first.variable]);
      bounds.insert(bounds.end(), {at_most(form, 0), at_least(form, 0)});
    }
    return true;
  }

 private:
  static bool is_fixed(int binary, const Domain& node) {
    return node.lp().problem().lower[binary] == node.lp().problem().upper[binary];
  }

  /// The form that must be zero where the binary has the nearer of its two values.
  static FormIndex vanishing_form(const Switch& each, double value) {
    return form_of(value / each.on > 0.5 ? each.difference : each.term.column);
  }

  const std::vector<Switch>& switches_;
};

}  // namespace

std::unique_ptr<ConstraintHandler> make_switch_handler(const Problem& problem) {
  return std::make_unique<SwitchHandler>(problem);
}

}  // namespace biperp::search
