# What differs between operating systems: the sources, the runtime, and the list of exports.

# Code that calls the system lies in folders that are named for it.
if(WIN32)
  set(foreign_folders "linux|posix")
elseif(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(foreign_folders "generic|windows")
else()
  set(foreign_folders "linux|windows")
endif()

# pdnet_find_sources(VARIABLE PATTERN...): the files for this system, at any depth.
function(pdnet_find_sources variable)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  list(FILTER found EXCLUDE REGEX "(^|/)(${foreign_folders})/")
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Windows has neither MinGW's runtime nor zlib, so the binaries bring their own.
if(MINGW)
  add_link_options(-static)
  set(ZLIB_USE_STATIC_LIBS ON)
endif()

# Without this, select refuses descriptors from FD_SETSIZE on.
if(APPLE)
  add_compile_definitions(_DARWIN_UNLIMITED_SELECT)
endif()

# pdnet_export_only(TARGET MAP): the shared library exports what the version script lists. Other
# linkers get the same names in their own form, without the versions.
function(pdnet_export_only target map)
  file(READ ${map} script)
  string(REGEX MATCHALL "[ \t]pdnet[a-z0-9_]*;" names "${script}")
  list(TRANSFORM names STRIP)
  list(FILTER names EXCLUDE REGEX "^$")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${map})
  if(WIN32)
    list(JOIN names "\n" lines)
    set(exports ${CMAKE_CURRENT_BINARY_DIR}/pdnet.def)
    file(CONFIGURE OUTPUT ${exports} CONTENT "EXPORTS\n${lines}\n")
    target_sources(${target} PRIVATE ${exports})
  elseif(APPLE)
    list(JOIN names "\n_" lines)
    set(exports ${CMAKE_CURRENT_BINARY_DIR}/pdnet.exports)
    file(CONFIGURE OUTPUT ${exports} CONTENT "_${lines}\n")
    target_link_options(${target} PRIVATE LINKER:-exported_symbols_list,${exports})
  else()
    set(exports ${map})
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
  endif()
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${exports})
endfunction()
