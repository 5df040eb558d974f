// Each model format has a reader and a writer. A writer throws Error if the format cannot hold the problem,
// and adds a note for each label or notation that it changes. A transcriber is a reader that also keeps the
// numerals as they are written. To add a format, declare all three here and list them in formats.cpp.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "biperp/model.hpp"
#include "biperp/result.hpp"
#include "io/text/source.hpp"
#include "io/transcript.hpp"
#include "model/program.hpp"

namespace biperp::io {

using Notes = std::vector<std::string>;

/// What a model is read from: one text, or an MPS file and its auxiliary file.
struct ModelTexts {
  std::string extension;  ///< One of model_extensions().
  std::vector<Source> sources;

  static ModelTexts of(const std::filesystem::path& file, const std::filesystem::path& auxiliary,
                       const std::string& encoding = "");
  Model read() const;
  Model transcribe(Transcript& transcript) const;
};

/// The file beside an .mps model that is read when none is named. It is empty if there is no such file.
std::filesystem::path default_auxiliary(const std::filesystem::path& file);

/// The file that is written beside a model of this name. It is empty if the format needs none.
std::filesystem::path written_auxiliary(const std::filesystem::path& file);

/// As in ".bip, .json or .dat".
std::string model_extensions();

/// For a linear format. Throws Error, with the first product and its place.
void require_no_products(const Program& program);

/// For a format in which the follower minimises a linear function of its own variables.
void note_follower_objective(const Program& program, Notes& notes);

Model read_bip(const Source& source);
Model transcribe_bip(const Source& source, Transcript& transcript);
std::string write_bip(const Program& program);

Model read_json(const Source& source);
Model transcribe_json(const Source& source, Transcript& transcript);
std::string write_json(const Program& program, Notes& notes);

Model read_dat(const Source& source);
Model transcribe_dat(const Source& source, Transcript& transcript);
std::string write_dat(const Program& program, Notes& notes);

std::vector<double> read_point(const Program& program, const Source& source);
std::string write_csv(const Program& program, const Result& result);

struct Texts {
  std::string model;
  std::string auxiliary;  ///< Only MPS has one.
};

Model read_bilevel(const Source& mps, const Source& auxiliary);
Model transcribe_bilevel(const Source& mps, const Source& auxiliary, Transcript& transcript);
Texts write_bilevel(const Program& program, const std::filesystem::path& file, Notes& notes);

}  // namespace biperp::io
