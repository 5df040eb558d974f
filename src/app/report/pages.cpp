#include "app/report/pages.hpp"

#include <fmt/format.h>

#include <cmath>

#include "app/report/chart.hpp"
#include "app/report/drawings.hpp"
#include "app/report/html.hpp"
#include "app/report/market_tables.hpp"
#include "app/report/statistics_table.hpp"
#include "app/report/wording.hpp"

namespace biperp::report {
namespace {

using markets::MarketOutcome;

std::string answer_box(const Result& result, const std::vector<std::string>& findings) {
  const bool has_answer = result.status == Status::optimal || result.status == Status::not_attained;
  std::string html = fmt::format("<div class=\"answer{}\">\n", has_answer ? "" : " open");
  for (const std::string& finding : findings) html += paragraph(finding);
  return html + "</div>\n";
}

std::string progress_figure(const Result& result, std::vector<Progress> history) {
  const bool in_seconds = result.seconds >= 1;
  history.push_back({result.seconds, result.nodes, 0, result.bound, result.objective, ""});
  const auto staircase = [&](std::optional<double> Progress::*measure) {
    std::vector<Chart::Coordinates> points;
    for (const Progress& state : history) {
      const double time = in_seconds ? state.seconds : 1000 * state.seconds;
      if (!points.empty()) points.push_back({time, points.back().y});
      if (const std::optional<double> value = state.*measure) points.push_back({time, *value});
    }
    return points;
  };
  const std::vector<Chart::Coordinates> bounds = staircase(&Progress::bound);
  const std::vector<Chart::Coordinates> values = staircase(&Progress::objective);
  if (bounds.empty() && values.empty()) return "";
  Chart chart;
  chart.add_line("faint", bounds);
  chart.add_line("main", values);
  if (!values.empty()) chart.add_dot("main", values.back());
  return figure("progress", "The best point found, and the bound on any other",
                legend({{"main", "best point"}, {"faint", "bound"}}) +
                    chart.html(in_seconds ? "seconds" : "milliseconds"));
}

std::string search_section(const Result& result, const Log& log) {
  std::string html = progress_figure(result, log.history());
  for (const std::string& method : log.description().routes) {
    html += paragraph("Method: " + method + ".", "note");
  }
  return section("The search", html + paragraph(effort(result) + ".", "note")) + statistics_section(result);
}

std::string cards(const markets::Study& study) {
  if (!study.regulated || !study.unregulated) return "";
  std::string html = "<div class=\"cards\">\n";
  const auto add = [&](const std::string& title, double MarketOutcome::*measure) {
    const double now = *study.regulated.*measure;
    const double before = *study.unregulated.*measure;
    const std::string change =
        before > 0 ? fmt::format(" ({:+.0f}%)", std::round(100 * (now - before) / before) + 0.0) : "";
    html += fmt::format("<div>{}<b>{}</b>from {}{}</div>\n", title, rounded(now), rounded(before), change);
  };
  const bool is_papers = study.regulation.aim == markets::Aim::paper;
  add(is_papers ? objective_title(study) : "Welfare",
      is_papers ? &MarketOutcome::regulator_objective : &MarketOutcome::welfare);
  add("Emissions", &MarketOutcome::emissions);
  add(study.market.is_spatial() ? "Total flow" : "Total output", &MarketOutcome::quantity);
  add("Revenue raised", &MarketOutcome::revenue);
  return html + "</div>\n";
}

std::string level_section(const Model& model, const Result& result, int level) {
  Table table{fmt::format("level-{}", level + 1), "", {{"name", "variable"}, {"value", "value"}}, {}};
  for (const Variable variable : model.variables()) {
    const double value = result.value(variable);
    if (model.level(variable) == static_cast<Level>(level)) {
      table.rows.push_back({{model.name(variable), value}, value == 0});
    }
  }
  return section(kLevelTitles[level],
                 paragraph("Its objective is " + precise(result.level_objectives[level]) + ".") +
                     (table.rows.empty() ? "" : table_html(table)));
}

}  // namespace

Options Log::attach(Options options) {
  options.on_start = [this, next = options.on_start](const Description& description) {
    description_ = description;
    if (next) next(description);
  };
  options.on_progress = [this, next = options.on_progress](const Progress& progress) {
    record(progress);
    if (next) next(progress);
  };
  return options;
}

// Entries are a hundredth of the time so far apart, so that a long search has few.
void Log::record(const Progress& progress) {
  constexpr double kSpacing = 1.01;
  if (history_.empty() || !progress.found_by.empty() ||
      progress.seconds > kSpacing * history_.back().seconds) {
    history_.push_back(progress);
  }
}

std::string model_summary(const Model& model, const Result& result) {
  std::string html = answer_box(result, {headline(result, "leader"), limit_advice(model, result)});
  for (int level = 0; level < count(result.level_objectives); ++level) {
    html += level_section(model, result, level);
  }
  return html;
}

std::string model_page(const std::string& name, const Model& model, const Result& result, const Log& log) {
  return page(name, model_summary(model, result) + search_section(result, log));
}

std::string market_summary(const markets::Study& study) {
  std::string html = answer_box(study.result, findings_of(study));
  for (const Table& table : tables_of(study)) html += section(table.title, table_html(table));
  return html;
}

std::string market_page(const std::string& name, const markets::Study& study, const Log& log) {
  const bool is_spatial = study.market.is_spatial();
  const std::vector<Table> tables = tables_of(study);
  std::string html = paragraph(question_of(study), "question") + answer_box(study.result, findings_of(study));
  html += section("With and without regulation", cards(study) + table_html(tables[0]));
  html += is_spatial ? section("Flows", network_drawing(study)) : section("Outputs", firms_drawing(study));
  html += section("As the price varies", response_drawing(study));
  for (int k = 1; k < count(tables); ++k) html += section(tables[k].title, table_html(tables[k]));
  return page((is_spatial ? "Tariffs for " : "Emissions prices for ") + name,
              html + search_section(study.result, log));
}

}  // namespace biperp::report
