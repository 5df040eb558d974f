// A technique is a way to go faster. None changes an answer, and each can be switched off.
#pragma once

#include <array>
#include <string_view>

namespace biperp {

/// Checkpoints hold these numbers, so a new one goes last.
enum class Technique {
  presolve,
  projection,
  parametric,
  monotone_cut,
  tightening,
  propagation,
  probing,
  heuristics
};

/// As users write them, in the same order.
inline constexpr auto kTechniqueNames =
    std::to_array<std::string_view>({"presolve", "projection", "parametric", "monotone-cut", "tightening",
                                     "propagation", "probing", "heuristics"});

/// All of them, at first.
struct Techniques {
  unsigned off = 0;  ///< A bit for each.

  static unsigned bit(Technique technique) { return 1U << static_cast<unsigned>(technique); }
  bool has(Technique technique) const { return (off & bit(technique)) == 0; }

  Techniques without(Technique technique) const { return {off | bit(technique)}; }

  /// Those that leave a program as it was written.
  static Techniques without_rewriting() {
    return {~(bit(Technique::propagation) | bit(Technique::probing) | bit(Technique::heuristics))};
  }
};

}  // namespace biperp
