#include <atomic>

#include "app/api/solve_with.hpp"
#include "app/report/market_tables.hpp"
#include "app/report/pages.hpp"
#include "app/report/progress_table.hpp"
#include "app/report/prose.hpp"
#include "io/formats.hpp"
#include "remote.hpp"

namespace biperp::python {
namespace {

/// A result as JSON, as CSV, as text, for a notebook, and as a page. Text outlives the model, and pickles.
using Texts = std::tuple<std::string, std::string, std::string, std::string, std::string>;

/// One call of the solver, which another thread may interrupt.
struct Job {
  Options options;
  bool is_verbose = false;
  Adjustment adjust;
  std::atomic<bool> is_interrupted = false;
  report::ProgressTable table;
  report::Log log;

  Options watched() {
    options.interrupt = &is_interrupted;
    return log.attach(is_verbose ? table.attach(options) : options);
  }

  void delegate(std::function<void(Tree)> dispatch, double seconds_alone) {
    adjust = [this, dispatch = std::move(dispatch), seconds_alone](SolveSettings& settings) {
      settings.hooks.seconds_alone = seconds_alone;
      settings.hooks.dispatch = [this, &dispatch](const SearchInput& input,
                                                  search::NodeDispatcher& dispatcher, const Stop& stop) {
        dispatch({input, dispatcher, stop, options.engine});
      };
    };
  }

  Texts solve_model(const Model& model) {
    const Result result = solve_with(adjust, model, watched());
    table.close();
    return {to_json(model, result), io::write_csv(model.program(), result), report::prose(model, result),
            report::model_summary(model, result), report::model_page("Model", model, result, log)};
  }

  Texts study(const markets::Market& market, const markets::Regulation& regulation, const std::string& name,
              bool traces_curve) {
    const markets::Study found = run_study(market, regulation, watched(), traces_curve, adjust);
    table.close();
    return {report::to_json(found), report::to_csv(found), report::to_text(found),
            report::market_summary(found), report::market_page(name, found, log)};
  }

  std::string describe_model(const Model& model) const { return report::prose(describe(model, options)); }

  std::pair<CheckResult, std::string> check_point(const Model& model, const std::vector<double>& point) {
    const CheckResult result = check(model, point, watched());
    return {result, report::prose(model, point, result)};
  }
};

}  // namespace

void bind_solving(nb::module_& module) {
  nb::enum_<LpEngine>(module, "Engine")
      .value("automatic", LpEngine::automatic)
      .value("tableau", LpEngine::tableau)
      .value("revised", LpEngine::revised)
      .value("sparse", LpEngine::sparse)
      .value("highs", LpEngine::highs);
  nb::class_<Progress>(module, "Progress")
      .def_ro("seconds", &Progress::seconds)
      .def_ro("nodes", &Progress::nodes)
      .def_ro("open_nodes", &Progress::open_nodes)
      .def_ro("bound", &Progress::bound)
      .def_ro("objective", &Progress::objective);
  nb::class_<Options>(module, "Options")
      .def_rw("time_limit", &Options::time_limit)
      .def_rw("memory_limit", &Options::memory_limit)
      .def_rw("checkpoint", &Options::checkpoint)
      .def_rw("resume", &Options::resume)
      .def_rw("on_warning", &Options::on_warning)
      .def_rw("gap", &Options::gap)
      .def_rw("threads", &Options::threads)
      .def_rw("engine", &Options::engine)
      .def_rw("without", &Options::without)
      .def_rw("stats", &Options::stats)
      .def_rw("on_progress", &Options::on_progress);
  nb::class_<Violation>(module, "Violation")
      .def_ro("place", &Violation::place)
      .def_ro("cause", &Violation::cause)
      .def_ro("amount", &Violation::amount);
  nb::class_<CheckResult>(module, "CheckResult")
      .def_ro("accepted", &CheckResult::accepted)
      .def_ro("violations", &CheckResult::violations)
      .def_ro("better_response", &CheckResult::better_response);
  nb::class_<Job>(module, "Job")
      .def(nb::init<>())
      .def_rw("options", &Job::options)
      .def_rw("is_verbose", &Job::is_verbose)
      .def("delegate", &Job::delegate)
      .def("interrupt", [](Job& job) { job.is_interrupted = true; })
      .def("solve", &Job::solve_model, WithoutGil())
      .def("study", &Job::study, WithoutGil())
      .def("check", &Job::check_point, WithoutGil())
      .def("describe", &Job::describe_model, WithoutGil());
}

}  // namespace biperp::python
