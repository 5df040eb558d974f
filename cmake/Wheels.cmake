# Fetching a wheel from PyPI. Only the files that wheels.sha256 lists, as sha256sum prints them, are accepted.

set(BIPERP_WHEEL_DIR "${PROJECT_BINARY_DIR}/wheels" CACHE PATH "Where missing libraries are unpacked")

# Sets `options` to pip's --hash option for each of the package's files in wheels.sha256.
function(biperp_pinned_hashes options package version)
  string(REPLACE - _ name ${package})
  file(STRINGS "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/wheels.sha256" lines REGEX "  ${name}-${version}-")
  if(NOT lines)
    message(FATAL_ERROR "cmake/wheels.sha256 has no hash for ${package} ${version}.")
  endif()
  list(TRANSFORM lines REPLACE "^([0-9a-f]+) .*" "--hash=sha256:\\1")
  list(JOIN lines " " joined)
  set(${options} "${joined}" PARENT_SCOPE)
endfunction()

# Sets `folder` to the unpacked wheel, or to those of its files that match `only_files`. Further arguments go to pip.
function(biperp_unpack_wheel folder package version)
  set(target "${BIPERP_WHEEL_DIR}/${package}-${version}")
  biperp_pinned_hashes(hashes ${package} ${version})
  if(NOT EXISTS "${target}/unpacked")
    find_package(Python REQUIRED COMPONENTS Interpreter)
    message(STATUS "Fetching ${package} ${version} from PyPI")
    file(REMOVE_RECURSE "${target}")
    file(WRITE "${target}/requirements.txt" "${package}==${version} ${hashes}\n")
    # The wheel is only unpacked, so the Python that fetches it may be older than the wheel asks for.
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -m pip download --quiet --disable-pip-version-check --no-deps
              --only-binary :all: --python-version 3.11 --dest "${target}" ${ARGN}
              --require-hashes --requirement "${target}/requirements.txt"
      RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "Could not fetch ${package} ${version} with its pinned hash. The build needs either "
                          "pip and access to PyPI, or a system copy of the library: see docs/installing.md.")
    endif()
    file(GLOB wheel "${target}/*.whl")
    file(ARCHIVE_EXTRACT INPUT "${wheel}" DESTINATION "${target}" PATTERNS ${only_files})
    file(REMOVE "${wheel}")
    file(TOUCH "${target}/unpacked")
  endif()
  set(${folder} "${target}" PARENT_SCOPE)
  set_property(GLOBAL PROPERTY biperp_fetched_${package} "${target}")
endfunction()
