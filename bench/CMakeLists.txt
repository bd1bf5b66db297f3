find_package(benchmark REQUIRED)
find_path(PDNET_LEMON_INCLUDE_DIR lemon/network_simplex.h)

add_library(pdnet_families STATIC families.cpp graph_families.cpp grid_families.cpp)
target_link_libraries(pdnet_families PUBLIC pdnet_core)

add_executable(pdnet_generate generate.cpp)
target_link_libraries(pdnet_generate PRIVATE pdnet_families)

file(GLOB kernel_benchmarks CONFIGURE_DEPENDS *_bench.cpp)
add_executable(pdnet_bench main.cpp measures.cpp solvers.cpp ${kernel_benchmarks})
target_link_libraries(pdnet_bench PRIVATE pdnet pdnet_families benchmark::benchmark)

if(PDNET_LEMON_INCLUDE_DIR)
  add_library(pdnet_lemon_peer STATIC lemon_peer.cpp)
  set_target_properties(pdnet_lemon_peer PROPERTIES CXX_STANDARD 17)
  target_include_directories(pdnet_lemon_peer PRIVATE ../src)
  target_include_directories(pdnet_lemon_peer SYSTEM PRIVATE ${PDNET_LEMON_INCLUDE_DIR})
  target_compile_definitions(pdnet_lemon_peer PUBLIC PDNET_HAS_LEMON)
  target_link_libraries(pdnet_bench PRIVATE pdnet_lemon_peer)
else()
  message(STATUS "LEMON was not found: the benchmarks run without it")
endif()
