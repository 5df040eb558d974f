#include "io/single_level/renaming.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/text/unique_names.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

struct Renaming {
  std::string from;
  std::string to;
};

template <typename Item>
void rename_items(std::vector<Item>& items, const std::vector<Item>& given,
                  const std::function<std::string(const std::string&)>& spell,
                  std::vector<Renaming>& changes) {
  std::unordered_set<std::string> users_names;
  for (const Item& item : given) users_names.insert(item.name);
  UniqueNames names;
  std::vector<Item*> to_change;
  std::vector<Item*> added;
  for (Item& item : items) {
    if (users_names.erase(item.name) == 0) {
      added.push_back(&item);
    } else if (spell(item.name) == item.name) {
      names.claim(item.name);
    } else {
      to_change.push_back(&item);
    }
  }
  for (Item* item : to_change) {
    changes.push_back({item->name, names.claim(spell(item->name))});
    item->name = changes.back().to;
  }
  for (Item* item : added) item->name = names.claim(spell(item->name));
}

}  // namespace

void rename_for_format(Program& written, const Program& given,
                       const std::function<std::string(const std::string&)>& spell,
                       std::vector<std::string>& notes) {
  constexpr int kShown = 8;
  std::vector<Renaming> changes;
  rename_items(written.columns, given.columns, spell, changes);
  rename_items(written.rows, given.rows, spell, changes);
  if (changes.empty()) return;

  // One example is enough for the names in which only the brackets change.
  const auto regular = std::stable_partition(changes.begin(), changes.end(), [](const Renaming& change) {
    return replaced(replaced(change.from, "[", "("), "]", ")") != change.to;
  });
  const int shown = std::min({kShown, count(changes), static_cast<int>(regular - changes.begin()) + 1});
  std::string note = "names are changed to suit the format, as in ";
  for (int k = 0; k < shown; ++k) {
    note +=
        fmt::format("{}{} to {}", k > 0 ? ", " : "", in_quotes(changes[k].from), in_quotes(changes[k].to));
  }
  notes.push_back(shown < count(changes) ? fmt::format("{} ({} in all)", note, changes.size()) : note);
}

}  // namespace biperp::io
