#include <fmt/format.h>

#include "biperp/io.hpp"
#include "io/files/files.hpp"
#include "io/formats.hpp"
#include "io/sheet/csv.hpp"
#include "io/text/algebra.hpp"
#include "io/text/json_text.hpp"

namespace biperp {
namespace io {
namespace {

/// An object with a number for each variable.
std::string json_point(const Program& program, const std::vector<double>& values) {
  std::string text;
  for (int index = 0; index < count(values); ++index) {
    text += fmt::format("{}{}: {}", index > 0 ? ", " : "", json_string(program.columns[index].name),
                        json_number(values[index]));
  }
  return "{" + text + "}";
}

std::string json_list(const std::vector<double>& numbers) {
  std::string text;
  for (const double number : numbers) text += (text.empty() ? "" : ", ") + json_number(number);
  return "[" + text + "]";
}

std::string json_statistics(const std::vector<Statistic>& statistics) {
  std::string text;
  for (const auto& [group, name, calls, successes, seconds] : statistics) {
    text += fmt::format(R"({}{{"group": {}, "name": {}, "calls": {}, "successes": {}, "seconds": {:.6f}}})",
                        text.empty() ? "" : ", ", json_string(group), json_string(name), calls, successes,
                        seconds);
  }
  return "[" + text + "]";
}

}  // namespace

std::string write_csv(const Program& program, const Result& result) {
  std::string text = fmt::format("kind,name,value\nresult,status,{}\n", to_string(result.status));
  if (result.objective) text += "result,objective," + number_text(*result.objective) + "\n";
  if (result.bound) text += "result,bound," + number_text(*result.bound) + "\n";
  for (int level = kFollower; level < count(result.level_objectives); ++level) {
    text += fmt::format("result,{} objective,{}\n", level_name(level),
                        number_text(result.level_objectives[level]));
  }
  for (int index = 0; index < count(result.values); ++index) {
    const Column& column = program.columns[index];
    text += fmt::format("{},{},{}\n", level_name(column.level), csv_cell(column.name),
                        number_text(result.values[index]));
  }
  return text;
}

}  // namespace io

std::string to_json(const Model& model, const Result& result) {
  const bool has_point = result.objective.has_value();
  std::string text = fmt::format(
      R"({{"status": "{}", "objective": {}, "bound": {}, "variables": {}, "level_objectives": {}, "seconds": {:.6f}, "nodes": {})",
      to_string(result.status), io::json_number(result.objective.value_or(kInfinity)),
      io::json_number(result.bound.value_or(kInfinity)),
      has_point ? io::json_point(model.program(), result.values) : "null",
      has_point ? io::json_list(result.level_objectives) : "null", result.seconds, result.nodes);
  if (!result.limit.empty()) text += ", \"limit\": " + io::json_point(model.program(), result.limit);
  if (!result.message.empty()) text += ", \"message\": " + io::json_string(result.message);
  if (!result.statistics.empty()) text += ", \"statistics\": " + io::json_statistics(result.statistics);
  return text + "}";
}

void write_result(const Model& model, const Result& result, const std::filesystem::path& file) {
  io::require_fitting_name(file, io::Content::result);
  const bool is_csv = io::extension_of(file) == ".csv";
  io::write_file(file, is_csv ? io::write_csv(model.program(), result) : to_json(model, result) + "\n");
}

}  // namespace biperp
