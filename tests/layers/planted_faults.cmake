# Plants each kind of fault in a copy of the tree in SOURCE, under WORK, and expects check.cmake to
# name it.
function(expect_refusal file line expected)
  file(REMOVE_RECURSE ${WORK})
  file(COPY ${SOURCE}/src ${SOURCE}/include ${SOURCE}/dsl DESTINATION ${WORK})
  file(APPEND ${WORK}/${file} "${line}\n")
  execute_process(COMMAND ${CMAKE_COMMAND} -DSOURCE=${WORK} -P ${CMAKE_CURRENT_LIST_DIR}/check.cmake
                  RESULT_VARIABLE status ERROR_VARIABLE said)
  string(REGEX REPLACE "[ \n]+" " " said "${said}")
  if(status EQUAL 0 OR NOT said MATCHES "${expected}")
    message(SEND_ERROR "'${line}' in ${file} should give '${expected}', but gave: ${said}")
  endif()
  file(REMOVE_RECURSE ${WORK})
endfunction()

set(upward "includes src/adapt/refine.hpp, which is in a higher layer")
expect_refusal(src/verdict/outcome.cpp [[#include "adapt/refine.hpp"]] "outcome.cpp ${upward}")
expect_refusal(src/numeric/text.hpp [[ #  include <adapt/refine.hpp>]] "text.hpp ${upward}")
expect_refusal(src/step/newton.cpp [[#include "../adapt/refine.hpp"]] "newton.cpp ${upward}")
expect_refusal(src/result/query.cpp [[#include "tiba/output.hpp"]] "tiba/output.hpp, which is in a higher")
expect_refusal(src/spectrum/finite_spectrum.cpp [[#include "truncated_search.hpp"]]
               "circle: src/spectrum/finite_spectrum, src/spectrum/truncated_search ")
expect_refusal(src/grid/survey.cpp [[#include "tiba/tiba.hpp"]] "tiba/tiba.hpp, which is in a higher")
expect_refusal(dsl/tiba/dsl/node.hpp [[#include "tiba/solve.hpp"]] "dsl/node.hpp, which is in a higher")
expect_refusal(src/step/part.inl "#include <vector>  // for [0, 1)\n#include <adapt/refine.hpp>"
               "part.inl ${upward}")
expect_refusal(src/unlisted/new.hpp "" "src/unlisted/new.hpp is in no layer")
expect_refusal(src/step/headless.cpp [[#include "step/newton.hpp"]] "must include its own header first")
expect_refusal(src/step/newton.hpp "class Curve {}" "src/step/newton.hpp both define Curve")
expect_refusal(include/tiba/report.hpp [[#include "numeric/text.hpp"]] "report.hpp is public")
