#include "commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "app/markets/formulation.hpp"
#include "app/report/market_tables.hpp"
#include "app/report/pages.hpp"
#include "app/report/progress_table.hpp"
#include "app/report/prose.hpp"
#include "io/files/destination.hpp"
#include "io/files/files.hpp"
#include "io/points/point_reader.hpp"
#include "limits.hpp"

namespace biperp::cli {
namespace {

using report::ProgressTable;
using report::prose;

io::ModelTexts texts_of(const Arguments& arguments) {
  if (arguments.model != "-") {
    return io::ModelTexts::of(arguments.model, arguments.auxiliary, arguments.encoding);
  }
  if (!arguments.auxiliary.empty()) {
    throw Error("standard input is read as .bip, which takes no auxiliary file");
  }
  return {".bip", {io::Source("standard input", io::read_standard_input(), arguments.encoding)}};
}

/// Results are written as UTF-8 whatever the model was in, so --encoding applies only in place of a guess.
std::vector<double> load_point(const Arguments& arguments, const Model& model) {
  const std::string bytes = io::read_file(arguments.solution);
  io::Source source(arguments.solution, bytes);
  if (!source.encoding_note().empty()) source = io::Source(arguments.solution, bytes, arguments.encoding);
  const io::PointFile point = io::read_point_file(model.program(), source);
  for (const std::string& note : point.notes) warn(source.name() + ": " + note);
  return point.values;
}

Model load(const Arguments& arguments) { return texts_of(arguments).read(); }

/// An error that is about the model as a whole gets the file's name.
template <typename Action>
auto about_model(const Arguments& arguments, Action action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error((arguments.model == "-" ? "standard input" : arguments.model) + ": " + error.what());
  }
}

/// With those that are read without being named.
std::vector<std::filesystem::path> input_files(const Arguments& arguments) {
  std::vector<std::filesystem::path> files = markets::tables_in(arguments.model);
  files.insert(files.end(), {arguments.model, arguments.auxiliary, arguments.solution});
  if (arguments.auxiliary.empty()) files.push_back(io::default_auxiliary(arguments.model));
  std::error_code ignored;
  if (arguments.model == "-" && std::filesystem::is_regular_file("/dev/stdin", ignored)) {
    files.emplace_back("/dev/stdin");
  }
  return files;
}

/// Refuses, before any work is done, a path that cannot be written or whose file would be lost.
void require_safe_outputs(const Arguments& arguments, const std::string& further_output = "") {
  namespace fs = std::filesystem;
  std::error_code ignored;
  std::vector<fs::path> taken = input_files(arguments);
  const Options& options = arguments.options;
  if (!options.checkpoint.empty() && !fs::equivalent(options.checkpoint, options.resume, ignored)) {
    taken.push_back(options.resume);
  }
  const std::string checkpoint = options.checkpoint.empty() ? options.resume : options.checkpoint;
  std::vector<fs::path> appended;  // Several outputs may follow each other in a log or a pipe.
  for (const std::string& output :
       {checkpoint, arguments.output, arguments.report, arguments.model_output, further_output}) {
    if (output.empty()) continue;
    if (output == "-") warn("'-' names a file here; for standard output, name /dev/stdout");
    const io::Destination destination = io::destination_of(output);
    const bool is_replaced = destination.kind == io::Destination::Kind::file;
    const auto is_same = [&](const fs::path& other) {
      return fs::equivalent(other, output, ignored) || io::destination_of(other).path == destination.path;
    };
    if (std::ranges::any_of(taken, is_same) || (is_replaced && std::ranges::any_of(appended, is_same))) {
      throw Error(output + ": this command already uses the file, and would overwrite it");
    }
    io::require_writable(output);
    (is_replaced ? taken : appended).emplace_back(output);
  }
}

/// The options of a solve that shows its progress and keeps a log.
Options watched(const Arguments& arguments, const ProcessLimits& limits, ProgressTable& table,
                report::Log& log) {
  Options options = limits.what_is_left();
  return log.attach(arguments.quiet ? options : table.attach(options));
}

std::string name_of_input(const Arguments& arguments) {
  const std::filesystem::path path = std::filesystem::absolute(arguments.model).lexically_normal();
  return arguments.model == "-" ? "Model"
                                : (path.has_filename() ? path : path.parent_path()).filename().string();
}

int exit_code(const Result& result) { return is_definite(result.status) ? kDefinite : kNotDefinite; }

/// If this fails the files are still written, and main() reports it.
void print_result(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stdout); }

