// This takes one step of a price network's neighbourhood search, and proposes the piece that it reaches if
// that beats the incumbent.
#include <utility>

#include "math/network/neighbourhood_search.hpp"
#include "math/util/work.hpp"
#include "solve/network/network_plugins.hpp"

namespace biperp {
namespace {

/// After this many steps with no better incumbent its work counts twice, and so on. So its share dwindles.
constexpr double kPatientSteps = 50;

class NetworkHeuristic final : public search::Heuristic {
 public:
  explicit NetworkHeuristic(std::shared_ptr<const FoundNetwork> found) : found_(std::move(found)) {}

  std::string name() const override { return "neighbourhood"; }
  std::int64_t pivots() const override { return static_cast<std::int64_t>(pivots_); }
  bool is_local_search() const override { return true; }

  std::optional<std::vector<search::Literal>> propose(const search::Point& /*relaxed*/,
                                                      const search::Point& best,
                                                      const search::LinearForms& /*forms*/) override {
    const WorkMeter meter;
    if (!search_) search_.emplace(found_->network);
    network::NetworkPoint incumbent = point_of(best);
    const double to_beat = incumbent.value;
    idle_steps_ = to_beat > std::exchange(last_value_, to_beat) ? 0 : idle_steps_ + 1;
    search_->offer(std::move(incumbent));
    const bool has_moved = search_->step();
    pivots_ += (1 + found_->as_pivots(meter.total())) * (1 + idle_steps_ / kPatientSteps);
    if (!has_moved || search_->present().value <= to_beat) return std::nullopt;
    return found_->piece_of(search_->present().routes_in_use);
  }

 private:
  network::NetworkPoint point_of(const search::Point& point) const {
    network::NetworkPoint result{0, {}};
    for (int route = 0; route < count(found_->no_flow); ++route) {
      const double flow = point.base[variable_of(found_->no_flow[route].form)];
      result.value += found_->network.routes[route].value * found_->flow_units[route] * flow;
      if (flow > tolerance::kZero) result.routes_in_use.push_back(route);
    }
    return result;
  }

  std::shared_ptr<const FoundNetwork> found_;
  std::optional<network::NeighbourhoodSearch> search_;
  double last_value_ = -kInfinity;
  int idle_steps_ = 0;
  double pivots_ = 0;
};

}  // namespace

std::unique_ptr<search::Heuristic> make_network_heuristic(std::shared_ptr<const FoundNetwork> found) {
  return std::make_unique<NetworkHeuristic>(std::move(found));
}

}  // namespace biperp
