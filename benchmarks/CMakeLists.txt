function(tiba_add_benchmark name)
  add_executable(bench_${name} ${name}.cpp ${ARGN})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE tiba_baselines Threads::Threads)
  tiba_add_warnings(bench_${name})
endfunction()

tiba_add_benchmark(paper_tables)
tiba_add_benchmark(promise)
