cmake_minimum_required(VERSION 3.21)
project(biperp VERSION 0.1.0 LANGUAGES C CXX)

option(BIPERP_TESTS "Define the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(BIPERP_UNITY "Compile each folder's files as one, which halves a first build" ON)
option(BIPERP_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${BIPERP_WERROR}>:-Werror>)
add_compile_options(-ffp-contract=off)  # Or compilers would fuse wherever the processor can, as on ARM.

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # It fires inside std::string (GCC bug 105651).
endif()

include(cmake/Dependencies.cmake)

# Compiles some FOLDERS of src/, with HEADERS to precompile.
function(biperp_objects name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "" "FOLDERS;HEADERS")
  add_library(${name} OBJECT)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${BIPERP_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(folder ${its_FOLDERS})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
    target_sources(${name} PRIVATE ${sources})
    string(REPLACE "/" "_" group ${folder})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  target_include_directories(${name} PRIVATE include src)
  target_link_libraries(${name} PRIVATE ${libraries})
  target_compile_options(${name} PRIVATE -fno-semantic-interposition)  # Or -fPIC would stop inlining.
  target_precompile_headers(${name} PRIVATE <algorithm> <chrono> <cmath> <functional> <map> <memory> <optional>
                            <string> <vector> ${its_HEADERS})
endfunction()

find_package(Threads REQUIRED)
set(libraries Threads::Threads deps::boost deps::eigen deps::fmt deps::json deps::highs deps::zlib Iconv::Iconv)
biperp_objects(biperp_hot FOLDERS math/util math/lp math/lcp math/parametric search HEADERS <random>)
biperp_objects(biperp_cold FOLDERS io verify app solve model reformulate
               HEADERS <filesystem> <unordered_map> <fmt/format.h>)

# The table of Unicode's decompositions, which tells when two names are the same text.
find_package(Python REQUIRED COMPONENTS Interpreter)
add_custom_command(OUTPUT unicode_table.cpp DEPENDS cmake/unicode_table.py
                   COMMAND Python::Interpreter "${PROJECT_SOURCE_DIR}/cmake/unicode_table.py" unicode_table.cpp)
target_sources(biperp_cold PRIVATE "${PROJECT_BINARY_DIR}/unicode_table.cpp")

# Where little time is spent, optimising hard would only slow the build.
target_compile_options(biperp_cold PRIVATE $<$<CONFIG:Release>:-O1>)

# Only the kernels may fuse a multiplication and an addition.
set_source_files_properties(src/math/lp/kernels.cpp PROPERTIES COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi"
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

set(CMAKE_UNITY_BUILD ${BIPERP_UNITY})  # For the program, the Python module and the tests.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 10)
set(objects $<TARGET_OBJECTS:biperp_hot> $<TARGET_OBJECTS:biperp_cold>)

# For the program, the Python module and the tests, which also use the headers in src/.
add_library(biperp_internal STATIC ${objects})
target_include_directories(biperp_internal PUBLIC include src)
target_link_libraries(biperp_internal PRIVATE ${libraries})

# For other projects. It exports only our own names, so their Eigen or fmt need not match ours.
add_library(biperp_library SHARED ${objects})
add_library(biperp::biperp ALIAS biperp_library)
set_target_properties(biperp_library PROPERTIES OUTPUT_NAME biperp EXPORT_NAME biperp VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(biperp_library PUBLIC cxx_std_20)
target_include_directories(biperp_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(biperp_library PRIVATE $<BUILD_INTERFACE:${libraries}>)
target_link_options(biperp_library PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(biperp_cli OBJECT ${cli_sources})
target_include_directories(biperp_cli PRIVATE include src)
target_compile_definitions(biperp_cli PRIVATE BIPERP_VERSION="${PROJECT_VERSION}")
target_compile_options(biperp_cli PRIVATE -O0)
target_link_libraries(biperp_cli PRIVATE deps::fmt deps::cli11)

# The linker keeps the first copy of a template, so the optimised objects go first.
add_executable(biperp ${objects} $<TARGET_OBJECTS:biperp_cli>)
target_link_libraries(biperp PRIVATE ${libraries} deps::cli11)

if(SKBUILD OR BIPERP_TESTS)
  add_subdirectory(python)
endif()
include(cmake/Install.cmake)

if(BIPERP_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
