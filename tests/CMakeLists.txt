find_package(Catch2 REQUIRED)

# One folder for the language, and one for each layer of the core.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/(cases|compile_fail|consumer)/[^/]*$")
add_executable(tiba_tests ${sources})
if(Catch2_VERSION VERSION_LESS 3)
  set(catch2_header <catch2/catch.hpp>)
  target_sources(tiba_tests PRIVATE catch2_main.cpp)
  target_link_libraries(tiba_tests PRIVATE Catch2::Catch2)
else()
  set(catch2_header <catch2/catch_all.hpp>)
  target_link_libraries(tiba_tests PRIVATE Catch2::Catch2WithMain)
endif()
target_link_libraries(tiba_tests PRIVATE tiba_cases tiba_baselines Threads::Threads)
target_include_directories(tiba_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
# Lets a test switch Ceres off, where the linker can.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT BUILD_SHARED_LIBS)
  set(ceres_solve _ZN5ceres5SolveERKNS_6Solver7OptionsEPNS_7ProblemEPNS0_7SummaryE)
  set(tiny_solve _ZN4tiba6detail15run_tiny_solverERKNS0_8TinyTaskE)
  target_link_options(tiba_tests PRIVATE LINKER:--wrap=${ceres_solve},--wrap=${tiny_solve})
  set_source_files_properties(descent/ceres_at_work.cpp PROPERTIES
    COMPILE_DEFINITIONS "TIBA_CERES_SOLVE=\"${ceres_solve}\";TIBA_TINY_SOLVE=\"${tiny_solve}\"")
endif()
# The tests are quick to run and slow to optimise.
target_compile_options(tiba_tests PRIVATE -O0)
tiba_add_warnings(tiba_tests)
tiba_precompile(tiba_tests HEADERS ${catch2_header} <tiba/tiba.hpp> SKIP catch2_main.cpp)

# A case that holds only with FFTW, or only without it, has a tag that says so.
if(TIBA_WITH_FFTW)
  set(left_out "~[without_fftw]")
else()
  set(left_out "~[with_fftw]")
endif()
foreach(source IN LISTS sources)
  get_filename_component(tag ${source} NAME_WE)
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  set(name ${folder}/${tag})
  add_test(NAME ${name}
           COMMAND tiba_tests --filenames-as-tags "[#${tag}]${left_out}" --warn NoAssertions)
  set_tests_properties(${name} PROPERTIES LABELS unit PASS_REGULAR_EXPRESSION "All tests passed")
endforeach()

add_subdirectory(compile_fail)
add_test(NAME documentation COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
                                    -P ${CMAKE_CURRENT_SOURCE_DIR}/documentation.cmake)
add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
                             -P ${CMAKE_CURRENT_SOURCE_DIR}/layers/check.cmake)
add_test(NAME layers_planted_faults
         COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DWORK=${CMAKE_CURRENT_BINARY_DIR}/planted
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/layers/planted_faults.cmake)
add_test(NAME x86_options COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
                                  -P ${CMAKE_CURRENT_SOURCE_DIR}/x86_options.cmake)
if(TIBA_INSTALL)
  add_test(NAME installed_package
           COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR}
                   -DCOMPILER=${CMAKE_CXX_COMPILER} -DGENERATOR=${CMAKE_GENERATOR}
                   "-DFLAGS=${CMAKE_CXX_FLAGS}" "-DPREFIXES=${CMAKE_PREFIX_PATH}" -DWITH_FFTW=${TIBA_WITH_FFTW}
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/installed_package.cmake)
  # Never built: it gives clang-tidy the flags for this file.
  add_executable(beside_eigen EXCLUDE_FROM_ALL consumer/beside_eigen.cpp)
  target_link_libraries(beside_eigen PRIVATE tiba::tiba)
endif()
