#include "biperp/result.hpp"

#include "biperp/error.hpp"
#include "math/util/linear.hpp"

namespace biperp {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::not_attained:
      return "not_attained";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::time_limit:
      return "time_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::memory_limit:
      return "memory_limit";
    case Status::numerical_trouble:
      break;
  }
  return "numerical_trouble";
}

bool is_definite(Status status) {
  return status == Status::optimal || status == Status::not_attained || status == Status::infeasible ||
         status == Status::unbounded;
}

double Result::value(Variable variable) const {
  if (values.empty()) throw Error("the result has no point: its status is " + std::string(to_string(status)));
  if (variable.index() < 0 || variable.index() >= count(values)) {
    throw Error("a variable does not belong to the model that was solved");
  }
  return values[variable.index()];
}

}  // namespace biperp
