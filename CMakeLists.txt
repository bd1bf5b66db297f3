cmake_minimum_required(VERSION 3.20)
project(pdnet VERSION 1.0.0 LANGUAGES C CXX DESCRIPTION "Exact minimum-cost flow solver")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(BUILD_TESTING "Build the tests" ON)
option(PDNET_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

add_library(pdnet_options INTERFACE)
target_compile_features(pdnet_options INTERFACE cxx_std_20)
target_compile_options(pdnet_options INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-Wall -Wextra -Wpedantic -Wshadow>
  $<$<BOOL:${PDNET_WERROR}>:-Werror>)

add_subdirectory(src)
add_subdirectory(capi)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
