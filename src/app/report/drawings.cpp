#include "app/report/drawings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "app/report/chart.hpp"
#include "app/report/html.hpp"
#include "app/report/market_tables.hpp"
#include "app/report/wording.hpp"

namespace biperp::report {
namespace {

using markets::MarketOutcome;
using markets::Sample;
using markets::Study;

double quantity_in(const std::optional<MarketOutcome>& outcome, int activity) {
  return outcome ? outcome->quantities[activity] : 0;
}

double larger_quantity(const Study& study, int activity) {
  return std::max(quantity_in(study.regulated, activity), quantity_in(study.unregulated, activity));
}

/// The activities that run in either outcome, the largest first.
std::vector<int> running(const Study& study) {
  std::vector<int> order(study.market.activities.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&study](int activity) { return larger_quantity(study, activity) <= 0; });
  std::ranges::stable_sort(order, std::greater(),
                           [&study](int activity) { return larger_quantity(study, activity); });
  return order;
}

class Network {
 public:
  explicit Network(const Study& study) : study_(study), routes_(running(study)) {
    const std::vector<markets::MarketNode>& nodes = study.market.nodes;
    std::array<int, 2> sizes{};
    for (const markets::MarketNode& node : nodes) tops_.push_back(0.5 + sizes[node.is_supply ? 0 : 1]++);
    for (int node = 0; node < count(nodes); ++node) {
      tops_[node] *= 100.0 / sizes[nodes[node].is_supply ? 0 : 1];
    }
    const int rows = std::max(sizes[0], sizes[1]);
    row_height_ = std::clamp(kUsualHeight / rows, kLeastRowHeight, kGreatestRowHeight);
    height_ = rows * row_height_;
    for (const int route : routes_) {
      cleanest_ = std::min(cleanest_, study.market.activities[route].emissions);
      dirtiest_ = std::max(dirtiest_, study.market.activities[route].emissions);
    }
  }

  std::string html() const {
    if (routes_.empty()) return "";
    const auto third = [this](int k) {
      return fmt::format("{:.3g}", cleanest_ + k * (dirtiest_ - cleanest_) / 3);
    };
    std::vector<Key> keys{{"clean", "emissions per unit up to " + third(1)}};
    if (dirtiest_ > cleanest_) {
      keys.insert(keys.end(), {{"middling", "up to " + third(2)}, {"dirty", "up to " + third(3)}});
    }
    return legend(keys) + "<div class=\"pair\">\n" +
           panel("unregulated-flows", "Unregulated", study_.unregulated) +
           panel("regulated-flows", "Regulated", study_.regulated) + "</div>\n" +
           paragraph("Goods flow from left to right. A line's width is its flow; the widest is " +
                         rounded(larger_quantity(study_, routes_[0])) + ".",
                     "note");
  }

 private:
  static constexpr int kUsualHeight = 400;
  static constexpr int kLeastRowHeight = 18;
  static constexpr int kGreatestRowHeight = 64;

  const char* shade(double emissions) const {
    const double thirds = 3 * (emissions - cleanest_);
    if (thirds <= dirtiest_ - cleanest_) return "clean";
    return thirds <= 2 * (dirtiest_ - cleanest_) ? "middling" : "dirty";
  }

  std::string panel(const std::string& id, const std::string& title,
                    const std::optional<MarketOutcome>& outcome) const {
    if (!outcome) return "";
    std::string html = fmt::format(
        R"(<div class="network" style="height:{}px"><svg viewBox="0 0 100 100" preserveAspectRatio="none">)",
        height_);
    for (const int index : routes_) {
      const markets::Activity& route = study_.market.activities[index];
      const double flow = outcome->quantities[index];
      if (flow <= 0) continue;
      html += fmt::format(
          "<path class=\"{0}\" style=\"stroke-width:{1:.2f}\" d=\"M0 {2:.2f}C45 {2:.2f} 55 {3:.2f} 100 "
          "{3:.2f}\"><title>{4}: {5}</title></path>\n",
          shade(route.emissions),
          std::max(0.7, 0.45 * row_height_ * flow / larger_quantity(study_, routes_[0])),
          tops_[route.nodes[0]], tops_[route.nodes[1]], escaped(route.name), rounded(flow));
    }
    html += "</svg>\n";
    for (int index = 0; index < count(tops_); ++index) {
      const markets::MarketNode& node = study_.market.nodes[index];
      html += fmt::format("<span class=\"{0}\" style=\"top:{1:.2f}%\" title=\"{2}\">{2}</span>",
                          node.is_supply ? "from" : "to", tops_[index], escaped(node.name));
    }
    return figure(id, title, html + "</div>\n");
  }

