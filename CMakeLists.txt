cmake_minimum_required(VERSION 3.20)
project(pdnet VERSION 1.0.0 LANGUAGES CXX DESCRIPTION "Exact minimum-cost flow solver")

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
option(PDNET_INSTALL "Add the install rules" ${is_top_level})
option(PDNET_STATIC "Build libpdnet.a as well" OFF)
option(PDNET_BENCHMARKS "Build the benchmarks" OFF)
option(PDNET_FUZZERS "Build the libFuzzer targets with the tests (Clang only)" OFF)
option(PDNET_WERROR "Treat warnings as errors" OFF)
option(PDNET_ABI_TYPES "Describe the types of the C ABI in the library, for abidiff" OFF)
option(PDNET_PRECOMPILE "Precompile the standard headers; this hides a missing include" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

add_library(pdnet_options INTERFACE)
target_compile_options(pdnet_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PDNET_WERROR}>:-Werror>)

# A parent's -ffast-math or -Ofast would remove the checks for NaN and change roundings, and at link
# time make libpdnet.so flush small numbers to zero in the whole process. Later options prevail.
add_compile_options(
  $<$<COMPILE_LANGUAGE:CXX>:-fno-fast-math>
  $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-allow-store-data-races>)
add_link_options(-O3 -fno-fast-math -fno-unsafe-math-optimizations)

if(PDNET_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

add_subdirectory(src)
add_subdirectory(capi)
if(NOT is_top_level)
  set(pdnet_FORTRAN_SOURCE ${PROJECT_SOURCE_DIR}/include/pdnet/pdnet_api.f90 CACHE INTERNAL "")
endif()

file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(pdnet_command ${command_sources})
# The command solves through the C ABI. From pdnet_core it takes only the code for files and text.
target_link_libraries(pdnet_command PRIVATE pdnet pdnet_core)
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

foreach(target pdnet_core pdnet_capi pdnet_families pdnet_test_support)
  if(PDNET_PRECOMPILE AND TARGET ${target})
    target_precompile_headers(${target} PRIVATE <algorithm> <atomic> <chrono> <cmath> <functional>
      <memory> <numeric> <optional> <span> <stdexcept> <string> <thread> <vector>)
  endif()
endforeach()

if(SKBUILD)
  # A wheel holds no links, so the library goes into the Python package as one plain file.
  install(PROGRAMS $<TARGET_FILE:pdnet> DESTINATION pdnet RENAME libpdnet.so)
elseif(PDNET_INSTALL)
  include(cmake/install.cmake)
  if(is_top_level)
    include(cmake/packages.cmake)
  endif()
endif()
