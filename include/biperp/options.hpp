// The options of a solve are a plain struct with defaults. Its callbacks get the other types here.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "biperp/expression.hpp"

namespace biperp {

/// Which simplex method tries each LP first. Each hands an LP that it cannot finish to another.
enum class LpEngine { automatic, tableau, revised, highs, sparse };

/// What a model is, and how it is solved. The texts are for people, and their wording may change.
struct Description {
  struct Size {
    int variables = 0;
    int integers = 0;
    int rows = 0;
    int pairs = 0;
  };

  std::vector<Size> levels;         ///< The leader's first.
  std::vector<std::string> routes;  ///< Each kind of part that was found: its class, and its treatment.
  std::string engine;               ///< The LP engine and its vector kernel.
};

/// A running search. Values are in the leader's own sense.
struct Progress {
  double seconds = 0;
  std::int64_t nodes = 0;
  std::int64_t open_nodes = 0;
  std::optional<double> bound;
  std::optional<double> objective;
  std::string found_by;  ///< What found the best point, if it is new since the last report.
};

struct Options {
  double time_limit = kInfinity;  ///< In seconds.

  /// On the whole process's resident memory, in megabytes of 2^20 bytes. With none, a container's applies.
  double memory_limit = kInfinity;

  /// `optimal` means |objective - bound| <= gap * max(1, |objective|).
  double gap = 1e-6;

  /// At most this many threads; 0 means one for each core that the process may use. With one, every run takes
  /// the same path.
  int threads = 0;

  LpEngine engine = LpEngine::automatic;

  /// Techniques to switch off, by the names in docs/speed.md. No answer depends on them, but without
  /// `cancellation` a product may lack the range that a proof needs.
  std::vector<std::string> without;

  /// Where the search is kept, from time to time and when it ends. By default, in the file that is resumed.
  std::filesystem::path checkpoint;

  /// A checkpoint of the same model, to go on from. Its techniques apply, and the gap may not be smaller.
  std::filesystem::path resume;

  /// For debugging: a feasible point, by Variable::index(). The first step that wrongly excludes it ends the
  /// solve with `numerical_trouble`, and the message names that step.
  std::vector<double> known_optimum;

  /// Once this is true, the solve ends with its best point. Another thread or a signal handler may set it.
  const std::atomic<bool>* interrupt = nullptr;

  /// Called once before the search, and then often during it.
  std::function<void(const Description&)> on_start;
  std::function<void(const Progress&)> on_progress;

  /// Gets what is doubtful in the model, such as a follower's objective with none of its own variables, and
  /// what went wrong without ending the solve, such as a checkpoint that could not be written.
  std::function<void(const std::string&)> on_warning;

  /// Whether to count and time each phase and technique, for Result::statistics. The search takes the same
  /// path.
  bool stats = false;
};

}  // namespace biperp
