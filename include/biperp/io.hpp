// These functions read and write files. The extension gives the format (docs/formats.md). Every function
// throws Error on bad input, and a file that is written appears whole or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "biperp/model.hpp"
#include "biperp/result.hpp"

namespace biperp {

/// Reads .bip, .json, .dat, or .mps with an auxiliary file. Any of them may be gzipped. The auxiliary
/// file is by default the model's, with the extension .aux or .txt.
Model read_model(const std::filesystem::path& file, const std::filesystem::path& auxiliary = {});

/// Reads the .bip language. Errors call the text by the name `source`.
Model parse_model(std::string_view text, const std::string& source = "model");

/// Writes .bip, .json, .dat, or .mps and its .aux. If the format cannot hold the problem, the error says why.
/// Returns a note on each label or notation that it had to change, such as names in a format with none.
std::vector<std::string> write_model(const Model& model, const std::filesystem::path& file);

/// These matter only for a monotone follower whose pairs depend on the leader.
struct ReformulationOptions {
  /// The exact conditions have strict inequalities. The file has  >= margin  for  > 0.
  double margin = 1e-4;

  /// Write the paper's bilinear system instead.
  bool bilinear = false;
};

/// Writes a single-level problem with SOS1 sets, as .lp or .mps. Returns notes on what the file holds.
std::vector<std::string> write_reformulation(const Model& model, const std::filesystem::path& file,
                                             const ReformulationOptions& options = {});

/// A value for each of the model's variables, from a result file or from lines of "name value".
std::vector<double> read_point(const Model& model, const std::filesystem::path& file);

std::string to_json(const Model& model, const Result& result);

/// Writes CSV if the name ends in .csv, and otherwise JSON. Another format's name, such as .xlsx, is refused.
void write_result(const Model& model, const Result& result, const std::filesystem::path& file);

}  // namespace biperp
