// Every function of the interface reports bad input by throwing Error, and never ends the process.
#pragma once

#include <stdexcept>

namespace biperp {

/// Bad input, or a model of a kind that biperp does not solve. The message gives the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace biperp
