add_library(tiba_baselines STATIC EXCLUDE_FROM_ALL shooting.cpp tibo.cpp)
target_link_libraries(tiba_baselines PUBLIC tiba_cases)
target_include_directories(tiba_baselines PUBLIC .. PRIVATE ${PROJECT_SOURCE_DIR}/src)
tiba_add_warnings(tiba_baselines)
