#include <algorithm>
#include <cmath>
#include <utility>

#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// z >= intercept + slope * x
struct Line {
  int x;
  double slope;
  double intercept;
};

std::optional<Line> line_under(int z, const Row& row) {
  if (count(row.terms) != 2) return std::nullopt;
  const bool is_first = row.terms[0].index == z;
  const double own = row.terms[is_first ? 0 : 1].value;
  const auto [x, other] = row.terms[is_first ? 1 : 0];
  const double floor = own > 0 ? row.lower : row.upper;
  if (std::isinf(floor) || std::isfinite(own > 0 ? row.upper : row.lower)) return std::nullopt;
  return Line{x, -other / own, floor / own};
}

struct Kink {
  Line falling;
  Line rising;
  double x;
  double z;
};

/// With one line falling and one rising, the kink is z's least value, and its own lower bound can be dropped.
std::optional<Kink> kink_under(int z, const Usage& usage, const Program& program) {
  const Column& column = program.columns[z];
  const bool is_cost_alone =
      usage.is_plain && usage.cost > 0 && usage.functions.empty() && count(usage.rows) == 2;
  if (!is_cost_alone || std::isfinite(column.upper)) return std::nullopt;
  std::optional<Line> falling = line_under(z, program.rows[usage.rows[0].index]);
  std::optional<Line> rising = line_under(z, program.rows[usage.rows[1].index]);
  if (!falling || !rising || falling->x != rising->x) return std::nullopt;
  if (falling->slope > 0) std::swap(falling, rising);
  if (falling->slope >= 0 || rising->slope <= 0) return std::nullopt;
  const double spread = rising->slope - falling->slope;
  const double least = (rising->slope * falling->intercept - falling->slope * rising->intercept) / spread;
  if (!(least >= column.lower)) return std::nullopt;
  return Kink{*falling, *rising, (falling->intercept - rising->intercept) / spread, least};
}

}  // namespace

bool split_at_kinks(PresolveContext& context) {
  Program& program = context.program;
  const std::vector<Usage> usages = context.usages();
  std::vector<bool> is_spent(program.rows.size());
  std::map<int, Affine> definitions;
  for (int z = 0; z < count(usages); ++z) {
    const std::optional<Kink> kink =
        definitions.contains(z) ? std::nullopt : kink_under(z, usages[z], program);
    if (!kink) continue;
    // p takes the number of x, and n that of z.
    const int x = kink->rising.x;
    Column& p = program.columns[x];
    Column& n = program.columns[z];
    if (!usages[x].is_plain || definitions.contains(x) || !(p.lower < kink->x && kink->x < p.upper)) continue;
    definitions[x] = {{{x, 1}, {z, -1}}, kink->x};
    definitions[z] = {{{x, kink->rising.slope}, {z, -kink->falling.slope}}, kink->z};
    n.upper = kink->x - p.lower;
    p.upper -= kink->x;
    n.lower = p.lower = 0;
    for (const Entry& row : usages[z].rows) is_spent[row.index] = true;
  }
  const bool has_split = !definitions.empty();
  context.remove_rows(is_spent);
  context.substitute(definitions);
  return has_split;
}

}  // namespace biperp::presolve
