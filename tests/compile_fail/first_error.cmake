# Compiles one mistake, and checks that the first error is ours and says what is expected.
string(REPLACE "|" ";" flags "${INCLUDES}")
list(TRANSFORM flags PREPEND -I)
execute_process(
  COMMAND ${CMAKE_COMMAND} -E env LC_ALL=C ${COMPILER} -std=c++20 -fsyntax-only -D${MISTAKE} ${flags}
          ${CMAKE_CURRENT_LIST_DIR}/mistakes.cpp
  ERROR_VARIABLE errors)
string(REGEX MATCH "error: [^\n]*" first "${errors}")
string(FIND "${first}" "${EXPECTED}" position)
if(position EQUAL -1 OR NOT first MATCHES "tiba: ")
  message(FATAL_ERROR "Expected \"${EXPECTED}\", but the first error was \"${first}\"")
endif()
