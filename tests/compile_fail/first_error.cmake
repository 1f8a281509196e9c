# Compiles one mistake, and checks that the first error is ours and says what is expected.
execute_process(
  COMMAND ${CMAKE_COMMAND} -E env LC_ALL=C ${COMPILER} ${FLAGS} -fsyntax-only -D${MISTAKE}
          ${CMAKE_CURRENT_LIST_DIR}/mistakes.cpp
  ERROR_VARIABLE errors)
string(REGEX MATCH "error: [^\n]*" first "${errors}")
string(FIND "${first}" "${EXPECTED}" position)
if(position EQUAL -1 OR NOT first MATCHES "tiba: ")
  message(FATAL_ERROR "Expected \"${EXPECTED}\", but the first error was \"${first}\"")
endif()
