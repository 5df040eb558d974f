#include "search/linear_forms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/tolerances.hpp"

namespace biperp::search {
namespace {

/// A step this much smaller than a coefficient is not worth having, and not to be trusted.
constexpr double kFinestStep = 1e-5;

/// The largest number of which all these are multiples, or 0.
double common_step(const std::vector<double>& sizes) {
  const double largest = largest_magnitude(sizes);
  double step = 0;
  for (double size : sizes) {
    while (size > kFinestStep * largest) step = std::exchange(size, std::abs(std::remainder(step, size)));
  }
  if (step == 0) return 0;
  step = largest / std::round(largest / step);
  const auto is_multiple = [step](double size) {
    return size > step / 2 && std::abs(std::remainder(size, step)) <= tolerance::kRounding * size;
  };
  return std::ranges::all_of(sizes, is_multiple) ? step : 0;
}

}  // namespace

LinearForms::LinearForms(const lp::LinearProgram& relaxation, std::vector<double> steps)
    : relaxation_size_(relaxation.variable_count()), column_steps_(std::move(steps)) {
  for (int variable = 0; variable < relaxation_size_; ++variable) add(relaxation.terms_of(variable));
}

double LinearForms::step_of(const SparseVector& terms) const {
  std::vector<double> sizes;
  for (const auto& [column, value] : terms) {
    if (column_steps_[column] == 0) return 0;
    sizes.push_back(std::abs(value) * column_steps_[column]);
  }
  return common_step(sizes);
}

void LinearForms::add(SparseVector terms) {
  steps_.push_back(step_of(terms));
  terms_.push_back(std::move(terms));
}

void LinearForms::catch_up() {
  const std::lock_guard lock(registry_->mutex);
  while (size() < relaxation_size_ + count(registry_->added)) {
    add(*registry_->added[size() - relaxation_size_]);
  }
}

FormIndex LinearForms::index_of(SparseVector terms) {
  std::unique_lock lock(registry_->mutex);
  const auto [place, is_new] =
      registry_->numbers.emplace(std::move(terms), relaxation_size_ + count(registry_->added));
  if (is_new) registry_->added.push_back(&place->first);
  const FormIndex form(place->second);
  lock.unlock();
  catch_up();
  return form;
}

Literal LinearForms::nonnegative(const Affine& function, bool is_strict) {
  const auto magnitude = [](const Entry& entry) { return std::abs(entry.value); };
  const double unit = std::ranges::max(function.terms, {}, magnitude).value;
  FormIndex form = form_of(function.terms.front().index);
  if (count(function.terms) > 1) {
    SparseVector terms = function.terms;
    for (Entry& entry : terms) entry.value /= unit;
    form = index_of(std::move(terms));
  }
  return {form, unit < 0, is_strict, -function.constant / unit};
}

Literal LinearForms::rounded(Literal literal) const {
  const double step = steps_[literal.form];
  if (step == 0) return literal;
  const double least = literal.side() * literal.value;
  const double margin = std::min(step / 4, tolerance::kLastDigits * std::abs(least));
  const double steps =
      literal.is_strict ? std::floor((least + margin) / step) + 1 : std::ceil((least - margin) / step);
  return {literal.form, literal.is_upper, false, literal.side() * steps * step};
}

}  // namespace biperp::search
