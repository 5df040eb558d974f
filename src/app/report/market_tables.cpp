#include "app/report/market_tables.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>

#include "app/report/statistics_table.hpp"
#include "app/report/wording.hpp"
#include "biperp/io.hpp"
#include "io/text/json_text.hpp"

namespace biperp::report {
namespace {

using markets::Aim;
using markets::MarketOutcome;
using markets::Policy;
using markets::Study;
using Measure = std::function<std::optional<double>(const MarketOutcome&)>;

constexpr int kRowsOnScreen = 30;

Cell measured(const std::optional<MarketOutcome>& outcome, const Measure& measure) {
  return outcome ? cell(measure(*outcome)) : Cell();
}

/// Adds the measure with regulation, and without.
void add_both(Table::Row& row, const Study& study, const Measure& measure) {
  row.cells.push_back(measured(study.regulated, measure));
  row.cells.push_back(measured(study.unregulated, measure));
}

Table summary(const Study& study) {
  Table table{
      "summary", "Summary", {{"name", ""}, {"regulated", "regulated"}, {"unregulated", "unregulated"}}, {}};
  const auto add = [&](const std::string& key, const std::string& label, const Measure& measure) {
    add_both(table.rows.emplace_back(Table::Row{{key}, false, label}), study, measure);
  };
  const bool is_spatial = study.market.is_spatial();
  add("regulator_objective", objective_title(study), &MarketOutcome::regulator_objective);
  add("operator_objective", is_spatial ? "Operator's maintenance cost" : "Operator's network cost",
      &MarketOutcome::operator_objective);
  if (study.regulation.policy == Policy::uniform) {
    add("emissions_price", "Price of emissions",
        [](const MarketOutcome& outcome) { return outcome.levels[0]; });
  }
  add("emissions", "Emissions", &MarketOutcome::emissions);
  add("quantity", is_spatial ? "Total flow" : "Total output", &MarketOutcome::quantity);
  if (!is_spatial) {
    add("market_price", "Market price",
        [&study](const MarketOutcome& outcome) { return study.market.nodes[0].price(outcome.quantity); });
    add("renewable_share", "Renewable share", &MarketOutcome::renewable_share);
  }
  add("revenue", is_spatial ? "Tariff revenue" : "Revenue from emissions prices", &MarketOutcome::revenue);
  if (study.regulation.aim != Aim::paper) {
    add("consumer_surplus", "Consumers' surplus", &MarketOutcome::consumer_surplus);
    add("producer_surplus", "Producers' surplus", &MarketOutcome::producer_surplus);
    add("damage", "Damage from emissions", &MarketOutcome::damage);
    add("welfare", "Welfare", &MarketOutcome::welfare);
  }
  return table;
}

Table routes_heading() {
  return {"routes",
          "Routes",
          {{"name", "route"}, {"tariff", "tariff"}, {"flow", "flow"}, {"unregulated_flow", "unregulated"}},
          {}};
}

Table firms_heading() {
  return {"firms",
          "Firms",
          {{"name", "firm"},
           {"price", "charge per unit"},
           {"output", "output"},
           {"unregulated_output", "unregulated"}},
          {}};
}

Table activities(const Study& study) {
  Table table = study.market.is_spatial() ? routes_heading() : firms_heading();
  table.columns.insert(table.columns.end(),
                       {{"emissions", "emissions"}, {"unregulated_emissions", "unregulated"}});
  for (int index = 0; index < count(study.market.activities); ++index) {
    const markets::Activity& activity = study.market.activities[index];
    const auto runs = [index](const std::optional<MarketOutcome>& outcome) {
      return outcome && outcome->quantities[index] > 0;
    };
    Table::Row row{{activity.name, measured(study.regulated, [index](const MarketOutcome& outcome) {
                      return outcome.charges[index];
                    })}};
    add_both(row, study, [index](const MarketOutcome& outcome) { return outcome.quantities[index]; });
    add_both(row, study,
             [&](const MarketOutcome& outcome) { return activity.emissions * outcome.quantities[index]; });
    const bool has_own_levy =
        study.regulation.policy == Policy::each && study.regulated && study.regulated->charges[index] > 0;
    row.is_idle = !runs(study.regulated) && !runs(study.unregulated) && !has_own_levy;
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table nodes(const Study& study, bool of_supply) {
  Table table{of_supply ? "supply" : "demand",
              of_supply ? "Supply nodes" : "Demand nodes",
              {{"name", "node"},
               {"price", "price"},
               {"unregulated_price", "unregulated"},
               {"quantity", "quantity"},
               {"unregulated_quantity", "unregulated"}},
              {}};
  const bool has_tariffs = of_supply && study.regulation.policy == Policy::origin;
  if (has_tariffs) table.columns.insert(table.columns.begin() + 1, {"tariff", "tariff"});
  std::vector<double> tariffs(study.market.nodes.size());
  for (int route = 0; route < count(study.market.activities) && study.regulated; ++route) {
    tariffs[study.market.activities[route].nodes.front()] = study.regulated->charges[route];
  }
  for (int index = 0; index < count(study.market.nodes); ++index) {
    const markets::MarketNode& node = study.market.nodes[index];
    if (node.is_supply != of_supply) continue;
    Table::Row& row = table.rows.emplace_back(Table::Row{{node.name}});
    if (has_tariffs) row.cells.push_back(study.regulated ? cell(tariffs[index]) : Cell());
    add_both(row, study, [&](const MarketOutcome& outcome) { return node.price(outcome.totals[index]); });
    add_both(row, study, [index](const MarketOutcome& outcome) { return outcome.totals[index]; });
  }
  return table;
}

std::string threshold_advice(const Study& study, const MarketOutcome& outcome) {
  const markets::Levies levies = levies_of(study.market, study.regulation);
  std::vector<std::string> parts;
  for (const auto& [levy, level] : study.thresholds) {
    const std::string owner =
        study.regulation.policy == Policy::uniform
            ? "the price of emissions"
            : fmt::format("the {} {}", study.market.is_spatial() ? "tariff on" : "price for",
                          levies.names[levy]);
    parts.push_back(fmt::format("{} just {} {}", owner, outcome.levels[levy] > level ? "above" : "below",
                                rounded(level)));
  }
  if (parts.empty()) {
    return "At the limit the market has several equilibria, and the operator picks a worse one.";
  }
  return "Keep " + listed(parts) +
         ": exactly there the market has several equilibria, and the operator picks a worse one.";
}

std::string infeasibility(const Study& study) {
  const std::string limit = std::isinf(study.regulation.cap) ? "" : " up to " + rounded(study.regulation.cap);
  const std::string prices = study.regulation.policy == Policy::uniform
                                 ? "price of emissions" + limit + " gives"
                                 : "prices" + limit + " give";
  const std::string best = study.highest_share ? fmt::format(" The highest that can be reached is {:.4g}%.",
                                                             100 * *study.highest_share)
                                               : "";
  return fmt::format("Infeasible. No {} a renewable share of {:.4g}%.{}", prices,
                     100 * study.market.renewable_share, best);
}

std::string purpose_of(const markets::Regulation& regulation) {
  const std::string cost = "a cost of " + rounded(regulation.cleanup_cost) + " for each unit of emissions";
  if (regulation.aim == Aim::paper) return "and counts " + cost;
  if (regulation.aim == Aim::revenue) return "to collect the most revenue. The welfare shown counts " + cost;
  return "to maximize welfare: consumers' and producers' surplus and the revenue, less " + cost;
}

std::vector<std::string> findings_of_result(const Study& study) {
  if (study.result.status == Status::infeasible && study.market.renewable_share > 0) {
    return {infeasibility(study)};
  }
  std::vector<std::string> findings{headline(study.result, "regulator")};
  if (study.result.status == Status::not_attained && study.regulated) {
    findings.push_back(threshold_advice(study, *study.regulated));
  }
  if (study.result.status == Status::optimal && study.regulated &&
      study.regulation.policy == Policy::uniform) {
    findings.push_back("The best price of emissions is " + rounded(study.regulated->levels[0]) + ".");
  }
  if (study.has_clearance) {
    findings.emplace_back(
        "A tariff that keeps a route empty is set a little above break-even, so that the operator has no tie "
        "to settle.");
  }
  return findings;
}

}  // namespace

std::vector<Table> tables_of(const Study& study) {
  if (!study.market.is_spatial()) return {summary(study), activities(study)};
  return {summary(study), activities(study), nodes(study, true), nodes(study, false)};
}

std::string objective_title(const Study& study) {
  if (study.regulation.aim == Aim::paper) return "Regulator's objective";
  return study.regulation.aim == Aim::revenue ? "Regulator's objective (revenue)"
                                              : "Regulator's objective (welfare)";
}

std::string question_of(const Study& study) {
  const markets::Market& market = study.market;
  const markets::Regulation& regulation = study.regulation;
  const std::string levy = market.is_spatial() ? "a tariff for each route" : "a price for each firm";
  const std::string shared = regulation.policy == Policy::uniform ? "one price per unit of emissions"
                                                                  : "a tariff for each supply node";
  return fmt::format(
      "{}. The regulator sets {}{}, {}.{}",
      counted(count(market.activities), market.is_spatial() ? "route" : "firm"),
      regulation.policy == Policy::each ? levy : shared,
      std::isinf(regulation.cap) ? "" : ", up to " + rounded(regulation.cap), purpose_of(regulation),
      market.renewable_share > 0
          ? fmt::format(" At least {:.4g}% of the output must be renewable.", 100 * market.renewable_share)
          : "");
}

std::vector<std::string> findings_of(const Study& study) {
  std::vector<std::string> findings = findings_of_result(study);
  for (const std::string& note : study.market.notes) findings.push_back("Note: " + note);
  return findings;
}

std::string to_text(const Study& study) {
  std::string text;
  for (const std::string& finding : findings_of(study)) text += wrapped(finding);
  for (const Table& table : tables_of(study)) {
    if (study.regulated || table.key == "summary") text += "\n" + to_text(table, kRowsOnScreen);
  }
  return text + "\n" + effort(study.result) + "\n" + statistics_text(study.result);
}

std::string to_json(const Study& study) {
  std::string text = biperp::to_json(study.model, study.result);
  text.pop_back();
  std::string explanation;
  for (const std::string& finding : findings_of(study)) {
    explanation += (explanation.empty() ? "" : " ") + finding;
  }
  text += ", \"explanation\": " + io::json_string(explanation);
  std::string notes;
  for (const std::string& note : study.market.notes) {
    notes += (notes.empty() ? "" : ", ") + io::json_string(note);
  }
  text += ", \"notes\": [" + notes + "]";
  if (study.highest_share) text += ", \"highest_renewable_share\": " + io::json_number(*study.highest_share);
  for (const Table& table : tables_of(study)) text += fmt::format(", \"{}\": {}", table.key, to_json(table));
  return text + "}";
}

std::string to_csv(const Study& study) {
  std::vector<Table> tables = tables_of(study);
  const Result& result = study.result;
  tables.insert(
      tables.begin(),
      {"result",
       "",
       {{"name", ""}, {"status", ""}, {"objective", ""}, {"bound", ""}},
       {{{"result", std::string(to_string(result.status)), cell(result.objective), cell(result.bound)}}}});
  Table& variables = tables.emplace_back(Table{"variables", "", {{"name", ""}, {"value", ""}}, {}});
  for (const Variable variable : study.model.variables()) {
    if (result.objective) variables.rows.push_back({{study.model.name(variable), result.value(variable)}});
  }
  Table& notes = tables.emplace_back(Table{"notes", "", {{"name", ""}, {"text", ""}}, {}});
  for (const std::string& note : study.market.notes) {
    notes.rows.push_back({{std::to_string(notes.rows.size() + 1), note}});
  }
  return to_csv(tables);
}

}  // namespace biperp::report
