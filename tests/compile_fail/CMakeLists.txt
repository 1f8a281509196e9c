add_library(twins OBJECT mistakes.cpp)
target_compile_definitions(twins PRIVATE TWINS)
target_compile_options(twins PRIVATE -O0)
target_link_libraries(twins PRIVATE tiba::tiba)
tiba_add_warnings(twins)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS mistakes.cpp)
file(STRINGS mistakes.cpp mistakes REGEX "^#ifdef")
foreach(mistake IN LISTS mistakes)
  string(REGEX MATCH "^#ifdef ([A-Z_]+) +// (.*)" mistake "${mistake}")
  string(TOLOWER ${CMAKE_MATCH_1} name)
  add_test(NAME mistake_${name}
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} -DMISTAKE=${CMAKE_MATCH_1}
                   "-DEXPECTED=${CMAKE_MATCH_2}"
                   "-DINCLUDES=$<JOIN:$<TARGET_PROPERTY:twins,INCLUDE_DIRECTORIES>,|>"
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/first_error.cmake)
  set_tests_properties(mistake_${name} PROPERTIES LABELS compile_fail)
endforeach()
