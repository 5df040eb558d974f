#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <exception>
#include <map>
#include <new>

#include "commands.hpp"
#include "core/techniques.hpp"
#include "help.hpp"
#include "io/formats.hpp"
#include "signals.hpp"

namespace biperp::cli {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "biperp " BIPERP_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer(std::string("'biperp COMMAND --help' explains a command.\n\n") + kExitCodes);

    CLI::App& solve = add("solve", "Solve a model to global optimality", run_solve);
    add_auxiliary(solve, "AUX");
    add_solving_options(solve);
    solve
        .add_option("--known-optimum", arguments_.solution,
                    "Debugging: stop at the first step that wrongly excludes this point")
        ->type_name("SOLUTION");
    add_markets();
    add_auxiliary(add("info", "Show a model's sizes and class, and the route that 'solve' takes", run_info),
                  "AUX");

    CLI::App& check = add("check", "Is this point feasible, and optimal for the follower?", run_check);
    check.add_option("SOLUTION", arguments_.solution, "A result file, or lines of 'name value'")->required();
    add_auxiliary(check, "--aux");
    check.add_flag("--exact", arguments_.exact,
                   "Also rebuild the point in fractions, and check it with no tolerance");
    add_limits(check);

    CLI::App& convert = add("convert", "Write the same model in another format", run_convert);
    convert.add_option("OUT", arguments_.output, "A " + io::model_extensions() + " file")->required();
    add_auxiliary(convert, "--aux");

