#include "io/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "biperp/error.hpp"
#include "biperp/io.hpp"
#include "io/files/files.hpp"
#include "io/text/warning_list.hpp"
#include "model/warnings.hpp"

namespace biperp {
namespace io {
namespace {

namespace fs = std::filesystem;

struct Format {
  std::string extension;
  bool has_auxiliary;
  std::function<Model(const std::vector<Source>&)> read;
  std::function<Model(const std::vector<Source>&, Transcript&)> transcribe;
  std::function<Texts(const Program&, const fs::path&, Notes&)> write;
};

Format in_one_file(const char* extension, Model (*read)(const Source&),
                   Model (*transcribe)(const Source&, Transcript&),
                   std::string (*write)(const Program&, Notes&)) {
  return {extension, false, [read](const std::vector<Source>& sources) { return read(sources[0]); },
          [transcribe](const std::vector<Source>& sources, Transcript& transcript) {
            return transcribe(sources[0], transcript);
          },
          [write](const Program& program, const fs::path& /*file*/, Notes& notes) {
            return Texts{write(program, notes), {}};
          }};
}

const std::vector<Format>& formats() {
  static const std::vector<Format> all{
      in_one_file(".bip", read_bip, transcribe_bip,
                  [](const Program& program, Notes& /*notes*/) { return write_bip(program); }),
      in_one_file(".json", read_json, transcribe_json, write_json),
      in_one_file(".dat", read_dat, transcribe_dat, write_dat),
      {".mps", true, [](const auto& sources) { return read_bilevel(sources[0], sources[1]); },
       [](const auto& sources, Transcript& transcript) {
         return transcribe_bilevel(sources[0], sources[1], transcript);
       },
       write_bilevel},
  };
  return all;
}

const Format* find_format(const std::string& extension) {
  const auto found = std::ranges::find(formats(), extension, &Format::extension);
  return found == formats().end() ? nullptr : &*found;
}

bool has_auxiliary(const fs::path& file) {
  const Format* format = find_format(extension_of(file));
  return format != nullptr && format->has_auxiliary;
}

fs::path required_auxiliary(const fs::path& file) {
  if (fs::path found = default_auxiliary(file); !found.empty()) return found;
  // To solve the file as one level would give a wrong answer to anyone who forgot the other.
  throw Error(
      fmt::format("{}: there is no auxiliary file to list the follower's part. Name one, or put {} beside it",
                  file.string(), written_auxiliary(without_gz(file)).filename().string()));
}

}  // namespace

fs::path default_auxiliary(const fs::path& file) {
  if (!has_auxiliary(without_gz(file))) return {};
  std::error_code ignored;
  for (const char* extension : {".aux", ".aux.gz", ".AUX", ".AUX.gz", ".txt", ".txt.gz", ".TXT", ".TXT.gz"}) {
    fs::path candidate = without_gz(file).replace_extension(extension);
    if (fs::exists(candidate, ignored)) return candidate;
  }
  return {};
}

fs::path written_auxiliary(const fs::path& file) {
  return has_auxiliary(file) ? fs::path(file).replace_extension(".aux") : fs::path();
}

std::string model_extensions() {
  std::string list;
  for (const Format& format : formats()) {
    if (!list.empty()) list += &format == &formats().back() ? " or " : ", ";
    list += format.extension;
  }
  return list;
}

ModelTexts ModelTexts::of(const fs::path& file, const fs::path& auxiliary, const std::string& encoding) {
  const Format* format = find_format(extension_of(without_gz(file)));
  if (format == nullptr) throw Error(file.string() + ": a model's name must end in " + model_extensions());
  if (!format->has_auxiliary && !auxiliary.empty()) {
    throw Error(auxiliary.string() + ": only an .mps model takes an auxiliary file");
  }
  ModelTexts texts{format->extension, {}};
  texts.sources.push_back(Source::from_file(file, encoding));
  if (format->has_auxiliary) {
    texts.sources.push_back(
        Source::from_file(auxiliary.empty() ? required_auxiliary(file) : auxiliary, encoding));
  }
  return texts;
}

Model ModelTexts::read() const {
  Notes guesses;
  for (const Source& source : sources) {
    if (!source.encoding_note().empty()) guesses.push_back(source.name() + ": " + source.encoding_note());
  }
  return with_warnings(find_format(extension)->read(sources), guesses);
}

Model ModelTexts::transcribe(Transcript& transcript) const {
  return find_format(extension)->transcribe(sources, transcript);
}

void require_no_products(const Program& program) {
  const auto require_none = [&program](const std::vector<Product>& products, const std::string& place) {
    if (products.empty()) return;
    throw Error(fmt::format(
        "it cannot hold products of variables, such as '{}' times '{}' in {}. A .bip file can",
        program.columns[products.front().first].name, program.columns[products.front().second].name, place));
  };
  for (int level = kLeader; level < program.levels(); ++level) {
    require_none(program.objectives[level].products, fmt::format("the {}'s objective", level_name(level)));
  }
  std::vector<int> numbers(program.levels());
  for (const Row& row : program.rows) require_none(row.products, row_label(row, ++numbers[row.level]));
}

void note_follower_objective(const Program& program, Notes& notes) {
  if (program.levels() <= kFollower) return;
  const Objective& objective = program.objectives[kFollower];
  const auto is_leaders = [&program](const Entry& entry) {
    return program.columns[entry.index].level == kLeader;
  };
  if (objective.maximize) notes.emplace_back("the follower minimizes the negative of its objective");
  if (objective.linear.constant != 0 || std::ranges::any_of(objective.linear.terms, is_leaders)) {
    notes.emplace_back("terms that are constants to the follower are left out of its objective");
  }
}

}  // namespace io

Model parse_model(std::string_view text, const std::string& source) {
  return io::read_bip(io::Source(source, text));
}

Model read_model(const std::filesystem::path& file, const std::filesystem::path& auxiliary) {
  return io::ModelTexts::of(file, auxiliary).read();
}

std::vector<std::string> write_model(const Model& model, const std::filesystem::path& file) {
  const io::Format* format = io::find_format(io::extension_of(file));
  if (format == nullptr) throw Error(file.string() + ": a model is written as " + io::model_extensions());
  io::Notes notes = warnings_about(model.program());
  io::Texts texts;
  try {
    texts = format->write(model.program(), file, notes);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: the model does not fit the {} format: {}", file.string(), format->extension,
                            error.what()));
  }

  if (!texts.auxiliary.empty()) {
    const std::filesystem::path auxiliary = io::written_auxiliary(file);
    io::require_writable(file);
    io::write_file(auxiliary, texts.auxiliary);
    notes.push_back("the follower's part is listed in " + auxiliary.string());
  }
  io::write_file(file, texts.model);
  return notes;
}

}  // namespace biperp
