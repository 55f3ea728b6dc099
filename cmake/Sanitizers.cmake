# MEANT_SANITIZE: one build for the unit tests under ASan and UBSan, and for the fuzzers.
# The thread sanitizer needs no build of its own; see tests/threads/.
if(MEANT_SANITIZE)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "MEANT_SANITIZE needs libFuzzer: set CMAKE_CXX_COMPILER to clang++")
  endif()
  # Assertions stay on, the standard library's too. The vptr check is left out: it costs much to
  # compile, and finds little that ASan does not.
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=vptr,function
                      -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # Lets ccache work with the precompiled headers, which shorten this build.
  add_compile_options("SHELL:-Xclang -fno-pch-timestamp")
  if(CCACHE IN_LIST CMAKE_CXX_COMPILER_LAUNCHER)
    list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros)
  endif()
endif()

# Gives a target the coverage counters that guide a fuzzer.
function(meant_instrument target)
  if(MEANT_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link
                           "-fsanitize-coverage-ignorelist=${PROJECT_SOURCE_DIR}/cmake/unguided.txt")
    target_precompile_headers(${target} PRIVATE <algorithm> <cmath> <filesystem> <functional> <map>
                              <memory> <mutex> <optional> <set> <string> <vector>)
  endif()
endfunction()
