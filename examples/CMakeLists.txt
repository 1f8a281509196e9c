# Each example checks its own answer, and fails if it is wrong.
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(example_${name} PRIVATE tiba::tiba)
  tiba_add_warnings(example_${name})
  add_test(NAME example_${name} COMMAND example_${name})
  set_tests_properties(example_${name} PROPERTIES LABELS example)
endforeach()
# The README's program only prints. These values are from closed forms.
set_tests_properties(example_first PROPERTIES PASS_REGULAR_EXPRESSION
                     "0\\.2383 solved \\(direct path.*0\\.140539 solved \\(ceres path")
if(NOT TIBA_WITH_FFTW)
  set_tests_properties(example_uniform PROPERTIES DISABLED ON)
endif()
