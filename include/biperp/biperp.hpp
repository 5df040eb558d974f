// This header includes all of biperp's interface.
#pragma once

#include "biperp/check.hpp"
#include "biperp/error.hpp"
#include "biperp/io.hpp"
#include "biperp/model.hpp"
#include "biperp/solve.hpp"
