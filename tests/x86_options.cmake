# The options of the vector loops follow the target's architectures, and not the host's.
cmake_minimum_required(VERSION 3.21)
include(${SOURCE}/cmake/x86-options.cmake)

function(expect CMAKE_OSX_ARCHITECTURES expected)
  tiba_target_architectures(architectures)
  tiba_x86_options(options "${architectures}" -mavx2 -mfma)
  if(NOT options STREQUAL expected)
    message(SEND_ERROR "For ${architectures}, expected '${expected}' but got '${options}'")
  endif()
endfunction()

expect(x86_64 "-mavx2;-mfma")
expect(arm64 "")
expect("arm64;x86_64" "-Xarch_x86_64;-mavx2;-Xarch_x86_64;-mfma")
