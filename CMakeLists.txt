cmake_minimum_required(VERSION 3.21)
project(biperp VERSION 0.1.0 LANGUAGES C CXX)

option(BIPERP_TESTS "Define the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(BIPERP_UNITY "Compile each folder's files as one, which halves a first build" ON)
option(BIPERP_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")  # As fast, and quicker to build.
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

find_package(Threads REQUIRED)
set(libraries Threads::Threads deps::boost deps::eigen deps::fmt deps::json deps::highs deps::zlib Iconv::Iconv)

# With BIPERP_UNITY, the files under each of the root's folders are compiled as one.
function(biperp_unity_by_folder target root)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BIPERP_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(files ${target} SOURCES)
  foreach(file ${files})
    cmake_path(RELATIVE_PATH file BASE_DIRECTORY "${root}" OUTPUT_VARIABLE path)
    string(REGEX MATCH "^[^/]+" folder "${path}")
    set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(biperp_objects OBJECT ${sources})
biperp_unity_by_folder(biperp_objects "${PROJECT_SOURCE_DIR}/src")
target_include_directories(biperp_objects PRIVATE include src)
target_link_libraries(biperp_objects PRIVATE ${libraries})
target_compile_options(biperp_objects PRIVATE -fno-semantic-interposition)  # Or -fPIC would stop inlining.
target_precompile_headers(biperp_objects PRIVATE <algorithm> <chrono> <cmath> <filesystem> <functional> <map> <memory>
                          <optional> <string> <unordered_map> <vector> <fmt/format.h>)

# The table of Unicode's decompositions, which tells when two names are the same text.
find_package(Python REQUIRED COMPONENTS Interpreter)
add_custom_command(OUTPUT unicode_table.cpp DEPENDS cmake/unicode_table.py
                   COMMAND Python::Interpreter "${PROJECT_SOURCE_DIR}/cmake/unicode_table.py" unicode_table.cpp)
target_sources(biperp_objects PRIVATE "${PROJECT_BINARY_DIR}/unicode_table.cpp")

# Only the kernels may fuse a multiplication and an addition.
set_source_files_properties(src/math/lp/kernels.cpp PROPERTIES COMPILE_OPTIONS "-ffp-contract=fast;-Wno-psabi"
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

set(CMAKE_UNITY_BUILD ${BIPERP_UNITY})  # For the program, the Python module and the tests.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 10)

# For the program, the Python module and the tests, which also use the headers in src/.
add_library(biperp_internal STATIC $<TARGET_OBJECTS:biperp_objects>)
target_include_directories(biperp_internal PUBLIC include src)
target_link_libraries(biperp_internal PRIVATE ${libraries})

# For other projects. It exports only our own names, so their Eigen or fmt need not match ours.
add_library(biperp_library SHARED $<TARGET_OBJECTS:biperp_objects>)
add_library(biperp::biperp ALIAS biperp_library)
set_target_properties(biperp_library PROPERTIES OUTPUT_NAME biperp EXPORT_NAME biperp VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(biperp_library PUBLIC cxx_std_20)
target_include_directories(biperp_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(biperp_library PRIVATE $<BUILD_INTERFACE:${libraries}>)
target_link_options(biperp_library PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(biperp ${cli_sources})
target_compile_definitions(biperp PRIVATE BIPERP_VERSION="${PROJECT_VERSION}")
target_link_libraries(biperp PRIVATE biperp_internal deps::fmt deps::cli11)

if(SKBUILD OR BIPERP_TESTS)
  add_subdirectory(python)
endif()
include(cmake/Install.cmake)

if(BIPERP_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
