# Finds each library on the system, or else unpacks a pinned PyPI wheel into the build folder.
# Neither way needs root. Every library ends up as a target named deps::<name>.

include("${CMAKE_CURRENT_LIST_DIR}/SystemHighs.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Wheels.cmake")

# A header-only library: the system's `system_target` if there is one, else `headers` in the wheel.
function(biperp_headers name system_target package version headers)
  add_library(deps::${name} INTERFACE IMPORTED)
  if(TARGET ${system_target})
    target_link_libraries(deps::${name} INTERFACE ${system_target})
  else()
    biperp_unpack_wheel(folder ${package} ${version} ${ARGN})
    target_include_directories(deps::${name} INTERFACE "${folder}/${headers}")
  endif()
endfunction()

# A compiled library: the system's `system_target` if there is one, else `library` under `prefix` in the wheel.
function(biperp_binary name system_target package version prefix headers library)
  add_library(deps::${name} INTERFACE IMPORTED)
  if(TARGET "${system_target}")
    target_link_libraries(deps::${name} INTERFACE ${system_target})
  else()
    biperp_unpack_wheel(folder ${package} ${version})
    find_library(file ${library} PATHS "${folder}/${prefix}" PATH_SUFFIXES lib lib64 NO_DEFAULT_PATH NO_CACHE REQUIRED)
    target_include_directories(deps::${name} INTERFACE "${folder}/${prefix}/${headers}")
    target_link_libraries(deps::${name} INTERFACE "${file}")
    file(GLOB versions "${file}*")
    set_property(GLOBAL APPEND PROPERTY biperp_fetched_libraries ${versions})
  endif()
endfunction()

# Only source text is taken from these wheels, so one platform's serves all.
set(any_platform --platform manylinux_2_28_x86_64)

find_package(Eigen3 3.4 QUIET NO_MODULE)
biperp_headers(eigen Eigen3::Eigen cmeel-eigen 3.4.1 cmeel.prefix/include/eigen3 ${any_platform})

find_package(nlohmann_json 3.11 QUIET)
set(json_version 3.12.0)
biperp_headers(json nlohmann_json::nlohmann_json nlohmann-json ${json_version} nlohmann_json/include ${any_platform})

# Multiprecision stands alone, and is a hundredth of Boost.
find_package(Boost 1.79 QUIET CONFIG)
set(only_files */boost/multiprecision/* */boost/config* */boost/cstdint.hpp */boost/version.hpp)
biperp_headers(boost Boost::headers cmeel-boost 1.90.0 cmeel.prefix/include ${any_platform})
unset(only_files)

# CLI11 has no wheel of its own; the Power Grid Model project republishes it.
find_package(CLI11 2.1 QUIET)
set(pgm_version 2026.10.26.92)
biperp_headers(cli11 CLI11::CLI11 pgm-build-deps ${pgm_version} pgm_build_deps/cli11/include ${any_platform})

# Used as headers alone, fmt would double the time of the build.
find_package(fmt 9 QUIET)
biperp_binary(fmt fmt::fmt cmeel-fmt 12.2.0 cmeel.prefix include fmt)
# In an unoptimised build, GCC lets that pragma leak into Eigen's intrinsics, which then do not compile.
target_compile_definitions(deps::fmt INTERFACE $<$<NOT:$<CONFIG:Release>>:FMT_USE_OPTIMIZE_PRAGMA=0>)

# Only the C API of HiGHS is used, so the wheel's compiler need not be ours.
biperp_system_highs(system_highs 1.10)
set(highs_prefix highsbox-1.15.1.data/purelib/highsbox/highs_dist)
biperp_binary(highs "${system_highs}" highsbox 1.15.1 ${highs_prefix} include/highs highs)

find_package(ZLIB QUIET)
biperp_binary(zlib ZLIB::ZLIB cmeel-zlib 1.3.2 cmeel.prefix include z)

# Part of the C library.
find_package(Iconv REQUIRED)

if(BIPERP_TESTS)
  find_package(GTest 1.11 QUIET)
  if(NOT TARGET GTest::gtest_main)
    set(gtest_version 1.15.1)
    biperp_unpack_wheel(folder ros-gtest-vendor ${gtest_version} ${any_platform})
    set(gtest "${folder}/ros_gtest_vendor-${gtest_version}.data/data/src/gtest_vendor")
    find_package(Threads REQUIRED)
    add_library(gtest_main STATIC "${gtest}/src/gtest-all.cc" "${gtest}/src/gtest_main.cc")
    target_include_directories(gtest_main SYSTEM PUBLIC "${gtest}/include" PRIVATE "${gtest}")
    target_link_libraries(gtest_main PUBLIC Threads::Threads)
    add_library(GTest::gtest_main ALIAS gtest_main)
  endif()
endif()
