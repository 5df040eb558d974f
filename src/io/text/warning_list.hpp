// A reader collects its warnings here, and passes them on with the model.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "biperp/model.hpp"
#include "io/text/source.hpp"

namespace biperp::io {

/// A reader's warnings. Each cause is reported once, with its first place and a count of the others.
class WarningList {
 public:
  explicit WarningList(const Source& source) : source_(source) {}

  /// `word` is a view into the source. `cause` is a literal, which goes on from the word to make a sentence.
  void add(std::string_view word, std::string_view cause);

  std::vector<std::string> texts() const;

 private:
  struct Warning {
    std::string_view word;
    std::string_view cause;
    int others = 0;
  };

  const Source& source_;
  std::vector<Warning> warnings_;
};

/// The model, with these among its reading warnings.
Model with_warnings(Model model, const std::vector<std::string>& warnings);

}  // namespace biperp::io
