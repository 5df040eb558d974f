// These tolerances are for scaled data (reformulate/scaling/scaling.hpp). A safety margin that one step needs
// stands beside that step.
#pragma once

#include <algorithm>
#include <cmath>

namespace biperp::tolerance {

/// A sum is zero if |sum| <= kRounding * (its largest term).
inline constexpr double kRounding = 1e-15;

/// Quantities that were computed in double-double precision are equal if they differ by at most kLastDigits *
/// (the terms that give them). Rounding the data, and then the result, can explain that much.
inline constexpr double kLastDigits = 4e-15;

/// A proof may ignore a residual r if |r| <= kBackward * (the sum of its terms' magnitudes).
inline constexpr double kBackward = 1e-13;

/// A number c may be rounding error in the data if |c| <= kNoise * (the largest beside it).
inline constexpr double kNoise = 1e-14;

/// An entry of a basis's inverse is what cancellation left of a zero if |entry| <= kNegligible.
inline constexpr double kNegligible = 1e-14;

/// The same as kRounding, for a sum whose terms come out of a factorization.
inline constexpr double kCancellation = 1e-11;

/// A number that iterative refinement cancels to this share of itself was rounding error.
inline constexpr double kRefinedAway = 1e-6;

/// An LP point meets the bound b if it is within around(kFeasible, b) of it.
inline constexpr double kFeasible = 1e-9;

/// A basis is optimal if no reduced cost has the wrong sign by more than kOptimal.
inline constexpr double kOptimal = 1e-9;

/// An engine's optimum may be this far from the bound that is proved for it. Nothing is pruned on that
/// ground.
inline constexpr double kResidual = 1e-8;

/// A quantity equals b if it is within around(kZero, b) of it; "> b" means beyond that.
inline constexpr double kZero = 1e-7;

/// A follower's response beats one of cost v if it saves more than max(kSaving, around(kSavedShare, v)).
inline constexpr double kSaving = 2 * kZero;
inline constexpr double kSavedShare = 3 * kFeasible;

/// Objective values u and v tie if |u - v| <= kTie * max(1, |v|).
inline constexpr double kTie = 1e-9;

/// In place of kTie for a follower's optimum, against which other responses are held to within kBackward.
inline constexpr double kResponseTie = kBackward / 4;

/// The final check allows a violation of kCheck * max(1, largest term).
inline constexpr double kCheck = 1e-6;

/// With S = M + M' scaled to a unit diagonal, M is definite if S - kDefinite * I has a Cholesky factor,
/// and monotone if S = R'R + E with every |E_ij| <= kMonotone.
inline constexpr double kDefinite = 1e-7;
inline constexpr double kMonotone = 1e-11;

/// Absolute up to a magnitude of 100, and relative beyond, where rounding error catches up.
inline double around(double tolerance, double value) {
  return tolerance * std::max(1.0, 0.01 * std::abs(value));
}

/// Absolute up to a magnitude of 1, and relative beyond.
inline double relative(double tolerance, double value) { return tolerance * std::max(1.0, std::abs(value)); }

}  // namespace biperp::tolerance
