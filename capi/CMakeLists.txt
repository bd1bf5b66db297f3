# The C ABI. The shared library exports only what pdnet.map lists.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pdnet_capi OBJECT ${sources})
pdnet_join_sources(pdnet_capi 1)
target_include_directories(pdnet_capi PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(pdnet_capi PRIVATE PDNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(pdnet_capi PRIVATE pdnet_core)
target_compile_options(pdnet_capi PRIVATE $<$<BOOL:${PDNET_ABI_TYPES}>:-g>)
set_target_properties(pdnet_capi PROPERTIES CXX_VISIBILITY_PRESET default)

function(pdnet_add_library name kind)
  add_library(${name} ${kind} $<TARGET_OBJECTS:pdnet_capi> ${ARGN})
  add_library(pdnet::${name} ALIAS ${name})
  target_include_directories(${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(${name} PROPERTIES OUTPUT_NAME pdnet LINKER_LANGUAGE CXX)
  if(is_top_level)
    set_target_properties(${name} PROPERTIES
      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endif()
endfunction()

pdnet_add_library(pdnet SHARED)
target_link_libraries(pdnet PRIVATE pdnet_core)
pdnet_export_only(pdnet ${CMAKE_CURRENT_SOURCE_DIR}/pdnet.map)
if(WIN32)
  set_target_properties(pdnet PROPERTIES PREFIX "")
endif()
# A wheel holds no links, so there the library is one file with a plain name.
if(NOT is_wheel)
  set_target_properties(pdnet PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
endif()

# A C or Fortran program does not link the C++ runtime unless it is told to.
set(runtime_libraries ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER runtime_libraries INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
set(runtime_libraries ${runtime_libraries} PARENT_SCOPE)

if(PDNET_STATIC)
  get_target_property(kernel_objects pdnet_core KERNEL_OBJECTS)
  pdnet_add_library(pdnet_static STATIC $<TARGET_OBJECTS:pdnet_core> ${kernel_objects})
  target_link_libraries(pdnet_static INTERFACE z pthread ${CMAKE_DL_LIBS} ${runtime_libraries})
endif()
