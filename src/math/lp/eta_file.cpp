#include "math/lp/eta_file.hpp"

#include <algorithm>

#include "math/util/linear.hpp"

namespace biperp::lp {

void EtaFile::truncate(int size) {
  if (size >= count(steps_)) return;
  numbers_.resize(steps_[size].start);
  steps_.resize(size);
}

void EtaFile::record(int row, const AlignedVector& vector, bool is_pivot) {
  const std::size_t start = numbers_.size();
  steps_.push_back({start, count(vector), row, is_pivot});
  numbers_.resize(start + vector.size());
  std::ranges::copy(vector, numbers_.data() + start);
}

void EtaFile::undo(int first, AlignedVector& weights) const {
  for (int index = size() - 1; index >= first; --index) {
    const Step& step = steps_[index];
    const double* vector = numbers_.data() + step.start;
    if (step.is_pivot) {
      weights[step.row] = kernels_->dot(vector, weights.data(), step.length);
    } else {
      kernels_->add_multiple(weights.data(), weights[step.row], vector, step.length);
    }
  }
}

}  // namespace biperp::lp
