#include "math/lp/kernels.hpp"

#include <algorithm>

#include "math/lp/choice_loops.hpp"

namespace biperp::lp {
namespace {

struct Portable {
  template <auto Loop, typename... Arguments>
  static auto run(Arguments... arguments) {
    return Loop(arguments...);
  }
};

#if defined(__x86_64__)

struct Avx512 {
  template <auto Loop, typename... Arguments>
  [[gnu::target("avx512f,avx2,fma")]] static auto run(Arguments... arguments) {
    return Loop(arguments...);
  }
};

struct Avx2 {
  template <auto Loop, typename... Arguments>
  [[gnu::target("avx2,fma")]] static auto run(Arguments... arguments) {
    return Loop(arguments...);
  }
};

#endif

/// Blocks and comparisons gain nothing from more than kBlock lanes, and use the `Narrow` instructions.
template <int Lanes, typename Wide, typename Narrow = Wide>
Kernels kernels_for(std::string_view name) {
  constexpr int kFewer = std::min(Lanes, kBlock);
  using Loops = VectorLoops<Lanes>;
  using Choices = ChoiceLoops<kFewer>;
  return {name,
          Wide::template run<Loops::rank_one_update>,
          Wide::template run<Loops::add_outer_product>,
          Wide::template run<Loops::multiply>,
          Wide::template run<Loops::add_multiple>,
          Wide::template run<Loops::scale>,
          Wide::template run<Loops::dot>,
          Narrow::template run<VectorLoops<kFewer>::update_norms>,
          Narrow::template run<VectorLoops<kFewer>::add_blocks>,
          Narrow::template run<Choices::leaving_row>,
          Narrow::template run<Choices::entering_column>,
          Narrow::template run<Choices::steepest_column>};
}

std::vector<Kernels> detect_kernels() {
  std::vector<Kernels> kernels;
#if defined(__x86_64__)
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (has_avx2 && __builtin_cpu_supports("avx512f")) {
    kernels.push_back(kernels_for<8, Avx512, Avx2>("AVX-512"));
  }
  if (has_avx2) kernels.push_back(kernels_for<4, Avx2>("AVX2"));
#endif
  kernels.push_back(kernels_for<2, Portable>("portable"));
  return kernels;
}

}  // namespace

const std::vector<Kernels>& available_kernels() {
  static const std::vector<Kernels> kernels = detect_kernels();
  return kernels;
}

}  // namespace biperp::lp
