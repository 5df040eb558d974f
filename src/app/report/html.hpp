// These are the parts of a page. It has no scripts and refers to no other file, so it works offline and
// prints. Every argument called `text` or `title` is escaped; one called `html` is not.
#pragma once

#include <string>
#include <vector>

#include "app/report/table.hpp"

namespace biperp::report {

std::string escaped(const std::string& text);
std::string paragraph(const std::string& text, const std::string& style_class = "");
std::string section(const std::string& title, const std::string& html);
std::string table_html(const Table& table);

/// `id` names the figure in links and tests.
std::string figure(const std::string& id, const std::string& title, const std::string& html);

/// Entries of a legend: a sample of a style class, and what it means.
struct Key {
  std::string style_class;
  std::string text;
};
std::string legend(const std::vector<Key>& keys);

std::string page(const std::string& title, const std::string& html);

}  // namespace biperp::report
