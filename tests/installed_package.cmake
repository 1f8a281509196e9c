# Installs the build in BUILD and moves the package. Then builds and runs the consumer against it,
# and looks for it where a dependency will not do.
cmake_minimum_required(VERSION 3.21)
set(work ${BUILD}/installed_package)
file(REMOVE_RECURSE ${work})

function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/before-moving)
file(RENAME ${work}/before-moving ${work}/prefix)
file(WRITE ${work}/settings.cmake "
  set(CMAKE_CXX_COMPILER [[${COMPILER}]] CACHE FILEPATH \"\")
  set(CMAKE_CXX_FLAGS [[${FLAGS}]] CACHE STRING \"\")
  set(CMAKE_PREFIX_PATH [[${work}/prefix;${PREFIXES}]] CACHE STRING \"\")")
set(configure ${CMAKE_COMMAND} -G ${GENERATOR} -C ${work}/settings.cmake)

run(${configure} -S ${SOURCE}/tests/consumer -B ${work}/build -DEXPECT_FFTW=${WITH_FFTW}
    "-DCONSUMER_FLAGS=-O0 -march=native" -DTOUR=${SOURCE}/examples/tour.cpp)
run(${CMAKE_COMMAND} --build ${work}/build)
run(${work}/build/beside_eigen)
run(${work}/build/tour)

# Configuring must go through, and give the reason expected. Further arguments are its options.
function(search_quietly reason)
  run(${configure} -S ${SOURCE}/tests/consumer/optional -B ${work}/optional
      "-DEXPECTED=${reason}" -UTIBA_* -UEigen3_* -UCeres_* -UCMAKE_DISABLE_* ${ARGN})
endfunction()

# A package that has a version and nothing else.
function(mock name version)
  set(folder ${work}/${name}-${version})
  file(WRITE ${folder}/${name}Config.cmake "")
  file(WRITE ${folder}/${name}ConfigVersion.cmake
       "set(PACKAGE_VERSION ${version})\nset(PACKAGE_VERSION_COMPATIBLE TRUE)")
  set(mocked -D${name}_DIR=${folder} PARENT_SCOPE)
endfunction()

file(GLOB static_library ${work}/prefix/lib*/libtiba.a ${work}/prefix/lib/*/libtiba.a)
if(WITH_FFTW AND static_library)
  search_quietly("needs FFTW 3" -DTIBA_FFTW_LIBRARY=OFF)
else()
  search_quietly("^found$" -DTIBA_FFTW_LIBRARY=OFF)
endif()
search_quietly("needs Ceres 2.1 or later" -DCMAKE_DISABLE_FIND_PACKAGE_Ceres=ON)
mock(Eigen3 3.3.9)
search_quietly("Eigen3 3.4 or later, but found 3.3.9" ${mocked} -DCMAKE_DISABLE_FIND_PACKAGE_Ceres=ON)
mock(Ceres 2.0.0)
search_quietly("Ceres 2.1 or later, but found 2.0.0" ${mocked})
mock(Ceres 2.1.0)
file(WRITE ${work}/Ceres-2.1.0/CeresConfig.cmake "set(Ceres_FOUND FALSE)")
search_quietly("Ceres, which lacks something itself" ${mocked})
mock(Ceres 9.0.0)
search_quietly("which it was built with, but found 9.0.0" ${mocked})
