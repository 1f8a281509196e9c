# Installs the build in BUILD, moves the package, and builds and runs the consumer against it.
set(work ${BUILD}/installed_package)
file(REMOVE_RECURSE ${work})

function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/before-moving)
file(RENAME ${work}/before-moving ${work}/prefix)
run(${CMAKE_COMMAND} -S ${SOURCE}/tests/consumer -B ${work}/build -G ${GENERATOR}
    -DCMAKE_CXX_COMPILER=${COMPILER} -DCMAKE_PREFIX_PATH=${work}/prefix
    "-DCONSUMER_FLAGS=-O0 -march=native" -DTOUR=${SOURCE}/examples/tour.cpp)
run(${CMAKE_COMMAND} --build ${work}/build)
run(${work}/build/beside_eigen)
run(${work}/build/tour)
