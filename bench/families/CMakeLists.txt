# The generators of problems, which the benchmarks and the tests share.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pdnet_families STATIC ${sources})
pdnet_join_sources(pdnet_families 1)
target_include_directories(pdnet_families PUBLIC .)
target_link_libraries(pdnet_families PUBLIC pdnet_core)
