# Finds what tiba needs, for its own build and for its installed package.
# `finder` is find_package or find_dependency; further arguments are passed on to it.
macro(tiba_find_dependencies finder)
  cmake_language(CALL ${finder} Boost 1.74 CONFIG ${ARGN})
  cmake_language(CALL ${finder} Eigen3 CONFIG ${ARGN})
  cmake_language(CALL ${finder} Ceres CONFIG ${ARGN})
  cmake_language(CALL ${finder} Threads ${ARGN})
  if(NOT TARGET tiba::fftw3)
    # Not every system has a CMake package for FFTW.
    find_path(TIBA_FFTW_INCLUDE_DIR fftw3.h)
    find_library(TIBA_FFTW_LIBRARY fftw3)
    if(NOT TIBA_FFTW_INCLUDE_DIR OR NOT TIBA_FFTW_LIBRARY)
      message(FATAL_ERROR "tiba needs FFTW 3 (on Debian, libfftw3-dev)")
    endif()
    add_library(tiba::fftw3 UNKNOWN IMPORTED)
    set_target_properties(tiba::fftw3 PROPERTIES
      IMPORTED_LOCATION "${TIBA_FFTW_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${TIBA_FFTW_INCLUDE_DIR}")
  endif()
endmacro()
