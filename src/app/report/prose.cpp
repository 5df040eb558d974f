#include "app/report/prose.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/report/statistics_table.hpp"
#include "app/report/wording.hpp"
#include "io/text/words.hpp"

namespace biperp::report {
namespace {

/// A longer list is cut short; --json and --output have it all.
constexpr std::size_t kLongestList = 30;

std::string list(const std::vector<std::string>& lines, const std::string& rest) {
  std::string text;
  for (std::size_t k = 0; k < std::min(lines.size(), kLongestList); ++k) {
    text += "  " + io::printable(lines[k]) + "\n";
  }
  return lines.size() > kLongestList
             ? text + fmt::format("  ... and {} more{}\n", lines.size() - kLongestList, rest)
             : text;
}

std::string values_of(const Model& model, const Result& result, int level) {
  std::vector<Variable> variables = model.variables();
  std::erase_if(variables,
                [&](Variable variable) { return model.level(variable) != static_cast<Level>(level); });
  const auto is_zero = [&](Variable variable) { return result.value(variable) == 0; };
  const std::size_t zeros = variables.size() > kLongestList ? std::erase_if(variables, is_zero) : 0;
  std::size_t width = 0;
  for (const Variable variable : variables) {
    width = std::max(width, std::min(model.name(variable).size(), kLongestList));
  }
  std::vector<std::string> lines;
  lines.reserve(variables.size());
  for (const Variable variable : variables) {
    lines.push_back(fmt::format("{:<{}} = {}", model.name(variable), width, precise(result.value(variable))));
  }
  return list(lines, "; the JSON and CSV results have them all") +
         (zeros > 0 ? fmt::format("  ({} at zero)\n", zeros) : "");
}

}  // namespace

std::string prose(const Description& description) {
  std::string text;
  const auto add = [&text](const char* heading, const std::string& line) {
    text += fmt::format("{:<12} {}\n", heading, line);
  };
  for (std::size_t level = 0; level < description.levels.size(); ++level) {
    const Description::Size& size = description.levels[level];
    add(kLevelTitles[level], counted(size.variables, "variable") +
                                 (size.integers > 0 ? fmt::format(" ({} integer)", size.integers) : "") +
                                 ", " + counted(size.rows, "row") +
                                 (size.pairs > 0 ? ", " + counted(size.pairs, "pair") : ""));
  }
  for (const std::string& method : description.routes) add("Method", method);
  add("LP engine", description.engine);
  return text;
}

std::string prose(const Model& model, const Result& result) {
  std::string text = wrapped(headline(result, "leader"));
  if (const std::string advice = limit_advice(model, result); !advice.empty()) {
    text += wrapped(advice);
  }
  for (int level = 0; level < static_cast<int>(result.level_objectives.size()); ++level) {
    text += fmt::format("\n{} (objective {})\n{}", kLevelTitles[level],
                        precise(result.level_objectives[level]), values_of(model, result, level));
  }
  return text + "\n" + effort(result) + "\n" + statistics_text(result);
}

std::string prose(const Model& model, const std::vector<double>& point, const CheckResult& result) {
  if (result.accepted) return "Accepted. The point is feasible, and no lower level has a better response.\n";
  if (result.violations.empty()) {
    return "Not decided. A lower level's problem could not be solved in time, or accurately.\n";
  }
  std::vector<std::string> faults;
  faults.reserve(result.violations.size());
  for (const Violation& violation : result.violations) {
    faults.push_back(violation.place + ": " + violation.cause);
  }
  if (result.better_response.empty()) return "Rejected.\n" + list(faults, "");

  std::vector<std::string> changes;
  for (const Variable variable : model.variables()) {
    const double better = result.better_response[variable.index()];
    if (better == point[variable.index()]) continue;
    changes.push_back(fmt::format("{} = {}, not {}", model.name(variable), precise(better),
                                  precise(point[variable.index()])));
  }
  return "Rejected.\n" + list(faults, "") + "The better response has\n" + list(changes, "");
}

std::string prose(const Model& model, const exact::ExactResult& proof) {
  using Kind = exact::ExactResult::Kind;
  if (proof.kind == Kind::undecided) {
    return wrapped(
        "Not decided. The point passes within the tolerances, but no point in fractions was found near it "
        "that meets the rows with products, such as " +
        proof.reason + ". Their solutions may be irrational.");
  }
  if (proof.kind == Kind::not_feasible || proof.kind == Kind::not_optimal) {
    return fmt::format(
        "Rejected. The point passes within the tolerances, but no point near it with its pattern is exactly "
        "{}.\n",
        proof.kind == Kind::not_feasible ? "feasible"
                                         : "optimal for the " + level_name(model.program().levels() - 1));
  }
  std::vector<std::string> lines;
  for (const Variable variable : model.variables()) {
    lines.push_back(model.name(variable) + " = " + proof.values[variable.index()]);
  }
  const std::string claim =
      proof.kind == Kind::proved
          ? "Accepted exactly. The point below is feasible, and no lower level has a better response.\n"
          : "Accepted. The point below is exactly feasible.\nOptimality is checked only within the "
            "tolerances for " +
                proof.reason + ".\n";
  return claim + "The leader's objective is " + proof.objective + ".\n" + list(lines, "");
}

}  // namespace biperp::report
