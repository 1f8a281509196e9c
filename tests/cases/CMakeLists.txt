# Problems with known answers, for the tests and the benchmarks.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tiba_cases STATIC EXCLUDE_FROM_ALL ${sources})
target_link_libraries(tiba_cases PUBLIC tiba::tiba)
target_include_directories(tiba_cases PUBLIC ..)
target_compile_definitions(tiba_cases PRIVATE
  TIBA_CASH_REFERENCES="${CMAKE_CURRENT_SOURCE_DIR}/cash_references.txt")
tiba_add_warnings(tiba_cases)
tiba_precompile(tiba_cases HEADERS <tiba/tiba.hpp>)
