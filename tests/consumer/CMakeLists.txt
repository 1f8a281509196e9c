# A user's project. It finds an installed tiba, or fetches one if TIBA_GIT_URL is set.
cmake_minimum_required(VERSION 3.21)
project(consumer)

if(TIBA_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(tiba GIT_REPOSITORY ${TIBA_GIT_URL} GIT_TAG ${TIBA_GIT_TAG})
  FetchContent_MakeAvailable(tiba)
else()
  find_package(tiba 0.1 REQUIRED)
endif()

add_executable(beside_eigen beside_eigen.cpp)
add_executable(tour ${TOUR})
separate_arguments(flags UNIX_COMMAND "${CONSUMER_FLAGS}")
foreach(target beside_eigen tour)
  target_link_libraries(${target} PRIVATE tiba::tiba)
  target_compile_options(${target} PRIVATE ${flags} -Wall -Wextra -Wpedantic -Werror)
endforeach()

if((TIBA_WITH_FFTW AND NOT EXPECT_FFTW) OR (EXPECT_FFTW AND NOT TIBA_WITH_FFTW))
  message(FATAL_ERROR "TIBA_WITH_FFTW is '${TIBA_WITH_FFTW}', and not '${EXPECT_FFTW}'")
endif()
target_compile_definitions(beside_eigen PRIVATE $<$<BOOL:${EXPECT_FFTW}>:EXPECT_FFTW>)
