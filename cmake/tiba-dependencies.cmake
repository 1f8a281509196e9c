# Finds what tiba needs, for its own build and for its installed package. It reports nothing itself:
# `tiba_missing` lists what is missing or too old.

# Further arguments go to find_package.
macro(tiba_find name least_version debian_package)
  find_package(${name} ${ARGN} CONFIG QUIET)
  set(tiba_wanted "${name} ${least_version} or later")
  if(${name}_FOUND)
    if(${name}_VERSION VERSION_LESS ${least_version})
      list(APPEND tiba_missing "${tiba_wanted}, but found ${${name}_VERSION}")
    endif()
  elseif(${name}_DIR AND ${name}_CONSIDERED_CONFIGS)
    list(APPEND tiba_missing "${name}, which lacks something itself: find_package(${name}) says what")
  elseif(${name}_CONSIDERED_VERSIONS)
    list(GET ${name}_CONSIDERED_VERSIONS 0 tiba_version_seen)
    list(APPEND tiba_missing "${tiba_wanted}, but found ${tiba_version_seen}")
  else()
    list(APPEND tiba_missing "${tiba_wanted} (on Debian, ${debian_package})")
  endif()
endmacro()

macro(tiba_find_dependencies)
  set(tiba_missing "")
  # Ceres's package lists its own search even when asked to be quiet.
  set(tiba_log_level "${CMAKE_MESSAGE_LOG_LEVEL}")
  set(CMAKE_MESSAGE_LOG_LEVEL WARNING)
  tiba_find(Boost 1.74 libboost-dev 1.74)
  # Given a version, Eigen's package would refuse a later major one.
  tiba_find(Eigen3 3.4 libeigen3-dev)
  tiba_find(Ceres 2.1 libceres-dev 2.1)
  set(CMAKE_MESSAGE_LOG_LEVEL ${tiba_log_level})
  find_package(Threads QUIET)
  if(NOT Threads_FOUND)
    list(APPEND tiba_missing "a library for threads")
  endif()
endmacro()

# Defines tiba::ceres. A static Ceres shares Eigen's inline functions with the user's objects, and
# corrupts the heap if those were built for another alignment. A shared one keeps its own, so it
# goes first where it lies beside the static one that the package names, as on Debian.
function(tiba_choose_ceres)
  if(TARGET tiba::ceres)
    return()
  endif()
  set(shared "")
  get_target_property(type Ceres::ceres TYPE)
  get_target_property(is_imported Ceres::ceres IMPORTED)
  if(is_imported AND type STREQUAL STATIC_LIBRARY)
    get_target_property(archive Ceres::ceres LOCATION)
    get_filename_component(folder "${archive}" DIRECTORY)
    set(shared "${folder}/libceres.so.${Ceres_VERSION}")
  endif()
  if(EXISTS "${shared}")
    add_library(tiba::ceres UNKNOWN IMPORTED)
    set_target_properties(tiba::ceres PROPERTIES IMPORTED_LOCATION "${shared}")
  else()
    add_library(tiba::ceres INTERFACE IMPORTED)
  endif()
  target_link_libraries(tiba::ceres INTERFACE Ceres::ceres)
endfunction()

# Not every system has a CMake package for FFTW.
macro(tiba_find_fftw)
  find_library(TIBA_FFTW_LIBRARY fftw3)
  if(NOT TIBA_FFTW_LIBRARY)
    list(APPEND tiba_missing
         "FFTW 3 (on Debian, libfftw3-dev), unless tiba is built with -DTIBA_WITH_FFTW=OFF")
  elseif(NOT TARGET tiba::fftw3)
    add_library(tiba::fftw3 UNKNOWN IMPORTED)
    set_target_properties(tiba::fftw3 PROPERTIES IMPORTED_LOCATION "${TIBA_FFTW_LIBRARY}")
  endif()
endmacro()
