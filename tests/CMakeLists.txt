find_package(Catch2 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS dsl/*.cpp function/*.cpp grid/*.cpp system/*.cpp solve/*.cpp
     output/*.cpp)
add_executable(tiba_tests ${sources})
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(tiba_tests PRIVATE catch2_main.cpp)
  target_link_libraries(tiba_tests PRIVATE Catch2::Catch2)
else()
  target_link_libraries(tiba_tests PRIVATE Catch2::Catch2WithMain)
endif()
target_link_libraries(tiba_tests PRIVATE tiba_cases tiba_baselines Threads::Threads)
target_include_directories(tiba_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
# The tests are quick to run and slow to optimise.
target_compile_options(tiba_tests PRIVATE -O0)
tiba_add_warnings(tiba_tests)

foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND tiba_tests --filenames-as-tags "[#${name}]" --warn NoAssertions)
  set_tests_properties(${name} PROPERTIES LABELS unit PASS_REGULAR_EXPRESSION "All tests passed")
endforeach()

add_subdirectory(compile_fail)
if(TIBA_INSTALL)
  add_subdirectory(consumer_checks)
endif()