    CLI::App& reformulate =
        add("reformulate", "Write a single-level problem for another solver", run_reformulate);
    reformulate.add_option("OUT", arguments_.output, "An .lp or .mps file")->required();
    add_auxiliary(reformulate, "--aux");
    reformulate
        .add_option("--margin", arguments_.reformulation.margin,
                    "For a monotone follower, write '> 0' as '>= MARGIN'")
        ->type_name("MARGIN")
        ->capture_default_str();
    reformulate.add_flag("--bilinear", arguments_.reformulation.bilinear,
                         "For a monotone follower, write the paper's bilinear system");
  }

  int run(int count, char** words) {
    try {
      app_.parse(count, words);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? kDefinite : kBadInput;
    }
    for (const auto& [command, action] : actions_) {
      if (command->parsed()) return action(arguments_);
    }
    fmt::print(stderr, "{}", app_.help());
    return kBadInput;
  }

 private:
  using Action = int (*)(const Arguments&);

  CLI::App& add(const std::string& name, const std::string& summary, Action action,
                const std::string& input = "MODEL",
                const std::string& about_input = "A " + io::model_extensions() +
                                                 " file, or - for .bip on standard input") {
    CLI::App* command = app_.add_subcommand(name, summary);
    command->add_option(input, arguments_.model, about_input)->required();
    command->footer(help_on(name));
    actions_[command] = action;
    return *command;
  }

  template <typename Value>
  static void add_choice(CLI::App& command, const std::string& name, Value& target,
                         const std::map<std::string, Value>& choices, const std::string& summary) {
    command
        .add_option_function<std::string>(
            name, [&target, choices](const std::string& word) { target = choices.at(word); }, summary)
        ->check(CLI::IsMember(choices));
  }

  void add_markets() {
    using markets::Policy;
    CLI::App& spatial = add("spatial", "Find the best tariffs on a transport network", run_spatial, "FOLDER",
                            "With supply.csv, demand.csv and routes.csv");
    add_choice(spatial, "--policy", arguments_.regulation.policy,
               {{"each", Policy::each}, {"uniform", Policy::uniform}, {"origin", Policy::origin}},
               "each: a tariff for each route (the default); origin: one for each supply node; uniform: one "
               "price of emissions");

    CLI::App& cournot = add("cournot", "Find the best emissions prices for a power oligopoly", run_cournot,
                            "FIRMS", "A CSV file with a row for each firm");
    cournot
        .add_option("--intercept", arguments_.cournot.intercept, "The market price is A - B * total output")
        ->type_name("A")
        ->required();
    cournot.add_option("--slope", arguments_.cournot.slope, "See --intercept")->type_name("B")->required();
    cournot
        .add_option("--renewable-share", arguments_.cournot.renewable_share,
                    "The least share of renewable output, from 0 to 1")
        ->type_name("R")
        ->capture_default_str();
    add_choice(cournot, "--policy", arguments_.regulation.policy,
               {{"each", Policy::each}, {"uniform", Policy::uniform}},
               "each: a charge on each firm's output (the default); uniform: one price of emissions");

    for (CLI::App* command : {&spatial, &cournot}) {
      command
          ->add_option("--cap", arguments_.regulation.cap,
                       "The most that any price or tariff may be (default: no cap)")
          ->type_name("P");
      command
          ->add_option("--cleanup-cost", arguments_.regulation.cleanup_cost,
                       "What a unit of emissions costs the regulator")
          ->type_name("K")
          ->capture_default_str();
      command
          ->add_option("--write-model", arguments_.model_output,
                       "Also write the bilevel model to this .bip file")
          ->type_name("FILE");
      add_solving_options(*command);
    }
  }

  void add_solving_options(CLI::App& command) {
    command.add_flag("--json", arguments_.json, "Print the result as JSON");
    command.add_option("-o,--output", arguments_.output, "Also write the result to this .json or .csv file")
        ->type_name("FILE");
    command.add_option("--report", arguments_.report, "Also write a report, as one HTML page")
        ->type_name("FILE");
    add_limits(command);
    command
        .add_option("--checkpoint", arguments_.options.checkpoint,
                    "Keep the search in this file, from time to time and when it ends")
        ->type_name("FILE");
    command
        .add_option("--resume", arguments_.options.resume,
                    "Go on from this checkpoint, and by default keep the search there too")
        ->type_name("FILE");
    command
        .add_option("--gap", arguments_.options.gap,
                    "Stop when |objective - bound| <= G * max(1, |objective|)")
        ->type_name("G")
        ->capture_default_str();
    command
        .add_option("--threads", arguments_.options.threads,
                    "Use at most N threads (default: one for each core)")
        ->type_name("N");
    add_choice(command, "--engine", arguments_.options.engine,
               {{"automatic", LpEngine::automatic},
                {"tableau", LpEngine::tableau},
                {"revised", LpEngine::revised},
                {"highs", LpEngine::highs}},
               "Which LP engine goes first");
    command
        .add_option("--without", arguments_.options.without,
                    fmt::format("Switch off techniques: {}", fmt::join(kTechniqueNames, ", ")))
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("NAME,...");
    command.add_flag("-q,--quiet", arguments_.quiet, "Show no progress");
  }

  void add_auxiliary(CLI::App& command, const std::string& name) {
    command.add_option(name, arguments_.auxiliary,
                       "The follower's part of an .mps model (default: its .aux or .txt)");
  }

  void add_limits(CLI::App& command) {
    command.add_option("--time-limit", arguments_.options.time_limit, "Stop after this long")
        ->type_name("SECONDS");
    command
        .add_option("--memory-limit", arguments_.options.memory_limit,
                    "Stop once the process holds this much")
        ->type_name("MB");
  }

  CLI::App app_{"A global solver for bilevel programs whose follower may have complementarity constraints.",
                "biperp"};
  Arguments arguments_;
  std::map<CLI::App*, Action> actions_;
};

int fail(const char* message, int code) {
  release_broken_pipe();
  std::fprintf(stderr, "biperp: %s\n", message);
  return code;
}

}  // namespace
}  // namespace biperp::cli

int main(int count, char** words) {
  using namespace biperp::cli;
  // A write past the limit on file size then fails, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int code = CommandLine().run(count, words);
    const bool is_printed = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
    return is_printed ? code : fail("cannot write to standard output", kBadInput);
  } catch (const biperp::Error& error) {
    return fail(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", kNotDefinite);
  } catch (const std::exception& error) {
    return fail(error.what(), kNotDefinite);
  }
}
