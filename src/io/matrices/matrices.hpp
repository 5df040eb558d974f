// The .json and .dat formats both hold a model as the paper's matrices. This converts those to and from a
// Model.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/formats.hpp"

namespace biperp::io {

/// The paper's notation:
///
///     min c'x + d'y,   Ax + By >= a,   y in argmin { e'y : Cx + Dy >= b,  0 <= y ⊥ q + Nx + My >= 0 }.
struct Matrices {
  /// Rows  on_x * x + on_y * y,  each with one constant: (A, B, a), (C, D, b) or (N, M, q).
  struct Block {
    std::vector<SparseVector> on_x;
    std::vector<SparseVector> on_y;
    std::vector<double> constants;
  };

  bool maximize = false;
  double offset = 0;  ///< The constant in the leader's objective.
  std::vector<double> c;
  std::vector<double> d;
  std::vector<double> e;
  Block leader;
  Block follower;
  Block pairs;
  std::vector<double> x_lower;
  std::vector<double> x_upper;
  std::vector<std::string> x_names;
  std::vector<std::string> y_names;
};

/// A number of a matrix as the file has it. A vector is a matrix of one column.
struct WrittenEntry {
  int row;
  int column;
  Formula value;
};

/// By the keys of the .json format. Entries at one place add up.
using WrittenMatrices = std::map<std::string, std::vector<WrittenEntry>>;

/// x1, x2, ...
std::vector<std::string> numbered_names(const std::string& letter, int size);

/// The sizes must agree, and the rows be compressed. A repeated name is an error of the source.
Model to_model(const Matrices& matrices, const Source& source);

/// In the order of to_model()'s rows and columns.
Transcript to_transcript(const Matrices& matrices, WrittenMatrices written);

/// An equation becomes two rows, and a follower's variable with no pair gets the function 0.
Matrices to_matrices(const Program& program, Notes& notes);

}  // namespace biperp::io
