# Builds the examples of an earlier release, from the folder EXAMPLES, against an installed tiba.
cmake_minimum_required(VERSION 3.21)
project(released)

find_package(tiba REQUIRED)
function(tiba_add_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Werror)
endfunction()
enable_testing()
add_subdirectory(${EXAMPLES} examples)
