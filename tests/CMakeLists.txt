find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "_test\\.cpp$")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(pdnet_tests ${sources} ${support_sources})
target_include_directories(pdnet_tests PRIVATE .)
target_compile_definitions(pdnet_tests PRIVATE PDNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(pdnet_tests PRIVATE pdnet pdnet_core GTest::gtest_main)
target_precompile_headers(pdnet_tests PRIVATE <gtest/gtest.h>)
# The time goes into compiling the tests, not into running them.
target_compile_options(pdnet_tests PRIVATE -O1)
add_test(NAME unit COMMAND pdnet_tests)

add_executable(c99_caller capi/c99_caller.c)
set_target_properties(c99_caller PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(c99_caller PRIVATE pdnet pdnet_options)
add_test(NAME c99_caller COMMAND c99_caller)

add_executable(out_of_memory capi/out_of_memory.cpp)
target_link_libraries(out_of_memory PRIVATE pdnet pdnet_options)
add_test(NAME out_of_memory COMMAND out_of_memory)
