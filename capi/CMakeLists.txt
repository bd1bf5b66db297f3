# The C ABI as a shared library that exports only what pdnet.map lists.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pdnet SHARED ${sources})
target_include_directories(pdnet PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(pdnet PRIVATE PDNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(pdnet PRIVATE pdnet_core)
target_link_options(pdnet PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/pdnet.map)
set_target_properties(pdnet PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION 1
  CXX_VISIBILITY_PRESET default
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/pdnet.map
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
