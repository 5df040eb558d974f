// These functions read markets from tables (docs/markets.md). All throw Error, with the file, row and column.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/markets/market.hpp"
#include "io/text/source.hpp"

namespace biperp::markets {

/// The files that read_spatial() would read from the folder, as far as they are there.
std::vector<std::filesystem::path> tables_in(const std::filesystem::path& folder);

/// The folder has supply.csv, demand.csv and routes.csv. With no `encoding`, each file's is guessed.
Market read_spatial(const std::filesystem::path& folder, const std::string& encoding = "");
Market read_spatial(const io::Source& supply, const io::Source& demand, const io::Source& routes);

/// The price is  intercept - slope * total output.
struct CournotTerms {
  double intercept = 0;
  double slope = 0;
  double renewable_share = 0;
};

Market read_cournot(const std::filesystem::path& firms, const CournotTerms& terms,
                    const std::string& encoding = "");
Market read_cournot(const io::Source& firms, const CournotTerms& terms);

}  // namespace biperp::markets
