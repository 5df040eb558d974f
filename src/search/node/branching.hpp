// This chooses among the handlers' candidates by reliability branching (Achterberg, Koch and Martin, 2005). A
// candidate is scored by its pseudocosts, and is probed with a few pivots until those have enough samples.
// The pairs of an LP follower with constant costs are chosen by direction_branching.hpp.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "search/node/handler_set.hpp"
#include "search/node/pseudocosts.hpp"

namespace biperp::search {

/// What the child on one side assumes. So that the two do not overlap, the first also denies the second's
/// side, if the node leaves that open.
std::vector<Literal> child_literals(const BranchingCandidate& candidate, int side, const Domain& domain);

class DirectionBrancher;

class Brancher {
 public:
  struct Choice {
    BranchingCandidate candidate;
    std::array<double, 2> gains{};    ///< Estimates.
    std::array<bool, 2> is_closed{};  ///< Proved to hold nothing below the cutoff.
    double closed_bound = kInfinity;  ///< The lowest bound of a closed side.
  };

  /// The first four must outlive it.
  Brancher(const Problem& problem, const SolveContext& context, Domain& domain, HandlerSet& handlers,
           const SearchSettings& settings, Pseudocosts pseudocosts);
  Brancher(const Brancher&) = delete;
  ~Brancher();

  /// With a finite bound, the LP must be at its optimum, and is probed.
  Choice choose(const std::vector<BranchingCandidate>& candidates, double bound, double cutoff);

  Pseudocosts& pseudocosts() { return pseudocosts_; }
  const Pseudocosts& pseudocosts() const { return pseudocosts_; }

 private:
  bool is_reliable(const BranchingCandidate& candidate) const;
  bool closes_by_probing(Choice& choice, int side, double bound, double cutoff);
  void probe(Choice& choice, double bound, double cutoff);
  Choice estimated(const BranchingCandidate& candidate) const;
  std::optional<Choice> choose_by_direction(const BranchingCandidate& broken, double bound, double cutoff);

  Domain& domain_;
  HandlerSet& handlers_;
  bool may_probe_;
  Counter* probing_counter_;
  Counter* direction_counter_;
  std::unique_ptr<DirectionBrancher> directions_;  ///< Null if it has nothing to do.
  Pseudocosts pseudocosts_;
  double root_bound_ = kInfinity;
};

}  // namespace biperp::search
