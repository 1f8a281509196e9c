# Finds what tiba needs, for its own build and for its installed package. It reports nothing itself:
# `tiba_missing` lists what is missing or too old.

# Further arguments go to find_package. The version is compared here, since Eigen's own package
# would refuse a later major version.
macro(tiba_find name least_version debian_package)
  find_package(${name} QUIET ${ARGN})
  if(NOT ${name}_FOUND)
    list(APPEND tiba_missing "${name} ${least_version} or later (on Debian, ${debian_package})")
  elseif(${name}_VERSION VERSION_LESS ${least_version})
    list(APPEND tiba_missing "${name} ${least_version} or later, but found ${${name}_VERSION}")
  endif()
endmacro()

macro(tiba_find_dependencies)
  set(tiba_missing "")
  tiba_find(Boost 1.74 libboost-dev CONFIG)
  tiba_find(Eigen3 3.4 libeigen3-dev CONFIG)
  tiba_find(Ceres 2.1 libceres-dev CONFIG)
  find_package(Threads QUIET)
  if(NOT Threads_FOUND)
    list(APPEND tiba_missing "a library for threads")
  endif()
endmacro()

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
