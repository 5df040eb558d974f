#include "studies/trial.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "app/api/solve_with.hpp"
#include "io/formats.hpp"
#include "studies/rewriting.hpp"
#include "support/models.hpp"
#include "verify/exact/proof.hpp"

namespace biperp::studies {
namespace {

constexpr double kSecondsForEach = 1;

/// One study in this many gets the exact check, which costs more than solving it.
constexpr int kExactCheckPeriod = 10;

Attempt::Verdict verdict_on(const Result& result, const testing::Truth& truth) {
  using Verdict = Attempt::Verdict;
  const double least = truth.status == Status::optimal ? truth.value : kInfinity;
  const double allowed = 2e-6 * std::max(1.0, std::abs(truth.value));
  if (result.objective.value_or(kInfinity) < least - allowed) return Verdict::wrong;
  if (result.bound.value_or(-kInfinity) > least + allowed) return Verdict::wrong;
  if (result.status == Status::numerical_trouble) return Verdict::doubted;
  if (result.status == Status::time_limit) return Verdict::unfinished;
  return testing::agrees(result, truth) ? Verdict::right : Verdict::wrong;
}

bool passes_exact_check(const Program& program, const std::vector<double>& values) {
  const io::ModelTexts texts{".bip", {io::Source("study", io::write_bip(program))}};
  const Model model = texts.read();
  std::vector<double> point(values.size());
  for (int column = 0; column < count(values); ++column) {
    point[model.find(program.columns[column].name).value_or(Variable()).index()] = values[column];
  }
  const exact::ExactResult::Kind kind = exact::prove(model, texts, point).kind;
  return kind == exact::ExactResult::Kind::proved || kind == exact::ExactResult::Kind::feasible;
}

void run(Attempt& attempt, const testing::Truth& truth, const Adjustment& adjust, bool checks_exactly,
         LpEngine engine = LpEngine::automatic) {
  Options options;
  options.engine = engine;
  options.time_limit = kSecondsForEach;
  options.threads = 1;
  try {
    const Result result = solve_with(adjust, Model(attempt.program), options);
    attempt.verdict = verdict_on(result, truth);
    if (attempt.verdict != Attempt::Verdict::right) {
      attempt.remark = testing::agrees(result, truth).message();
    } else if (checks_exactly && result.objective && !passes_exact_check(attempt.program, result.values)) {
      attempt.verdict = Attempt::Verdict::wrong;
      attempt.remark = "the point fails the exact check";
    }
  } catch (const std::exception& error) {
    attempt.verdict = Attempt::Verdict::wrong;
    attempt.remark = std::string("exception: ") + error.what();
  }
}

}  // namespace

std::vector<Attempt> try_study(const Study& study, int seed) {
  Attempt plain{{}, "by default", "", study.program};
  run(plain, study.truth, {}, seed % kExactCheckPeriod == 0);

  Data data(~seed);
  const auto choices = testing::choices_of_techniques();
  const auto& choice = *std::next(choices.begin(), data.between(0, count(choices) - 1));
  Attempt varied{{}, "shuffled, " + choice.first, "", shuffled(study.program, data)};
  if (data.one_in(2)) {
    varied.program = in_other_units(varied.program, data);
    varied.setting += ", in other units";
  }
  const int threads = data.one_in(8) ? 2 : 1;
  const auto adjust = [&](SolveSettings& settings) {
    settings.patience = 0;
    settings.techniques = choice.second;
    // A revenue that does not cancel has no range.
    settings.techniques.off &= ~Techniques::bit(Technique::cancellation);
    settings.threads = threads;
  };
  const bool is_sparse = data.one_in(2);
  if (is_sparse) varied.setting += ", sparse engine";
  run(varied, study.truth, adjust, false, is_sparse ? LpEngine::sparse : LpEngine::automatic);
  return {plain, varied};
}

}  // namespace biperp::studies