  const Study& study_;
  std::vector<int> routes_;
  std::vector<double> tops_;  ///< By node, in percent of the height.
  int row_height_ = 0;
  int height_ = 0;
  double cleanest_ = kInfinity;
  double dirtiest_ = -kInfinity;
};

std::string response_chart(const Study& study, double Sample::*measure, double MarketOutcome::*best) {
  Chart chart;
  std::vector<Chart::Coordinates> run;
  std::string style;
  for (int k = 1; k < count(study.curve); ++k) {
    const Sample& from = study.curve[k - 1];
    const Sample& to = study.curve[k];
    const char* solid = from.meets_share && to.meets_share ? "main" : "faint";
    if (const std::string next = to.follows_jump ? "jump" : solid; next != style) {
      chart.add_line(std::exchange(style, next), std::exchange(run, {{from.level, from.*measure}}));
    }
    run.push_back({to.level, to.*measure});
  }
  chart.add_line(style, run);
  if (study.regulated) chart.add_dot("best", {study.regulated->levels[0], *study.regulated.*best});
  return chart.html("price of emissions");
}

}  // namespace

std::string network_drawing(const Study& study) { return Network(study).html(); }

std::string firms_drawing(const Study& study) {
  constexpr int kMostBars = 200;
  constexpr int kBarsInOneColumn = 16;
  std::vector<int> firms = running(study);
  if (firms.empty()) return "";
  const double largest = larger_quantity(study, firms[0]);
  const int idle = count(study.market.activities) - count(firms);
  const int smaller = std::max(0, count(firms) - kMostBars);
  firms.resize(firms.size() - smaller);
  std::ranges::stable_sort(firms, std::greater(),
                           [&study](int firm) { return quantity_in(study.regulated, firm); });

  std::string html =
      legend({{"green", "regulated, renewable"}, {"main", "regulated, other"}, {"faint", "unregulated"}});
  html += fmt::format("<div class=\"bars{}\">\n", count(firms) > kBarsInOneColumn ? " many" : "");
  for (const int index : firms) {
    const markets::Activity& firm = study.market.activities[index];
    const double output = quantity_in(study.regulated, index);
    html += fmt::format(
        "<div class=\"bar\"><span title=\"{0}\">{0}</span><div><i class=\"{1}\" style=\"width:{2:.2f}%\"></i>"
        "<i class=\"faint\" style=\"width:{3:.2f}%\"></i></div><span>{4}</span></div>\n",
        escaped(firm.name), firm.is_renewable ? "green" : "main", 100 * output / largest,
        100 * quantity_in(study.unregulated, index) / largest, study.regulated ? rounded(output) : "-");
  }
  html += "</div>\n";
  if (idle > 0) {
    html += paragraph("Not drawn: " + counted(idle, "firm") + " with no output either way.", "note");
  }
  if (smaller > 0) html += paragraph("Not drawn: " + counted(smaller, "smaller firm") + ".", "note");
  return figure("outputs", "Output of each firm", html);
}

std::string response_drawing(const Study& study) {
  if (count(study.curve) < 2) return "";
  std::vector<Key> keys;
  const std::string best = is_definite(study.result.status) ? "the best price, " : "the best price found, ";
  if (study.regulated) keys.push_back({"best", best + rounded(study.regulated->levels[0])});
  if (std::ranges::any_of(study.curve, &Sample::follows_jump)) keys.push_back({"jump", "a jump"});
  if (!std::ranges::all_of(study.curve, &Sample::meets_share)) {
    keys.push_back({"faint", "the renewable share is not met"});
  }
  return legend(keys) + "<div class=\"pair\">\n" +
         figure("objective-curve", objective_title(study),
                response_chart(study, &Sample::objective, &MarketOutcome::regulator_objective)) +
         figure("emissions-curve", "Emissions",
                response_chart(study, &Sample::emissions, &MarketOutcome::emissions)) +
         "</div>\n" +
         paragraph(fmt::format("The curves join the market's response at {} prices.", study.curve.size()),
                   "note");
}

}  // namespace biperp::report
