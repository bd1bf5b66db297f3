cmake_minimum_required(VERSION 3.20)
project(pdnet VERSION 1.2.0 LANGUAGES CXX DESCRIPTION "Exact minimum-cost flow solver")

# Inside another project, pdnet leaves no tests or settings in the parent, and is optimised
# unless the parent has chosen a build type.
set(is_top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(is_top_level ON)
  option(BUILD_TESTING "Build the tests" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
endif()
set(is_wheel OFF)
if(SKBUILD AND is_top_level)
  set(is_wheel ON)
endif()
option(PDNET_INSTALL "Add the install rules" ${is_top_level})
option(PDNET_STATIC "Build libpdnet.a as well" OFF)
option(PDNET_BENCHMARKS "Build the benchmarks" OFF)
option(PDNET_FUZZERS "Build the libFuzzer targets with the tests (Clang only)" OFF)
option(PDNET_WERROR "Treat warnings as errors" OFF)
option(PDNET_ABI_TYPES "Describe the types of the C ABI in the library, for abidiff" OFF)
option(PDNET_UNITY "Compile the files of each folder together; this hides a missing include" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(cmake/system.cmake)
include(cmake/unity.cmake)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

add_library(pdnet_options INTERFACE)
set(checks_shadows $<OR:$<CXX_COMPILER_ID:GNU>,$<NOT:$<BOOL:$<TARGET_PROPERTY:PDNET_IS_JOINED>>>>)
target_compile_options(pdnet_options INTERFACE
  -Wall -Wextra -Wpedantic $<${checks_shadows}:-Wshadow> $<$<BOOL:${PDNET_WERROR}>:-Werror>)

# A parent's -ffast-math or -Ofast would remove the checks for NaN and change roundings, and at link
# time make libpdnet.so flush small numbers to zero in the whole process. Later options prevail.
add_compile_options(
  $<$<COMPILE_LANGUAGE:CXX>:-fno-fast-math>
  $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-allow-store-data-races>)
add_link_options(-O3 -fno-fast-math -fno-unsafe-math-optimizations)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(is_x86 ON)
else()
  set(is_x86 OFF)
  # Every product is rounded, as on x86-64. Only the kernels may fuse it with a sum.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
endif()

if(PDNET_FUZZERS)
  # Tracing every comparison would slow the tests of the same build, and the fuzzers themselves.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)
endif()

add_subdirectory(src)
add_subdirectory(capi)
if(NOT is_top_level)
  set(pdnet_FORTRAN_SOURCE ${PROJECT_SOURCE_DIR}/include/pdnet/pdnet_api.f90 CACHE INTERNAL "")
endif()

pdnet_find_sources(command_sources src/cli/*.cpp)
add_executable(pdnet_command ${command_sources})
pdnet_join_sources(pdnet_command)
# The command solves through the C ABI. From pdnet_core it takes only the code for files and text.
target_link_libraries(pdnet_command PRIVATE pdnet_core)
if(is_wheel)
  # It cannot know where pip puts the package, so it holds the library itself.
  target_link_libraries(pdnet_command PRIVATE pdnet_capi)
else()
  target_link_libraries(pdnet_command PRIVATE pdnet)
endif()
set_target_properties(pdnet_command PROPERTIES OUTPUT_NAME pdnet)

if((is_top_level AND BUILD_TESTING) OR PDNET_BENCHMARKS)
  add_subdirectory(bench/families)
endif()
if(is_top_level AND BUILD_TESTING)
  enable_language(C)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PDNET_BENCHMARKS)
  add_subdirectory(bench)
endif()

if(is_wheel)
  # A wheel needs no import library.
  install(TARGETS pdnet LIBRARY DESTINATION pdnet RUNTIME DESTINATION pdnet
    ARCHIVE DESTINATION ${SKBUILD_NULL_DIR})
  install(TARGETS pdnet_command DESTINATION ${SKBUILD_SCRIPTS_DIR})
elseif(PDNET_INSTALL)
  include(cmake/install.cmake)
  if(is_top_level)
    include(cmake/packages.cmake)
  endif()
endif()
