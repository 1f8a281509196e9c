file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

# For other architectures these three files define nothing.
include(${PROJECT_SOURCE_DIR}/cmake/x86-options.cmake)
tiba_target_architectures(architectures)
tiba_x86_options(avx2 "${architectures}" -mavx2 -mfma)
tiba_x86_options(avx512 "${architectures}" -mavx512f -mfma)
set_property(SOURCE numeric/simd_avx2.cpp PROPERTY COMPILE_OPTIONS ${avx2} -ffp-contract=fast)
set_property(SOURCE numeric/simd_avx512.cpp PROPERTY COMPILE_OPTIONS ${avx512} -ffp-contract=fast)
# Always optimised, so that it leaves no copy of a standard function for the linker to share.
# At its fixed size, a plain product of matrices is faster than a blocked one.
set_property(SOURCE numeric/tiny_solver_avx2.cpp PROPERTY COMPILE_OPTIONS -O3 ${avx2} -ffp-contract=fast)
set_property(SOURCE numeric/tiny_solver_avx2.cpp PROPERTY
             COMPILE_DEFINITIONS Eigen=TibaEigenAvx2 EIGEN_CACHEFRIENDLY_PRODUCT_THRESHOLD=32)

# A user's objects may hold Eigen's inline functions built for another alignment. Under a name of
# its own, our copy of Eigen cannot be mixed with theirs by the linker.
# Under -march=native, GCC 12 also warns about its own AVX-512 header inside Eigen.
set(eigen_sources numeric/dense_lu.cpp numeric/dense_spectrum.cpp numeric/linear_fit.cpp
                  numeric/tiny_solver.cpp)
set_property(SOURCE ${eigen_sources} APPEND PROPERTY COMPILE_DEFINITIONS Eigen=TibaEigen)
set_property(SOURCE ${eigen_sources} numeric/tiny_solver_avx2.cpp APPEND PROPERTY
             COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

# Boost 1.74 would use std::unary_function, which newer versions of libc++ have dropped.
set_property(SOURCE grid/panel_basis.cpp grid/quadrature.cpp numeric/chebyshev.cpp numeric/sparse_matrix.cpp
             PROPERTY COMPILE_DEFINITIONS BOOST_NO_CXX98_FUNCTION_BASE=)

add_library(tiba ${sources})
add_library(tiba::tiba ALIAS tiba)
set_target_properties(tiba PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  DEFINE_SYMBOL ""  # so that a static and a shared build have the same objects
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(tiba PUBLIC cxx_std_20)
target_include_directories(tiba
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/dsl>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tiba PUBLIC Boost::headers Eigen3::Eigen tiba::ceres
                           PRIVATE Threads::Threads)
if(TIBA_WITH_FFTW)
  target_link_libraries(tiba PRIVATE tiba::fftw3)
  set_property(SOURCE paper/fft.cpp PROPERTY COMPILE_DEFINITIONS TIBA_WITH_FFTW)
  set_property(SOURCE paper/fft.cpp PROPERTY INCLUDE_DIRECTORIES ${TIBA_FFTW_INCLUDE_DIR})
endif()
# The core must see NaN and infinity, whatever flags a parent project sets.
target_compile_options(tiba PRIVATE -fno-fast-math -fno-math-errno
                       $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>
                       $<$<BOOL:${TIBA_OPTIMIZE_CORE}>:-O3>)
tiba_add_warnings(tiba)
# Not Boost's small_vector: once it is precompiled, GCC forgets its pragmas against false warnings.
tiba_precompile(tiba
  HEADERS <algorithm> <cmath> <complex> <functional> <memory> <optional> <span> <string> <vector>
  SKIP ${eigen_sources} numeric/simd_avx2.cpp numeric/simd_avx512.cpp numeric/tiny_solver_avx2.cpp)
# GCC 12 reports impossible sizes inside boost::container::small_vector and std::string.
target_compile_options(tiba PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread -Wno-restrict>)
