# The solver as a static library, which the shared library, the tests and the benchmarks link.
pdnet_find_sources(sources *.cpp)
list(FILTER sources EXCLUDE REGEX "^cli/")
set(kernel_sources ${sources})
list(FILTER kernel_sources INCLUDE REGEX "_kernels\\.cpp$")
list(FILTER sources EXCLUDE REGEX "_kernels\\.cpp$")

add_library(pdnet_core STATIC ${sources})
pdnet_join_sources(pdnet_core)
target_include_directories(pdnet_core PUBLIC .)
target_link_libraries(pdnet_core PUBLIC pdnet_options Threads::Threads ZLIB::ZLIB ${CMAKE_DL_LIBS})

# Kernels are compiled once for each instruction set and chosen at run time.
function(pdnet_add_kernels isa)
  add_library(pdnet_kernels_${isa} OBJECT ${kernel_sources})
  target_include_directories(pdnet_kernels_${isa} PRIVATE .)
  target_link_libraries(pdnet_kernels_${isa} PRIVATE pdnet_options)
  target_compile_definitions(pdnet_kernels_${isa} PRIVATE PDN_ISA=k${isa})
  target_compile_options(pdnet_kernels_${isa} PRIVATE -fno-math-errno -fno-trapping-math ${ARGN})
  target_sources(pdnet_core PRIVATE $<TARGET_OBJECTS:pdnet_kernels_${isa}>)
  set_property(TARGET pdnet_core APPEND PROPERTY
    KERNEL_OBJECTS $<TARGET_OBJECTS:pdnet_kernels_${isa}>)
endfunction()

if(is_x86)
  # GCC does not align the stack for wide vectors on Windows, so no move may count on it.
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    set(unaligned -Wa,-muse-unaligned-vector-move)
  else()
    set(unaligned "")
  endif()
  target_compile_definitions(pdnet_core PUBLIC PDN_X86_KERNELS)
  pdnet_add_kernels(Baseline)
  pdnet_add_kernels(Avx2 -mavx2 -mfma ${unaligned})
else()
  pdnet_add_kernels(Baseline -ffp-contract=fast)
endif()