int deliver(const Arguments& arguments, const Model& model, const Result& result, const report::Log& log) {
  print_result(arguments.json ? to_json(model, result) + "\n" : prose(model, result));
  if (!arguments.output.empty()) write_result(model, result, arguments.output);
  if (!arguments.report.empty()) {
    io::write_file(arguments.report, report::model_page(name_of_input(arguments), model, result, log));
  }
  return exit_code(result);
}

ProcessLimits limits_of_solve(const Arguments& arguments) {
  io::require_fitting_name(arguments.output, io::Content::result);
  io::require_fitting_name(arguments.report, io::Content::report);
  require_safe_outputs(arguments);
  return {arguments.options,
          [&arguments](const Result& result) { return deliver(arguments, Model(), result, {}); }};
}

int run_market(const Arguments& arguments, const std::function<markets::Market()>& read) {
  const ProcessLimits limits = limits_of_solve(arguments);
  const markets::Market market = limits.within(read);
  if (!arguments.model_output.empty()) {
    write_model(markets::Formulation(market, arguments.regulation).model(), arguments.model_output);
  }
  ProgressTable table;
  report::Log log;
  const markets::Study study = run_study(market, arguments.regulation, watched(arguments, limits, table, log),
                                         !arguments.report.empty());
  table.close();
  print_result(arguments.json ? report::to_json(study) + "\n" : report::to_text(study));
  if (!arguments.output.empty()) {
    io::write_file(arguments.output, io::extension_of(arguments.output) == ".csv"
                                         ? report::to_csv(study)
                                         : report::to_json(study) + "\n");
  }
  if (!arguments.report.empty()) {
    io::write_file(arguments.report, report::market_page(name_of_input(arguments), study, log));
  }
  return exit_code(study.result);
}

int report_written(const Arguments& arguments, const std::vector<std::string>& notes) {
  for (const std::string& note : notes) fmt::print(stderr, "Note: {}.\n", note);
  fmt::print("Wrote {}\n", arguments.output);
  return kDefinite;
}

}  // namespace

void warn(const std::string& warning) { std::fprintf(stderr, "biperp: warning: %s\n", warning.c_str()); }

int run_solve(const Arguments& arguments) {
  const ProcessLimits limits = limits_of_solve(arguments);
  const Model model = limits.within([&] { return load(arguments); });
  ProgressTable table;
  report::Log log;
  Options options = watched(arguments, limits, table, log);
  if (!arguments.solution.empty()) options.known_optimum = load_point(arguments, model);
  const Result result = about_model(arguments, [&] { return solve(model, options); });
  table.close();
  return deliver(arguments, model, result, log);
}

int run_spatial(const Arguments& arguments) {
  return run_market(arguments, [&] { return markets::read_spatial(arguments.model, arguments.encoding); });
}

int run_cournot(const Arguments& arguments) {
  return run_market(arguments, [&] {
    return markets::read_cournot(arguments.model, arguments.cournot, arguments.encoding);
  });
}

int run_info(const Arguments& arguments) {
  const Model model = load(arguments);
  fmt::print("{}", prose(about_model(arguments, [&] { return describe(model, arguments.options); })));
  return kDefinite;
}

int run_check(const Arguments& arguments) {
  const ProcessLimits limits(arguments.options, [](const Result& result) {
    fmt::print("Not decided. The check ended with {}.\n", to_string(result.status));
    return kNotDefinite;
  });
  const io::ModelTexts texts = limits.within([&] { return texts_of(arguments); });
  const Model model = limits.within([&] { return texts.read(); });
  const std::vector<double> point = limits.within([&] { return load_point(arguments, model); });
  const CheckResult result =
      about_model(arguments, [&] { return check(model, point, limits.what_is_left()); });
  if (!result.accepted || !arguments.exact) {
    fmt::print("{}", prose(model, point, result));
    return result.accepted ? kDefinite : kNotDefinite;
  }
  const exact::ExactResult proof = limits.within([&] { return exact::prove(model, texts, point); });
  fmt::print("{}", prose(model, proof));
  return proof.kind == exact::ExactResult::Kind::proved || proof.kind == exact::ExactResult::Kind::feasible
             ? kDefinite
             : kNotDefinite;
}

int run_convert(const Arguments& arguments) {
  require_safe_outputs(arguments, io::written_auxiliary(arguments.output));
  return report_written(arguments, write_model(load(arguments), arguments.output));
}

int run_reformulate(const Arguments& arguments) {
  require_safe_outputs(arguments);
  const Model model = load(arguments);
  return report_written(arguments, about_model(arguments, [&] {
                          return write_reformulation(model, arguments.output, arguments.reformulation);
                        }));
}

}  // namespace biperp::cli
