#include "app/api/checkpoint_manager.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "biperp/error.hpp"
#include "io/files/destination.hpp"
#include "io/files/files.hpp"
#include "solve/checkpoint/checkpoint.hpp"
#include "solve/checkpoint/fingerprint.hpp"

namespace biperp {
namespace {

namespace fs = std::filesystem;

/// A kill loses this share of the time so far, or a minute if that is less, unless writing so often would
/// take more than its own share.
constexpr double kShareAtRisk = 0.1;
constexpr double kSecondsAtRisk = 60;
constexpr double kShareForWriting = 0.03;

/// In a pipe or a log, one checkpoint would follow another, and none could be resumed.
void require_replaceable(const fs::path& file) {
  const io::Destination destination = io::destination_of(file);
  if (destination.kind == io::Destination::Kind::file || destination.path == "/dev/null") return;
  throw Error(
      file.string() +
      ": a checkpoint is replaced again and again, so it cannot be kept in a pipe, a device or an open "
      "descriptor. Name a regular file for it");
}

}  // namespace

CheckpointManager::CheckpointManager(const Model& model, const Options& options, const SolveContext& context,
                                     SolveSettings& settings)
    : options_(options),
      context_(context),
      file_(options.checkpoint.empty() ? options.resume : options.checkpoint) {
  if (file_.empty()) return;
  require_replaceable(file_);
  fingerprint_ = storage::fingerprint_of(model.program());
  if (!options.resume.empty()) checkpoint_ = read(model);
  if (checkpoint_.searches.empty()) checkpoint_.techniques = settings.techniques;
  if ((settings.techniques.off & ~checkpoint_.techniques.off) != 0) {
    warn("the list of techniques to switch off is ignored, since a resumed search keeps its first run's");
  }
  start_file();
  settings.techniques = checkpoint_.techniques;
  settings.hooks.resume = [this](const std::string& name) { return take_search(name); };
  settings.hooks.keep = [this](const std::function<SearchSnapshot()>& take, bool is_last) {
    keep(take, is_last);
  };
}

storage::Checkpoint CheckpointManager::read(const Model& model) const {
  std::string bytes = io::read_file(options_.resume, std::numeric_limits<std::size_t>::max());
  try {
    storage::Checkpoint checkpoint =
        storage::parse_checkpoint(std::move(bytes), model, context_, options_.on_warning);
    for (const SearchSnapshot& search : checkpoint.searches) {
      if (const double gap = search.batch.incumbent.objective_tolerance.gap; options_.gap < gap) {
        throw Error(fmt::format("this search has dropped nodes within a gap of {}, so it cannot go on to {}",
                                gap, options_.gap));
      }
    }
    return checkpoint;
  } catch (const Error& error) {
    throw Error(options_.resume.string() + ": " + error.what());
  }
}

/// From here on there is a file to resume from, however soon the process is killed.
void CheckpointManager::start_file() {
  io::require_writable(file_);
  std::error_code error;
  if (fs::equivalent(file_, options_.resume, error)) return;
  if (fs::is_regular_file(file_, error) && fs::file_size(file_, error) > 0) {
    const fs::path target = fs::is_symlink(file_, error) ? io::destination_of(file_).path : file_;
    const fs::path old = target.string() + ".old";
    fs::rename(target, old, error);
    if (error) {
      throw Error(fmt::format("{}: cannot set this file aside: {}", file_.string(), error.message()));
    }
    warn(fmt::format("{} was not resumed, and is now {}", file_.string(), old.string()));
  }
  storage::write_checkpoint(file_, fingerprint_, checkpoint_);
}

std::optional<SearchSnapshot> CheckpointManager::take_search(const std::string& name) {
  std::vector<SearchSnapshot>& searches = checkpoint_.searches;
  const auto found = std::ranges::find(searches, name, &SearchSnapshot::name);
  if (found == searches.end()) return std::nullopt;
  SearchSnapshot search = std::move(*found);
  searches.erase(found);
  return search;
}

void CheckpointManager::keep(const std::function<SearchSnapshot()>& take, bool is_last) {
  const double start = clock_.seconds();
  if (start < next_time_ && !is_last) return;
  std::string failure;
  std::size_t others = checkpoint_.searches.size();
  try {
    SearchSnapshot snapshot = take();
    // A tree that ended in doubt is followed by another of the same name.
    others -= take_search(snapshot.name) ? 1 : 0;
    checkpoint_.searches.push_back(std::move(snapshot));
    storage::write_checkpoint(file_, fingerprint_, checkpoint_);
  } catch (const Error& error) {
    failure = error.what();
  } catch (const std::bad_alloc&) {
    failure = file_.string() + ": there is no memory to write this file";
  }
  // A search that has ended stays, unless the whole solve is ending and may be short of memory.
  if (!is_last || context_.stop.due()) checkpoint_.searches.resize(others);
  const bool was_failing = std::exchange(is_failing_, !failure.empty());
  if (is_failing_ && (is_last || !was_failing)) warn(failure + ". It still holds an earlier checkpoint");
  const double now = clock_.seconds();
  next_time_ = now + std::max(std::min(kShareAtRisk * now, kSecondsAtRisk), (now - start) / kShareForWriting);
}

void CheckpointManager::warn(const std::string& message) const {
  if (options_.on_warning) options_.on_warning(message);
}

}  // namespace biperp
