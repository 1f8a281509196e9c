cmake_minimum_required(VERSION 3.21)
project(tiba VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Boundary value problems, solved to a stated tolerance")

option(TIBA_BUILD_TESTS "Build tiba's tests" ${PROJECT_IS_TOP_LEVEL})
option(TIBA_BUILD_EXAMPLES "Build tiba's examples" ${PROJECT_IS_TOP_LEVEL})
option(TIBA_BUILD_BENCHMARKS "Build tiba's benchmarks" OFF)
option(TIBA_INSTALL "Add tiba's install rules" ${PROJECT_IS_TOP_LEVEL})
option(TIBA_WARNINGS_AS_ERRORS "Treat warnings in tiba's own code as errors" OFF)
option(TIBA_OPTIMIZE_CORE "Optimise the compiled core in every build type" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(cmake/tiba-dependencies.cmake)
tiba_find_dependencies(find_package REQUIRED)

# Our warnings, for our own targets only.
function(tiba_add_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
                         $<$<BOOL:${TIBA_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Precompiles headers that nearly every file of a target includes, except in the files after SKIP.
# A parent project's build is left alone, since its compiler cache or linter may not cope.
function(tiba_precompile target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "HEADERS;SKIP")
  if(PROJECT_IS_TOP_LEVEL)
    target_precompile_headers(${target} PRIVATE ${arg_HEADERS})
    set_property(SOURCE ${arg_SKIP} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()
# CMake's own prologue makes system headers of them, which silences their warnings.
set(CMAKE_PCH_PROLOGUE "")

add_subdirectory(src)

if(TIBA_BUILD_TESTS OR TIBA_BUILD_EXAMPLES)
  enable_testing()
endif()
if(TIBA_BUILD_TESTS OR TIBA_BUILD_BENCHMARKS)
  add_subdirectory(tests/cases)
  add_subdirectory(benchmarks/baselines)
endif()
if(TIBA_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(TIBA_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(TIBA_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(TIBA_INSTALL)
  include(cmake/install.cmake)
endif()
