# Most of a build's time goes into the standard headers and the templates that every file
# instantiates. So the files of a folder form one translation unit, and their private names must
# differ. Files for Windows stay apart, as its headers define common words as macros.

# pdnet_join_sources(TARGET [UNITS]): one unit for each folder, or so many for the whole target.
function(pdnet_join_sources target)
  if(NOT PDNET_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, in which private types would be a fault.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # For Clang, a local name in one file would shadow a private one of another; see pdnet_options.
  set_property(TARGET ${target} PROPERTY PDNET_IS_JOINED ON)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "(^|/)windows/")
  list(LENGTH sources count)
  set(place 0)
  foreach(source ${sources})
    if(ARGC GREATER 1)
      math(EXPR group "${place} * ${ARGV1} / ${count}")
      math(EXPR place "${place} + 1")
    else()
      cmake_path(GET source PARENT_PATH folder)
      string(REGEX REPLACE "/(generic|linux|posix)$" "" folder "${folder}")
      string(MAKE_C_IDENTIFIER "${folder}" group)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP unit_${group})
  endforeach()
endfunction()
