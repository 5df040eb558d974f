// A form is a linear function of the columns, with a number by which literals refer to it. Forms are only
// ever added.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "search/literal.hpp"

namespace biperp::search {

/// The linear functions that literals speak of. The relaxation's variables come first, under their own
/// numbers. Handlers add others. Each thread has a copy, and all copies number a form alike.
class LinearForms {
 public:
  /// `steps` has each column's step, which is 0 unless it is an integer.
  LinearForms(const lp::LinearProgram& relaxation, std::vector<double> steps);

  int size() const { return count(terms_); }

  /// Those beyond the relaxation, in order.
  std::vector<SparseVector> added() const { return {terms_.begin() + relaxation_size_, terms_.end()}; }

  bool is_in_relaxation(FormIndex form) const { return form.value() < relaxation_size_; }
  const SparseVector& terms(FormIndex form) const { return terms_[form]; }

  /// `values` are of the relaxation's variables.
  double value(FormIndex form, const std::vector<double>& values) const {
    return is_in_relaxation(form) ? values[variable_of(form)] : dot(terms_[form], values);
  }

  /// A number of which the function's values are multiples, or 0.
  double step_of(const SparseVector& terms) const;

  /// The literal  function >= 0,  or > 0. The terms must be compressed, and not empty.
  Literal nonnegative(const Affine& function, bool is_strict = false);

  /// If the form takes only the multiples of some step, the equivalent literal that is closed and tight.
  Literal rounded(Literal literal) const;

  /// Of a form beyond the relaxation, which is added if it is new.
  FormIndex index_of(SparseVector terms);

  /// Takes in the forms that other copies have added.
  void catch_up();

 private:
  struct Registry {
    std::mutex mutex;
    std::map<SparseVector, int> numbers;
    std::vector<const SparseVector*> added;
  };

  void add(SparseVector terms);

  int relaxation_size_;
  std::vector<double> column_steps_;
  IndexedVector<FormIndex, SparseVector> terms_;
  IndexedVector<FormIndex, double> steps_;
  std::shared_ptr<Registry> registry_ = std::make_shared<Registry>();
};

}  // namespace biperp::search
