#include <fmt/format.h>

#include <cmath>

#include "io/single_level/single_level_problem.hpp"
#include "io/text/algebra.hpp"
#include "io/text/unique_names.hpp"

namespace biperp::io {
namespace {

/// The format has no empty sum.
std::string sum_text(const SparseVector& terms, const std::vector<std::string>& names) {
  return SumWriter(names).add(terms.empty() && !names.empty() ? SparseVector{{0, 0}} : terms).text();
}

/// A space parts the name from the sign of a square. SCIP refuses one after that sign.
std::string products_text(const std::vector<Product>& products, const std::vector<std::string>& names) {
  return " + [ " + SumWriter(names).add(products, " ^2").text() + " ]";
}

/// The format wants an objective's products doubled, and then halved.
std::string objective_text(Objective objective, const std::vector<std::string>& names) {
  std::string text = sum_text(objective.linear.terms, names);
  for (Product& product : objective.products) product.value *= 2;
  if (!objective.products.empty()) text += products_text(objective.products, names) + " / 2";
  return text;
}

/// The format has no ranges, so a range is two rows.
std::string rows_section(const SingleLevelProblem& flat, const std::vector<std::string>& names) {
  UniqueNames row_names = UniqueNames::of(flat.program.rows);
  std::string text = "Subject To\n";
  for (int index = 0; index < count(flat.program.rows); ++index) {
    const Row& row = flat.program.rows[index];
    std::string body;
    if (const auto found = flat.indicators.find(index); found != flat.indicators.end()) {
      body = fmt::format("{} = {} -> ", names[found->second.column], found->second.value);
    }
    body += sum_text(row.terms, names);
    if (!row.products.empty()) body += products_text(row.products, names);
    const bool has_lower = std::isfinite(row.lower);
    if (has_lower) {
      text += fmt::format(" {}: {} {} {}\n", row.name, body,
                          row.lower == row.upper ? "=" : ">=", number_text(row.lower));
    }
    if (std::isfinite(row.upper) && row.lower != row.upper) {
      text += fmt::format(" {}: {} <= {}\n", has_lower ? row_names.claim(row.name + "_upper") : row.name,
                          body, number_text(row.upper));
    }
  }
  return text;
}

}  // namespace

std::string lp_text(const SingleLevelProblem& flat, const std::string& objective) {
  const Program& program = flat.program;
  std::vector<std::string> names;
  std::string bounds;
  std::string integers;
  for (const Column& column : program.columns) {
    names.push_back(column.name);
    bounds += fmt::format(" {} <= {} <= {}\n", number_text(column.lower), column.name,
                          std::isinf(column.upper) ? "+inf" : number_text(column.upper));
    if (column.is_integer()) integers += " " + column.name + "\n";
  }

  std::string text;
  for (const std::string& comment : flat.comments) text += "\\ " + comment + "\n";
  const Objective& goal = program.objectives[kLeader];
  text += fmt::format("{}\n {}: {}\n", goal.maximize ? "Maximize" : "Minimize", objective,
                      objective_text(goal, names));
  text += rows_section(flat, names) + "Bounds\n" + bounds;
  if (!integers.empty()) text += "Generals\n" + integers;
  if (!flat.sos1.empty()) text += "SOS\n";
  UniqueNames set_names = flat.set_names();
  for (int set = 0; set < count(flat.sos1); ++set) {
    text += fmt::format(" {}: S1:: {}:1 {}:2\n", set_names.claim(fmt::format("set{}", set + 1)),
                        names[flat.sos1[set][0]], names[flat.sos1[set][1]]);
  }
  return text + "End\n";
}

}  // namespace biperp::io
