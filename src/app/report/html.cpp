#include "app/report/html.hpp"

#include <fmt/format.h>

#include "app/report/style.hpp"
#include "io/text/words.hpp"
#include "math/util/linear.hpp"

namespace biperp::report {

std::string escaped(const std::string& text) {
  std::string html = io::replaced(io::printable(text), "&", "&amp;");
  for (const auto& [sign, entity] : {std::pair{"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
    html = io::replaced(html, sign, entity);
  }
  return html;
}

std::string paragraph(const std::string& text, const std::string& style_class) {
  return text.empty() ? "" : fmt::format("<p class=\"{}\">{}</p>\n", style_class, escaped(text));
}

std::string section(const std::string& title, const std::string& html) {
  return html.empty() ? "" : fmt::format("<section>\n<h2>{}</h2>\n{}</section>\n", escaped(title), html);
}

std::string table_html(const Table& table) {
  constexpr int kRowsOnPage = 200;
  const Shown text = shown(table, kRowsOnPage);
  std::string html = fmt::format("<div class=\"scroll\"><table id=\"{}\">\n<thead>", table.key);
  for (int row = 0; row < count(text.lines); ++row) {
    html += "<tr>";
    for (const std::string& cell : text.lines[row]) {
      html += fmt::format("<{0}>{1}</{0}>", row == 0 ? "th" : "td", escaped(cell));
    }
    html += row == 0 ? "</tr></thead>\n" : "</tr>\n";
  }
  return html + "</table></div>\n" + paragraph(text.omitted, "note");
}

std::string figure(const std::string& id, const std::string& title, const std::string& html) {
  return fmt::format("<figure id=\"{}\">\n<figcaption>{}</figcaption>\n{}</figure>\n", id, escaped(title),
                     html);
}

std::string legend(const std::vector<Key>& keys) {
  std::string html = "<p class=\"legend\">";
  for (const Key& key : keys) {
    html += fmt::format("<span><i class=\"{}\"></i>{}</span>", key.style_class, escaped(key.text));
  }
  return html + "</p>\n";
}

std::string page(const std::string& title, const std::string& html) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}<footer>Solved by biperp.</footer>
</body>
</html>
)",
                     escaped(title), kStyle, html);
}

}  // namespace biperp::report
