add_library(twins OBJECT mistakes.cpp)
target_compile_definitions(twins PRIVATE TWINS)
target_compile_options(twins PRIVATE -O0)
target_link_libraries(twins PRIVATE tiba::tiba)
tiba_add_warnings(twins)

# Parsing the library would take most of each test's time, so a first test precompiles it.
set(header ${CMAKE_CURRENT_BINARY_DIR}/library.hpp)
file(CONFIGURE OUTPUT ${header} CONTENT "#include <tiba/tiba.hpp>\n")
set(flags -std=c++20 "-I$<JOIN:$<TARGET_PROPERTY:twins,INCLUDE_DIRECTORIES>,$<SEMICOLON>-I>")
add_test(NAME mistakes_header COMMAND_EXPAND_LISTS
         COMMAND ${CMAKE_CXX_COMPILER} ${flags} -x c++-header ${header} -o ${header}.gch)
set_tests_properties(mistakes_header PROPERTIES LABELS compile_fail FIXTURES_SETUP header)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS mistakes.cpp)
file(STRINGS mistakes.cpp mistakes REGEX "^#ifdef")
foreach(mistake IN LISTS mistakes)
  if(mistake MATCHES "^#ifdef GCC_" AND NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    continue()
  endif()
  string(REGEX MATCH "^#ifdef ([A-Z_]+) +// (.*)" mistake "${mistake}")
  string(TOLOWER ${CMAKE_MATCH_1} name)
  add_test(NAME mistake_${name}
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} -DMISTAKE=${CMAKE_MATCH_1}
                   "-DEXPECTED=${CMAKE_MATCH_2}" "-DFLAGS=${flags};-include;${header}"
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/first_error.cmake)
  set_tests_properties(mistake_${name} PROPERTIES LABELS compile_fail FIXTURES_REQUIRED header)
endforeach()
