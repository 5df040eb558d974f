// For libFuzzer. The environment's BIPERP_FUZZ names the reader. Any exception but Error is a crash.
#include <cstdint>
#include <cstdlib>

#include "app/markets/formulation.hpp"
#include "app/markets/reader.hpp"
#include "biperp/biperp.hpp"
#include "io/formats.hpp"
#include "solve/checkpoint/checkpoint.hpp"
#include "verify/exact/proof.hpp"

namespace biperp {
namespace {

/// Several files in one input stand between form feeds.
io::Source part(std::string_view bytes, int number) {
  for (; number > 0; --number) {
    const std::size_t end = bytes.find('\f');
    bytes.remove_prefix(end == std::string_view::npos ? bytes.size() : end + 1);
  }
  return {"input", bytes.substr(0, bytes.find('\f'))};
}

/// Whatever was read must be safe to solve and to check too.
void use(const io::ModelTexts& texts) {
  const Model model = texts.read();
  if (count(model.variables()) > 30) return;
  Options options;
  options.time_limit = 0.05;
  options.threads = 1;
  const Result result = solve(model, options);
  to_json(model, result);
  if (!result.values.empty()) exact::prove(model, texts, result.values);
}

void read_tables(std::string_view bytes) {
  const markets::Market market = bytes.find('\f') == std::string_view::npos
                                     ? markets::read_cournot(part(bytes, 0), {100, 1, 0.2})
                                     : markets::read_spatial(part(bytes, 0), part(bytes, 1), part(bytes, 2));
  markets::Formulation(market, {}).model();
}

void read_point(std::string_view bytes) {
  static const Model model = parse_model("leader\nvar tax, coal, gas");
  io::read_point(model.program(), {"input", bytes});
}

void read(const std::string& reader, std::string_view bytes) {
  if (reader == "tables") return read_tables(bytes);
  if (reader == "point") return read_point(bytes);
  if (reader == "mps") return use({".mps", {part(bytes, 0), part(bytes, 1)}});
  if (reader != "checkpoint") return use({"." + reader, {{"input", bytes}}});
  static const Model model = parse_model("leader\nvar x");
  storage::parse_checkpoint(std::string(bytes), model, {});
}

}  // namespace
}  // namespace biperp

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const reader = std::getenv("BIPERP_FUZZ");
  try {
    biperp::read(reader == nullptr ? "bip" : reader, {reinterpret_cast<const char*>(data), size});
  } catch (const biperp::Error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
