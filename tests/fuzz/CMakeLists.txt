# The targets run on their seeds and findings in every build, and under libFuzzer in a sanitized one.
file(GLOB targets CONFIGURE_DEPENDS *targets.cc)
set(server_readers ../../serve/net/form.cc ../../serve/net/realtime_events.cc
    ../../serve/net/wyoming_events.cc)
add_library(fuzz-targets OBJECT sections.cc ${targets} ${server_readers})
target_include_directories(fuzz-targets PRIVATE ../../serve)
target_link_libraries(fuzz-targets PUBLIC test-support)
add_unit_test(fuzz replay_test.cc)
target_link_libraries(test-fuzz PRIVATE fuzz-targets)

add_library(fuzz-driver OBJECT driver.cc)
target_link_libraries(fuzz-driver PUBLIC test-support)
if(MEANT_SANITIZE)
  target_precompile_headers(fuzz-targets REUSE_FROM test-support)
  set_source_files_properties(${server_readers} PROPERTIES
    COMPILE_OPTIONS -fsanitize=fuzzer-no-link SKIP_PRECOMPILE_HEADERS ON)
  add_executable(meant-fuzz)
  target_link_libraries(meant-fuzz PRIVATE fuzz-driver fuzz-targets)
  target_link_options(meant-fuzz PRIVATE -fsanitize=fuzzer)
endif()
