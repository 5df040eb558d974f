// These functions read and write whole files. They throw Error, with the file's name and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace biperp::io {

inline constexpr std::size_t kLargestFile = std::size_t{1} << 30U;

/// The file's bytes, unzipped if it is gzipped. A file with too many is refused before they are stored.
std::string read_file(const std::filesystem::path& file, std::size_t most_bytes = kLargestFile);
std::string read_standard_input();

/// A regular file is written beside its place and then renamed, so that a failure leaves any old file as it
/// was. Links are followed. Pipes, devices and open descriptors are written in place: see Destination.
void write_file(const std::filesystem::path& file, std::string_view text);
void write_file_in_parts(const std::filesystem::path& file, const std::vector<std::string_view>& parts);

/// Throws Error if write_file() would be refused.
void require_writable(const std::filesystem::path& file);

enum class Content { result, report };

/// Throws Error if the extension is that of another format than the content has, such as .pdf.
void require_fitting_name(const std::filesystem::path& file, Content content);

std::filesystem::path without_gz(const std::filesystem::path& file);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& file);

bool is_workbook(const std::filesystem::path& file);

}  // namespace biperp::io
