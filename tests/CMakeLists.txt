set(CMAKE_POSITION_INDEPENDENT_CODE OFF)  # So that all can share one precompiled header.
add_compile_options($<$<CONFIG:Release>:-O1> -Wno-psabi -Wno-missing-field-initializers)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC biperp_internal GTest::gtest_main)
target_precompile_headers(test_support PRIVATE <filesystem> <random> <gtest/gtest.h>)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(biperp_tests ${test_sources})
biperp_unity_by_folder(biperp_tests "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(biperp_tests PRIVATE test_support deps::boost deps::fmt deps::json deps::highs deps::zlib)
target_precompile_headers(biperp_tests REUSE_FROM test_support)
include(GoogleTest)
gtest_discover_tests(biperp_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)

file(GLOB campaign_sources CONFIGURE_DEPENDS campaign/*.cpp)
add_executable(campaign ${campaign_sources})
target_link_libraries(campaign PRIVATE test_support)
target_precompile_headers(campaign REUSE_FROM test_support)
add_test(NAME campaign COMMAND campaign 1000)
add_test(NAME campaign_with_products COMMAND campaign products 190)

file(GLOB study_sources CONFIGURE_DEPENDS studies/*.cpp)
add_executable(studies ${study_sources})
target_link_libraries(studies PRIVATE test_support deps::boost deps::fmt)
target_precompile_headers(studies REUSE_FROM test_support)
add_test(NAME studies COMMAND studies 900)

# Needs Clang: see fuzz/run.
add_executable(fuzzer fuzz/fuzzer.cpp)
target_link_libraries(fuzzer PRIVATE biperp_internal)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

add_executable(regulator ../examples/regulator.cpp)
target_link_libraries(regulator PRIVATE biperp::biperp)
add_test(NAME example_in_cpp COMMAND regulator)
set_tests_properties(example_in_cpp PROPERTIES PASS_REGULAR_EXPRESSION "^optimal: gas = 12\n")

# Programs that were written against the first release. They stay as they are.
add_executable(release_regulator stored/1_samples/regulator.cpp)
add_executable(release_interface stored/1_samples/interface.cpp)
foreach(program release_regulator release_interface)
  target_link_libraries(${program} PRIVATE biperp::biperp)
  add_test(NAME ${program} COMMAND ${program} "${CMAKE_CURRENT_BINARY_DIR}")
endforeach()
set_tests_properties(release_regulator PROPERTIES PASS_REGULAR_EXPRESSION "^optimal: gas = 12\n")
set_tests_properties(release_interface PROPERTIES PASS_REGULAR_EXPRESSION "^optimal 7 offer=2 2 11111 1\nrefused\n")

# The program is tested from outside, in Python, where SCIP can read what it exports.
find_package(Python REQUIRED COMPONENTS Interpreter)
set(packages "${CMAKE_CURRENT_BINARY_DIR}/python")
add_custom_command(
  OUTPUT "${packages}/installed"
  COMMAND Python::Interpreter -m pip install --quiet --disable-pip-version-check --upgrade --target "${packages}"
          --requirement "${CMAKE_CURRENT_SOURCE_DIR}/requirements.txt"
  COMMAND "${CMAKE_COMMAND}" -E touch "${packages}/installed"
  DEPENDS requirements.txt
  COMMENT "Fetching the tests' Python packages")
file(GLOB scripts CONFIGURE_DEPENDS program/test_*.py)
if(TARGET biperp_module)
  file(GLOB package_scripts CONFIGURE_DEPENDS python/test_*.py)
endif()
foreach(script ${scripts} ${package_scripts})
  cmake_path(GET script STEM name)
  add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest --quiet --tb=short -p no:cacheprovider "${script}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
                       "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${packages};BIPERP=$<TARGET_FILE:biperp>;CMAKE=${CMAKE_COMMAND}")
endforeach()

add_custom_target(test_programs DEPENDS biperp biperp_tests campaign studies regulator release_regulator
                  release_interface "${packages}/installed")
if(TARGET biperp_module)
  add_dependencies(test_programs biperp_module)
endif()
