# One program for each folder of lib/meant, and one test for each script in the folders named below.
# docs/testing.md tells how to run them.
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_library(test-support STATIC ${support_sources})
target_include_directories(test-support PUBLIC .)
target_link_libraries(test-support PUBLIC meant ${MEANT_DEPENDENCIES} GTest::gmock rapidcheck)
set_source_files_properties(support/files.cc PROPERTIES
                            COMPILE_DEFINITIONS "MEANT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
# Tests spend their time in the library, and compile twice as fast unoptimised.
target_compile_options(test-support PUBLIC -O0)
if(MEANT_SANITIZE)
  target_precompile_headers(test-support PRIVATE <filesystem> <random> <gmock/gmock.h>)
endif()

function(add_unit_test name)
  add_executable(test-${name} ${ARGN})
  target_link_libraries(test-${name} PRIVATE test-support)
  add_test(NAME ${name} COMMAND test-${name} --gtest_filter=-*WhisperTiny.*:RealParakeet.*)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" LABELS unit
                       SKIP_RETURN_CODE 77)
  # The suites that need the real model stand apart, so that the others pass without it.
  foreach(source IN LISTS ARGN)
    file(STRINGS "${source}" needs_model REGEX "WhisperTiny,")
    if(needs_model AND NOT TEST ${name}/whisper-tiny)
      add_test(NAME ${name}/whisper-tiny COMMAND test-${name} --gtest_filter=*WhisperTiny.*)
      set_tests_properties(${name}/whisper-tiny PROPERTIES LABELS unit SKIP_RETURN_CODE 77)
    endif()
  endforeach()
  if(MEANT_SANITIZE)
    target_precompile_headers(test-${name} REUSE_FROM test-support)
  endif()
endfunction()

file(GLOB layers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/lib/meant"
     "${PROJECT_SOURCE_DIR}/lib/meant/*" "${PROJECT_SOURCE_DIR}/lib/meant/*/*")
list(FILTER layers EXCLUDE REGEX "\\.")
foreach(layer IN LISTS layers)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cc)
  if(sources)
    get_filename_component(name ${layer} NAME)
    add_unit_test(${name} ${sources})
  endif()
endforeach()
# That model is too large for CI to download.
if(MEANT_PROGRAM)
  add_test(NAME parakeet/real COMMAND test-parakeet --gtest_filter=RealParakeet.*)
  set_tests_properties(parakeet/real PROPERTIES SKIP_RETURN_CODE 77)
endif()
target_link_libraries(test-api PRIVATE meant::meant)
add_subdirectory(fuzz)

# A sanitized build holds only the unit tests and the fuzzers.
if(NOT MEANT_PROGRAM)
  return()
endif()
# Two headers that define one name link without a word, and the linker keeps one of the two
# definitions for both. Read together, they do not compile.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/lib"
     "${PROJECT_SOURCE_DIR}/lib/meant/*.h")
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
string(JOIN "" includes ${headers})
file(GENERATE OUTPUT every_header.cc CONTENT "${includes}")
add_library(every-header OBJECT "${CMAKE_CURRENT_BINARY_DIR}/every_header.cc")
target_link_libraries(every-header PRIVATE test-support)

add_subdirectory(threads)
add_unit_test(targets targets/transcripts_test.cc)
add_library(failing-disk MODULE mocks/failing_disk.cc)

file(GLOB serve_sources CONFIGURE_DEPENDS serve/*.cc)
add_unit_test(serve ${serve_sources})
target_link_libraries(test-serve PRIVATE meant-download OpenSSL::SSL)
target_compile_definitions(test-serve PRIVATE "MEANT_FETCH=\"$<TARGET_FILE:meant-fetch>\""
                           "FAILING_DISK=\"$<TARGET_FILE:failing-disk>\"")
add_dependencies(test-serve meant-fetch failing-disk)

# The install tests build the example as a user does. Here it meets our warnings and clang-tidy.
add_library(example-checked OBJECT ../docs/example/example.cc)
target_link_libraries(example-checked PRIVATE meant::meant)

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     cli/*_test.sh install/*_test.sh recipes/*_test.sh)
foreach(script IN LISTS scripts)
  string(REPLACE "_test.sh" "" name "${script}")
  add_test(NAME ${name} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77
                       ENVIRONMENT "MEANT=$<TARGET_FILE:meant-program>")
endforeach()

file(GLOB python_tests CONFIGURE_DEPENDS python/*_test.py)
foreach(file IN LISTS python_tests)
  get_filename_component(name "${file}" NAME)
  string(REPLACE "_test.py" "" name "serve/${name}")
  add_test(NAME ${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/python/run.sh" "${file}")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77
                       ENVIRONMENT "MEANT=$<TARGET_FILE:meant-program>")
endforeach()
# A browser's microphone plays in real time, and drops samples if it is kept waiting.
set_tests_properties(serve/page serve/page_hands_free serve/firefox PROPERTIES RUN_SERIAL ON)
