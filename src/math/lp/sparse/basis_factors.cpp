#include "math/lp/sparse/basis_factors.hpp"

#include <cmath>
#include <utility>

namespace biperp::lp {
namespace {

constexpr int kMostUpdates = 1000;

/// The new pivot is computed in two ways, which may differ by this share.
constexpr double kPivotDisagreement = 1e-8;

/// The weight of the last result in the usual number of entries.
constexpr double kAdaptation = 0.2;

/// Keeps the entries that are beyond the noise, without a branch.
template <typename EntryAt>
void gather(int size, double noise, SparseVector& buffer, SparseVector& kept, EntryAt entry_at) {
  if (count(buffer) < size) buffer.resize(size);
  Entry* end = buffer.data();
  for (int index = 0; index < size; ++index) {
    const Entry entry = *end = entry_at(index);
    end += static_cast<int>(std::abs(entry.value) > noise);
  }
  kept.assign(buffer.data(), end);
}

template <typename Vector>
double product_with(std::span<const Entry> terms, const Vector& vector) {
  double sum = 0;
  for (const auto& [index, value] : terms) sum += value * vector[index];
  return sum;
}

}  // namespace

void SparseAccumulator::grow_to(int size) {
  if (size <= count(values_)) return;
  values_.resize(size);
  marks_.resize((size + kBits - 1) / kBits);
}

const LuFactors& BasisFactors::factorize(const PackedVectors& columns, Workspace& space) {
  lu_ = std::make_shared<const LuFactors>(factorize_basis(columns));
  const int size = columns.size();
  position_at_ = lu_->column_at;
  inverse_pivots_.resize(size);
  step_of_.resize(size);
  for (int step = 0; step < size; ++step) {
    inverse_pivots_[step] = 1 / lu_->pivots[step];
    step_of_[position_at_[step]] = step;
  }
  row_etas_ = spikes_ = {};
  update_work_ = 0;
  space.first.grow_to(size);
  space.second.grow_to(size);
  space.work += lu_->work;
  return *lu_;
}

bool BasisFactors::prefers_dense(double usual_entries) const {
  constexpr double kCostOfSparseEntry = 10;
  return kCostOfSparseEntry * usual_entries > count(lu_->lower) + count(lu_->upper) + count(position_at_);
}

void BasisFactors::solve(SparseVector& vector, Workspace& space, double noise, bool keeps_spike) const {
  double& usual = space.usual_entries[noise == 0 ? 0 : 1 + static_cast<int>(keeps_spike)];
  (this->*(prefers_dense(usual) ? &BasisFactors::solve_dense : &BasisFactors::solve_sparse))(
      vector, space, noise, keeps_spike);
  usual += kAdaptation * (count(vector) - usual);
  space.work += 10.0 * count(vector) + row_etas_.entries();
}

void BasisFactors::solve_transposed(SparseVector& vector, Workspace& space, double noise,
                                    bool keeps_eta) const {
  double& usual = space.usual_entries[noise == 0 ? 3 : 4 + static_cast<int>(keeps_eta)];
  (this->*(prefers_dense(usual) ? &BasisFactors::solve_transposed_dense
                                : &BasisFactors::solve_transposed_sparse))(vector, space, noise, keeps_eta);
  usual += kAdaptation * (count(vector) - usual);
  space.work += 10.0 * count(vector) + spikes_.entries();
}

void BasisFactors::solve_dense(SparseVector& vector, Workspace& space, double noise, bool keeps_spike) const {
  const int size = count(step_of_);
  const int steps = count(position_at_);
  space.dense.assign(steps, 0);
  double* const values = space.dense.data();
  const double* const inverse = inverse_pivots_.data();
  for (const auto& [row, value] : vector) values[lu_->step_of_row[row]] += value;
  for (const auto& [row, column, value] : lu_->lower) values[row] -= value * values[column];
  for (int step = size; step < steps; ++step) values[step] = product_with(row_etas_[step - size], values);
  if (keeps_spike) {
    gather(steps, noise, space.gathered, space.spike, [&](int step) {
      return Entry{step, inverse[step] == 0 ? 0 : values[step]};
    });
  }
  for (int step = steps - 1; step >= size; --step) {
    const double solved = values[step] * inverse[step];
    if (solved == 0) continue;
    for (const auto& [row, value] : spikes_[step - size]) values[row] -= value * solved;
  }
  for (int index = count(lu_->upper) - 1; index >= 0; --index) {
    const auto& [row, column, value] = lu_->upper[index];
    values[row] -= value * inverse[column] * values[column];
  }
  gather(steps, noise, space.gathered, vector, [&](int step) {
    return Entry{position_at_[step], values[step] * inverse[step]};
  });
}

void BasisFactors::solve_transposed_dense(SparseVector& vector, Workspace& space, double noise,
                                          bool keeps_eta) const {
  const int size = count(step_of_);
  const int steps = count(position_at_);
  space.dense.assign(steps, 0);
  double* const values = space.dense.data();
  const double* const inverse = inverse_pivots_.data();
  for (const auto& [position, value] : vector) values[step_of_[position]] += value;
  for (const auto& [row, column, value] : lu_->upper) values[column] -= value * inverse[row] * values[row];
  for (int step = 0; step < size; ++step) values[step] *= inverse[step];
  for (int step = size; step < steps; ++step) {
    if (inverse[step] != 0) {
      values[step] = (values[step] - product_with(spikes_[step - size], values)) * inverse[step];
    }
  }
  if (keeps_eta) {
    gather(steps, noise, space.gathered, space.row_eta, [&](int step) { return Entry{step, values[step]}; });
  }
  for (int step = steps - 1; step >= size; --step) {
    const double solved = values[step];
    if (solved == 0) continue;
    for (const auto& [row, value] : row_etas_[step - size]) values[row] += value * solved;
  }
  for (int index = count(lu_->lower) - 1; index >= 0; --index) {
    const auto& [row, column, value] = lu_->lower[index];
    values[column] -= value * values[row];
  }
  gather(size, noise, space.gathered, vector, [&](int step) {
    return Entry{lu_->row_at[step], values[step]};
  });
}

void BasisFactors::solve_sparse(SparseVector& vector, Workspace& space, double noise,
                                bool keeps_spike) const {
  const LuFactors& lu = *lu_;
  const int size = count(step_of_);
  SparseAccumulator& first = space.first;
  SparseAccumulator& second = space.second;
  for (const auto& [row, value] : vector) first.add(lu.step_of_row[row], value);
  first.drain_upwards(noise, [&](int step, double value) {
    second.add(step, value);
    first.add(lu.lower_columns[step], -value);
  });
  for (int update = 0; update < updates(); ++update) {
    const double value = product_with(row_etas_[update], second);
    if (value != 0) second.add(size + update, value);
  }
  if (keeps_spike) {
    space.spike.clear();
    second.drain_upwards(noise, [&](int step, double value) {
      if (inverse_pivots_[step] != 0) space.spike.push_back({step, value});
    });
    second.add(space.spike, 1);
  }
  vector.clear();
  second.drain_downwards(noise, [&](int step, double value) {
    value *= inverse_pivots_[step];
    if (value == 0) return;
    vector.push_back({position_at_[step], value});
    second.add(step < size ? lu.upper_columns[step] : spikes_[step - size], -value);
  });
}

void BasisFactors::solve_transposed_sparse(SparseVector& vector, Workspace& space, double noise,
                                           bool keeps_eta) const {
  const LuFactors& lu = *lu_;
  const int size = count(step_of_);
  SparseAccumulator& first = space.first;
  SparseAccumulator& second = space.second;
  for (const auto& [position, value] : vector) {
    (step_of_[position] < size ? first : second).add(step_of_[position], value);
  }
  SparseVector& solved = keeps_eta ? space.row_eta : vector;
  solved.clear();
  first.drain_upwards(noise, [&](int step, double value) {
    value *= inverse_pivots_[step];
    if (value == 0) return;
    second.add(step, value);
    solved.push_back({step, value});
    first.add(lu.upper_rows[step], -value);
  });
  for (int update = 0, step = size; update < updates(); ++update, ++step) {
    if (inverse_pivots_[step] == 0) continue;
    const double rest = second[step] - product_with(spikes_[update], second);
    const double value = std::abs(rest) > noise ? rest * inverse_pivots_[step] : 0;
    if (value != second[step]) second.set(step, value);
    if (value != 0) solved.push_back({step, value});
  }
  vector.clear();
  second.drain_downwards(noise, [&](int step, double value) {
    if (step >= size) return second.add(row_etas_[step - size], value);
    vector.push_back({lu.row_at[step], value});
    second.add(lu.lower_rows[step], -value);
  });
}

// With w = e_t'U⁻¹, the row  u_tt w'U  is zero but for its diagonal. It takes the place of row t.
bool BasisFactors::replace(int position, double pivot, Workspace& space) {
  const int old_step = step_of_[position];
  const double old_pivot = 1 / std::exchange(inverse_pivots_[old_step], 0);
  space.first.add(space.spike, 1);
  const double check = product_with(space.row_eta, space.first);
  space.first.drain_upwards(0, [&](int step, double value) {
    if (step != old_step) spikes_.add(step, value);
  });
  spikes_.close();
  row_etas_.add(old_step, 1);
  for (const auto& [step, value] : space.row_eta) {
    if (step != old_step) row_etas_.add(step, value * old_pivot);
  }
  row_etas_.close();

  step_of_[position] = count(position_at_);
  position_at_.push_back(position);
  inverse_pivots_.push_back(1 / (old_pivot * pivot));
  update_work_ += 3 * row_etas_.entries() + spikes_.entries() + 8 * updates();
  space.first.grow_to(count(position_at_));
  space.second.grow_to(count(position_at_));
  return std::abs(check - pivot) <= kPivotDisagreement * std::abs(pivot);
}

bool BasisFactors::is_worn() const { return updates() >= kMostUpdates || update_work_ > 5 * lu_->work; }

std::size_t BasisFactors::bytes() const {
  const std::size_t entries = lu_->lower_rows.entries() + lu_->upper_rows.entries();
  return 64 * position_at_.size() + sizeof(Entry) * (3 * entries + row_etas_.entries() + spikes_.entries());
}

}  // namespace biperp::lp
