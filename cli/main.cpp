#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <exception>
#include <map>
#include <new>
#include <type_traits>

#include "commands.hpp"
#include "help.hpp"
#include "io/formats.hpp"
#include "math/util/techniques.hpp"
#include "option_values.hpp"
#include "signals.hpp"

namespace biperp::cli {
namespace {

class CommandLine {
 public:
  CommandLine() {
    arguments_.options.on_warning = warn;
    app_.set_version_flag("--version", "biperp " BIPERP_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer(std::string("'biperp COMMAND --help' explains a command.\n\n") + kExitCodes);

    CLI::App& solve = add("solve", "Solve a model to global optimality", run_solve);
    add_auxiliary(solve, "AUX");
    add_solving_options(solve);
    add_text(solve, "--known-optimum", "SOLUTION", arguments_.solution,
             "Debugging: stop at the first step that wrongly excludes this point");
    add_markets();
    add_auxiliary(add("info", "Show a model's sizes and class, and the method that 'solve' uses", run_info),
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
    add_number(reformulate, "--margin", "MARGIN", arguments_.reformulation.margin,
               "For a monotone follower, write '> 0' as '>= MARGIN' (default: 1e-4)");
    reformulate.add_flag("--bilinear", arguments_.reformulation.bilinear,
                         "For a monotone follower, write the paper's bilinear system");
  }

  int run(int count, char** words) {
    try {
      app_.parse(count, words);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? kDefinite : kBadInput;
    }
    for (const std::string& doubt : doubts_about(numerals_)) warn(doubt);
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
    add_text(*command, "--encoding", "NAME", arguments_.encoding,
             "The input's encoding, such as cp1250 or gbk (default: UTF-8, or else a guess)");
    command->footer(help_on(name));
    actions_[command] = action;
    return *command;
  }

  /// The library would take the next option for a value that was left out.
  template <typename Text>
  static void add_text(CLI::App& command, const std::string& names, const std::string& placeholder,
                       Text& target, const std::string& summary) {
    const std::string name = names.substr(names.rfind(',') + 1);
    const auto take = [&command, &target, name](const std::string& word) {
      if (word.starts_with('-') && command.get_option_no_throw(word.substr(0, word.find('='))) != nullptr) {
        throw Error(fmt::format("{}: expected a value, but found the option {}", name, word));
      }
      if (word.empty()) warn(name + " is ignored, since its value is empty");
      target = word;
    };
    command.add_option_function<std::string>(names, take, summary)->type_name(placeholder);
  }

  /// The library would read 0,08 as 8, 010 as octal, and an empty word as 0.
  template <typename Number>
  CLI::Option* add_number(CLI::App& command, const std::string& name, const std::string& placeholder,
                          Number& target, const std::string& summary) {
    const auto take = [this, &target, name](const std::string& word) {
      numerals_[name] = word;
      if constexpr (std::is_integral_v<Number>) {
        target = whole_number_value(name, word);
      } else {
        target = number_value(name, word);
      }
    };
    return command.add_option_function<std::string>(name, take, summary)->type_name(placeholder);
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
    using markets::Aim;
    using markets::Policy;
    CLI::App& spatial = add("spatial", "Find the best tariffs on a transport network", run_spatial, "FOLDER",
                            "With supply.csv, demand.csv and routes.csv");
    add_choice(spatial, "--policy", arguments_.regulation.policy,
               {{"each", Policy::each}, {"uniform", Policy::uniform}, {"origin", Policy::origin}},
               "each: a tariff for each route (the default); origin: one for each supply node; uniform: one "
               "price of emissions");

    CLI::App& cournot = add("cournot", "Find the best emissions prices for a power oligopoly", run_cournot,
                            "FIRMS", "A CSV file with a row for each firm");
    add_number(cournot, "--intercept", "A", arguments_.cournot.intercept,
               "The market price is A - B * total output")
        ->required();
    add_number(cournot, "--slope", "B", arguments_.cournot.slope, "See --intercept")->required();
    add_number(cournot, "--renewable-share", "R", arguments_.cournot.renewable_share,
               "The least share of renewable output, from 0 to 1 (default: 0)");
    add_choice(cournot, "--policy", arguments_.regulation.policy,
               {{"each", Policy::each}, {"uniform", Policy::uniform}},
               "each: a charge on each firm's output (the default); uniform: one price of emissions");

    for (CLI::App* command : {&spatial, &cournot}) {
      add_choice(*command, "--objective", arguments_.regulation.aim,
                 {{"paper", Aim::paper}, {"revenue", Aim::revenue}, {"welfare", Aim::welfare}},
                 "What the regulator maximizes: see below (default: paper)");
      add_number(*command, "--cap", "P", arguments_.regulation.cap,
                 "The most that any price or tariff may be (default: no cap)");
      add_number(*command, "--cleanup-cost", "K", arguments_.regulation.cleanup_cost,
                 "What a unit of emissions costs the regulator (default: 1)");
      add_text(*command, "--write-model", "FILE", arguments_.model_output,
               "Also write the bilevel model to this .bip file");
      add_solving_options(*command);
    }
  }

  void add_solving_options(CLI::App& command) {
    command.add_flag("--json", arguments_.json, "Print the result as JSON");
    add_text(command, "-o,--output", "FILE", arguments_.output,
             "Also write the result to this .json or .csv file");
    add_text(command, "--report", "FILE", arguments_.report, "Also write a report, as one HTML page");
    add_limits(command);
    add_text(command, "--checkpoint", "FILE", arguments_.options.checkpoint,
             "Keep the search in this file, from time to time and when it ends");
    add_text(command, "--resume", "FILE", arguments_.options.resume,
             "Go on from this checkpoint, and by default keep the search there too");
    add_number(command, "--gap", "G", arguments_.options.gap,
               "Stop when |objective - bound| <= G * max(1, |objective|) (default: 1e-6)");
    add_number(command, "--threads", "N", arguments_.options.threads,
               "Use at most N threads (default: one for each core)");
    add_choice(command, "--engine", arguments_.options.engine,
               {{"automatic", LpEngine::automatic},
                {"tableau", LpEngine::tableau},
                {"revised", LpEngine::revised},
                {"sparse", LpEngine::sparse},
                {"highs", LpEngine::highs}},
               "Which LP engine goes first");
    command
        .add_option("--without", arguments_.options.without,
                    fmt::format("Switch off techniques: {}", fmt::join(kTechniqueNames, ", ")))
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("NAME,...");
    command.add_flag("--stats", arguments_.options.stats,
                     "Give the time, calls and successes of each phase and technique");
    command.add_flag("-q,--quiet", arguments_.quiet, "Show no progress");
  }

  void add_auxiliary(CLI::App& command, const std::string& name) {
    add_text(command, name, "FILE", arguments_.auxiliary,
             "The follower's part of an .mps model (default: its .aux or .txt)");
  }

  void add_limits(CLI::App& command) {
    add_number(command, "--time-limit", "SECONDS", arguments_.options.time_limit, "Stop after this long");
    add_number(command, "--memory-limit", "MB", arguments_.options.memory_limit,
               "Stop once the process holds this much");
  }

  CLI::App app_{"A global solver for bilevel programs whose follower may have complementarity constraints.",
                "biperp"};
  Arguments arguments_;
  std::map<CLI::App*, Action> actions_;
  std::map<std::string, std::string> numerals_;  ///< The numeric options, as they were typed.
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
