# A user's project that can do without tiba. What it learns must match EXPECTED.
cmake_minimum_required(VERSION 3.21)
project(optional)

find_package(tiba QUIET)
if(tiba_FOUND OR TARGET tiba::tiba)
  set(outcome found)
else()
  set(outcome "${tiba_NOT_FOUND_MESSAGE}")
endif()
if(NOT outcome MATCHES "${EXPECTED}")
  message(FATAL_ERROR "Expected '${EXPECTED}', but got '${outcome}'")
endif()
