#include "io/text/warning_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/words.hpp"
#include "model/program.hpp"

namespace biperp::io {

void WarningList::add(std::string_view word, std::string_view cause) {
  const auto found = std::ranges::find(warnings_, cause, &Warning::cause);
  if (found == warnings_.end()) {
    warnings_.push_back({word, cause});
  } else {
    ++found->others;
  }
}

std::vector<std::string> WarningList::texts() const {
  std::vector<std::string> result;
  result.reserve(warnings_.size());
  for (const auto& [word, cause, others] : warnings_) {
    const auto line = 1 + std::count(source_.text().data(), word.data(), '\n');
    result.push_back(fmt::format("{}:{}: {} {}{}", source_.name(), line, in_quotes(word), cause,
                                 others > 0 ? fmt::format(" (and {} more like it)", others) : ""));
  }
  return result;
}

Model with_warnings(Model model, const std::vector<std::string>& warnings) {
  if (warnings.empty()) return model;
  Program program = model.program();
  program.reading_warnings.insert(program.reading_warnings.end(), warnings.begin(), warnings.end());
  return Model(std::move(program));
}

}  // namespace biperp::io
