# The time goes into compiling the tests, not into running them.
add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O1>)

set(PDNET_GTEST_SOURCE "" CACHE PATH "GoogleTest's sources, where no installed copy fits")
if(PDNET_GTEST_SOURCE)
  set(BUILD_GMOCK OFF CACHE BOOL "")
  set(INSTALL_GTEST OFF CACHE BOOL "")
  add_subdirectory(${PDNET_GTEST_SOURCE} googletest EXCLUDE_FROM_ALL)
else()
  find_package(GTest REQUIRED)
endif()
if(WIN32)
  # A program finds pdnet.dll beside itself.
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "_test\\.cpp$")
add_library(pdnet_test_support STATIC ${support_sources})
pdnet_join_sources(pdnet_test_support 1)
target_include_directories(pdnet_test_support PUBLIC .)
target_link_libraries(pdnet_test_support PUBLIC pdnet pdnet_families)

set(PDNET_TEST_FILES *_test.cpp CACHE STRING "Pattern for the files that go into pdnet_tests")
pdnet_find_sources(sources ${PDNET_TEST_FILES})
add_executable(pdnet_tests ${sources})
pdnet_join_sources(pdnet_tests 4)
target_compile_definitions(pdnet_tests PRIVATE PDNET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(pdnet_tests PRIVATE pdnet_test_support GTest::gtest_main)
add_test(NAME unit
  COMMAND pdnet_tests --gtest_filter=-RandomNetworks.*:LargeNetworks.*:*Thread*)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set_tests_properties(unit PROPERTIES ENVIRONMENT PDNET_EMULATED=1)
endif()
add_test(NAME random_networks COMMAND pdnet_tests --gtest_filter=RandomNetworks.*)
add_test(NAME large_networks COMMAND pdnet_tests --gtest_filter=LargeNetworks.*)
add_test(NAME threads COMMAND pdnet_tests --gtest_filter=*Thread*)

# Sanitizers stand in for the same functions of the C library as this test does.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  add_executable(refused_resources properties/refused_resources.cpp)
  target_link_libraries(refused_resources PRIVATE pdnet_test_support ${CMAKE_DL_LIBS})
  add_test(NAME refused_resources COMMAND refused_resources)
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    set_tests_properties(refused_resources PROPERTIES DISABLED ON)  # it would take ten minutes
  endif()
endif()

if(PDNET_FUZZERS)
  foreach(fuzzer abi_fuzzer reader_fuzzer table_fuzzer)
    add_executable(${fuzzer} fuzz/${fuzzer}.cpp)
    target_link_libraries(${fuzzer} PRIVATE pdnet_test_support -fsanitize=fuzzer)
  endforeach()
endif()

add_executable(c99_caller capi/c99_caller.c)
set_target_properties(c99_caller PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(c99_caller PRIVATE pdnet pdnet_options)
add_test(NAME c99_caller COMMAND c99_caller)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  # The library needs the C++ part of the sanitizers' runtime.
  set_target_properties(c99_caller PROPERTIES LINKER_LANGUAGE CXX)
endif()

add_executable(out_of_memory capi/out_of_memory.cpp)
if(WIN32)
  # A program cannot replace the operator new of a DLL.
  target_link_libraries(out_of_memory PRIVATE pdnet_capi pdnet_core)
else()
  target_link_libraries(out_of_memory PRIVATE pdnet pdnet_options)
endif()
add_test(NAME out_of_memory COMMAND out_of_memory)

# Programs that Fortran links or Python runs would lack the runtime of a sanitizer.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  return()
endif()

find_program(PDNET_PYTEST NAMES pytest-3 pytest REQUIRED)
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
function(pdnet_add_python_test folder)
  add_test(NAME ${folder}
    COMMAND ${CMAKE_COMMAND} -E env PYTHONDONTWRITEBYTECODE=1
      PYTHONPATH=${PROJECT_SOURCE_DIR}/capi/python "PDNET_EMULATOR=${emulator}"
      PDNET_LIBRARY=$<TARGET_FILE:pdnet> PDNET_COMMAND=$<TARGET_FILE:pdnet_command>
      ${PDNET_PYTEST} -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
endfunction()
pdnet_add_python_test(cli)

# The rest needs Python and Fortran for the system that the library is for.
if(CMAKE_CROSSCOMPILING)
  return()
endif()
pdnet_add_python_test(python)
pdnet_add_python_test(bench)
# The longest starts first, so that no core waits for it at the end.
set_tests_properties(python PROPERTIES COST 100)

enable_language(Fortran)
add_executable(legacy_caller fortran/legacy_caller.f90)
foreach(caller module_caller module_caller_64)
  add_executable(${caller}
    fortran/module_caller.f90 ${PROJECT_SOURCE_DIR}/include/pdnet/pdnet_api.f90)
  set_target_properties(${caller} PROPERTIES Fortran_MODULE_DIRECTORY ${caller}_modules)
endforeach()
target_compile_options(module_caller_64 PRIVATE -fdefault-integer-8)
foreach(caller legacy_caller module_caller module_caller_64)
  target_compile_options(${caller} PRIVATE
    -std=f2018 -fcheck=bounds,pointer -ffpe-trap=invalid,zero,overflow)
  target_link_libraries(${caller} PRIVATE pdnet pdnet_options)
  add_test(NAME ${caller} COMMAND ${caller} ${PROJECT_SOURCE_DIR}/docs/examples/shipping.min)
endforeach()
