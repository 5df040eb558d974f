#include "io/text/json_document.hpp"

#include <set>

#include "io/text/json_text.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kDeepestLists = 20;

/// A first pass, which sees the numerals and knows the place of an error. The library's own callbacks take
/// quadratic time on a list of objects.
class Inspector final : public Json::json_sax_t {
 public:
  Inspector(const Source& source, JsonNumerals* numerals) : source_(source), numerals_(numerals) {}

  bool null() override { return keep(""); }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t value) override {
    return numerals_ == nullptr || keep(std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return numerals_ == nullptr || keep(std::to_string(value));
  }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_array(std::size_t size) override { return start_object(size); }
  bool end_array() override { return end_object(); }

  /// The library would take a number that is too small for 0.
  bool number_float(number_float_t value, const string_t& numeral) override {
    if (value != 0 || numeral.find_first_of("123456789") >= numeral.find_first_of("eE")) return keep(numeral);
    source_.fail(source_.text().substr(std::min(source_.text().find(numeral), source_.text().size())),
                 in_quotes(numeral) + " is out of the range of numbers");
  }

  bool start_object(std::size_t /*size*/) override {
    if (open_.size() >= kDeepestLists) source_.fail("lists and objects nest more than 20 deep");
    open_.push_back({path_, {}});
    return true;
  }

  bool end_object() override {
    path_ = std::move(open_.back().path);
    open_.pop_back();
    return true;
  }

  bool key(string_t& name) override {
    Container& object = open_.back();
    if (!object.keys.insert(name).second) source_.fail("the key " + in_quotes(name) + " appears twice");
    if (numerals_ != nullptr) path_ = object.path.empty() ? name : object.path + "." + name;
    return true;
  }

  /// With the library's message, after its own account of the place.
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    constexpr std::size_t kLongestCause = 200;
    const std::string text = error.what();
    const std::size_t colon = text.find(": ");
    const std::size_t start = colon == std::string::npos ? text.find("] ") + 2 : colon + 2;
    const std::size_t offset = std::min(position - 1, source_.text().size());
    const std::string_view rest = source_.text().substr(offset);
    if (rest.starts_with("NaN") || rest.starts_with("Infinity")) {
      source_.fail(rest,
                   "JSON has no NaN or Infinity; a number must be finite, and null stands for no bound");
    }
    if ((rest.starts_with(']') || rest.starts_with('}')) &&
        trimmed(source_.text().substr(0, offset)).ends_with(',')) {
      source_.fail(rest, "JSON allows no comma before a closing bracket");
    }
    source_.fail(rest, printable(text.substr(start, kLongestCause)));
  }

 private:
  struct Container {
    std::string path;
    std::set<std::string> keys;
  };

  bool keep(const std::string& numeral) {
    if (numerals_ != nullptr) (*numerals_)[path_].push_back(numeral);
    return true;
  }

  const Source& source_;
  JsonNumerals* numerals_;
  std::vector<Container> open_;
  std::string path_;
};

/// With the typeset minus signs that are outside strings as plain ones.
Source with_plain_numbers(const Source& source) {
  const std::string_view text = source.text();
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t open = std::min(text.find('"', at), text.size());
    std::size_t close = open + 1;
    while (close < text.size() && text[close] != '"') close += text[close] == '\\' ? 2 : 1;
    plain.append(with_plain_minus(text.substr(at, open - at))).append(text.substr(open, close + 1 - open));
    at = close + 1;
  }
  return {source.name(), plain};
}

Json parse_checked(const Source& source, JsonNumerals* numerals) {
  Inspector inspector(source, numerals);
  Json::sax_parse(source.text(), &inspector, Json::input_format_t::json, true, true);
  return Json::parse(source.text(), nullptr, true, true);
}

}  // namespace

std::string json_string(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_number(double number) { return Json(number + 0.0).dump(); }

Json parse_object(const Source& source, JsonNumerals* numerals) {
  Json document = source.text().find("−") == std::string_view::npos
                      ? parse_checked(source, numerals)
                      : parse_checked(with_plain_numbers(source), numerals);
  if (!document.is_object()) {
    source.fail(std::string("expected a JSON object, but found: ") + document.type_name());
  }
  return document;
}

}  // namespace biperp::io
