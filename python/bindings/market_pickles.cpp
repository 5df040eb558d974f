// Markets and regulations as plain tuples, for pickle. Stored pickles hold these, so a change needs a new
// format beside the old.
#include "app/markets/market.hpp"
#include "bindings.hpp"

namespace biperp::python {
namespace {

using markets::Market;
using markets::Regulation;

using NodeState = std::tuple<std::string, bool, double, double>;
using ActivityState =
    std::tuple<std::string, std::vector<int>, double, double, double, double, double, double, bool>;
using MarketState =
    std::tuple<bool, std::vector<NodeState>, std::vector<ActivityState>, double, std::vector<std::string>>;
using FirstRegulationState = std::tuple<markets::Policy, double, double>;
using RegulationState = std::tuple<markets::Policy, double, double, markets::Aim>;

MarketState market_state(const Market& market) {
  std::vector<NodeState> nodes;
  std::vector<ActivityState> activities;
  nodes.reserve(market.nodes.size());
  activities.reserve(market.activities.size());
  for (const auto& [name, is_supply, intercept, slope] : market.nodes) {
    nodes.emplace_back(name, is_supply, intercept, slope);
  }
  for (const auto& [name, ends, cost, emissions, value, operator_cost, own_slope, capacity, is_renewable] :
       market.activities) {
    activities.emplace_back(name, ends, cost, emissions, value, operator_cost, own_slope, capacity,
                            is_renewable);
  }
  return {market.is_spatial(), nodes, activities, market.renewable_share, market.notes};
}

template <typename Record, typename State>
Record from_fields(const State& state) {
  return std::apply([](const auto&... fields) { return Record{fields...}; }, state);
}

void restore_market(Market* place, const MarketState& state) {
  const auto& [is_spatial, nodes, activities, renewable_share, notes] = state;
  Market market;
  market.kind = is_spatial ? Market::Kind::spatial : Market::Kind::cournot;
  for (const NodeState& node : nodes) market.nodes.push_back(from_fields<markets::MarketNode>(node));
  for (const ActivityState& activity : activities) {
    market.activities.push_back(from_fields<markets::Activity>(activity));
  }
  market.renewable_share = renewable_share;
  market.notes = notes;
  new (place) Market(std::move(market));
}

template <typename State>
void restore_regulation(Regulation* place, const State& state) {
  new (place) Regulation(from_fields<Regulation>(state));
}

/// By default, pickle's first two protocols would not make the object as nanobind needs it.
nb::object reduce_by_state(nb::handle object) {
  return nb::make_tuple(nb::module_::import_("copyreg").attr("__newobj__"), nb::make_tuple(object.type()),
                        object.attr("__getstate__")());
}

}  // namespace

void bind_market_pickles() {
  nb::borrow<nb::class_<Market>>(nb::type<Market>())
      .def("__reduce__", &reduce_by_state)
      .def("__getstate__", &market_state)
      .def("__setstate__", &restore_market);
  nb::borrow<nb::class_<Regulation>>(nb::type<Regulation>())
      .def("__reduce__", &reduce_by_state)
      .def("__getstate__",
           [](const Regulation& regulation) {
             return RegulationState(regulation.policy, regulation.cap, regulation.cleanup_cost,
                                    regulation.aim);
           })
      .def("__setstate__", &restore_regulation<RegulationState>)
      .def("__setstate__", &restore_regulation<FirstRegulationState>);
}

}  // namespace biperp::python
