// The program's commands. Each takes the parsed arguments, prints its output and returns the exit code.
#pragma once

#include <string>

#include "app/markets/reader.hpp"
#include "biperp/biperp.hpp"

namespace biperp::cli {

inline constexpr int kDefinite = 0;
inline constexpr int kNotDefinite = 1;
inline constexpr int kBadInput = 2;

struct Arguments {
  std::string model;  ///< Or a market's table or folder.
  std::string auxiliary;
  std::string solution;
  std::string output;
  std::string report;
  std::string model_output;
  std::string encoding;
  bool json = false;
  bool quiet = false;
  bool exact = false;
  Options options;
  ReformulationOptions reformulation;
  markets::Regulation regulation;
  markets::CournotTerms cournot;
};

/// Goes to standard error, even with --quiet.
void warn(const std::string& warning);

/// Each returns the exit code, or throws Error.
int run_solve(const Arguments& arguments);
int run_spatial(const Arguments& arguments);
int run_cournot(const Arguments& arguments);
int run_info(const Arguments& arguments);
int run_check(const Arguments& arguments);
int run_convert(const Arguments& arguments);
int run_reformulate(const Arguments& arguments);

}  // namespace biperp::cli
