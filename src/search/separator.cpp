#include "search/separator.hpp"

#include <utility>

namespace biperp::search {

Cut make_cut(SparseVector terms, double lower, double size) {
  compress(terms);
  const double unit = terms.empty() ? 1 : largest_magnitude(terms);
  return {scaled(std::move(terms), 1 / unit), (lower - tolerance::kCancellation * size) / unit};
}

}  // namespace biperp::search
