function(tiba_add_benchmark name)
  add_executable(bench_${name} ${name}.cpp ${ARGN})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE tiba_baselines Threads::Threads)
  tiba_add_warnings(bench_${name})
endfunction()

tiba_add_benchmark(branches)
tiba_add_benchmark(complex_cost)
tiba_add_benchmark(eigenvalues)
tiba_add_benchmark(large_systems)
tiba_add_benchmark(paper_tables)
tiba_add_benchmark(promise)
tiba_add_benchmark(scaling)
tiba_add_benchmark(sensitivities)
tiba_add_benchmark(work_precision)

# COLNEW is optional. scripts/benchmark takes it from Debian's Scilab package.
set(TIBA_SCILAB_DIR "" CACHE PATH "The folder that holds libscilab-cli.so, which exports COLNEW")
set(TIBA_PYTHON python3 CACHE STRING "A Python that has SymPy")
if(TIBA_SCILAB_DIR)
  add_custom_command(OUTPUT colnew_equations.cpp
    COMMAND ${TIBA_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/peers/generate_colnew.py colnew_equations.cpp
    DEPENDS peers/generate_colnew.py peers/equations.py)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/colnew_equations.cpp PROPERTIES
                              COMPILE_OPTIONS -w)
    target_sources(bench_work_precision PRIVATE colnew_equations.cpp)
  foreach(target bench_large_systems bench_work_precision)
    target_sources(${target} PRIVATE peers/colnew.cpp)
    target_compile_definitions(${target} PRIVATE TIBA_HAS_COLNEW)
    target_link_directories(${target} PRIVATE ${TIBA_SCILAB_DIR})
    target_link_libraries(${target} PRIVATE
      -Wl,--no-as-needed,--disable-new-dtags scilab-cli scicompletion scixml sciexternal_objects)
  endforeach()
else()
  # Still compiled, so that it is checked.
  add_library(bench_colnew OBJECT peers/colnew.cpp)
  target_include_directories(bench_colnew PRIVATE .)
  target_compile_features(bench_colnew PRIVATE cxx_std_20)
  tiba_add_warnings(bench_colnew)
endif()
