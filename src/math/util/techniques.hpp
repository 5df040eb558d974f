// A technique is a way to go faster. None changes an answer, and each can be switched off.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace biperp {

/// A new one goes last, here and in kTechniqueNames.
enum class Technique {
  presolve,
  projection,
  parametric,
  monotone_cut,
  tightening,
  propagation,
  probing,
  heuristics,
  learning,
  cut_pool,
  cancellation,
  evaluation,
  components,
  tracing,
  enumeration,
  paths,
  aliases,
  price_network,
  direction_branching,
};

/// As users and checkpoints write them, in the same order.
inline constexpr auto kTechniqueNames = std::to_array<std::string_view>({
    "presolve",
    "projection",
    "parametric",
    "monotone-cut",
    "tightening",
    "propagation",
    "probing",
    "heuristics",
    "learning",
    "cut-pool",
    "cancellation",
    "evaluation",
    "components",
    "tracing",
    "enumeration",
    "paths",
    "aliases",
    "price-network",
    "direction-branching",
});

constexpr std::string_view name_of(Technique technique) {
  return kTechniqueNames.at(static_cast<int>(technique));
}

inline std::optional<Technique> technique_named(std::string_view name) {
  const auto* const found = std::ranges::find(kTechniqueNames, name);
  if (found == kTechniqueNames.end()) return std::nullopt;
  return static_cast<Technique>(found - kTechniqueNames.begin());
}

/// All of them, at first.
struct Techniques {
  unsigned off = 0;  ///< A bit for each.

  static unsigned bit(Technique technique) { return 1U << static_cast<unsigned>(technique); }
  bool has(Technique technique) const { return (off & bit(technique)) == 0; }

  Techniques without(Technique technique) const { return {off | bit(technique)}; }

  /// Those that leave a program as it was written.
  static Techniques without_rewriting() {
    return {~(bit(Technique::propagation) | bit(Technique::probing) | bit(Technique::heuristics) |
              bit(Technique::learning))};
  }
};

}  // namespace biperp
