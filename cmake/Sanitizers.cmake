# MEANT_SANITIZE: ASan and UBSan, for the unit tests or, as RelWithDebInfo, for the fuzzer.
# The thread sanitizer needs no build of its own; see tests/threads/.
if(MEANT_SANITIZE)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "MEANT_SANITIZE needs libFuzzer: set CMAKE_CXX_COMPILER to clang++")
  endif()
  # Unoptimised, it compiles in half the time. Assertions stay on, the standard library's too.
  set(CMAKE_CXX_FLAGS_RELEASE "-O0 -gline-tables-only -D_GLIBCXX_ASSERTIONS")
  # A fuzzer runs for long enough to repay the optimiser.
  set(CMAKE_CXX_FLAGS_RELWITHDEBINFO "-O2 -gline-tables-only -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=vptr,function
                      -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  # Lets ccache work with the precompiled headers, which shorten this build.
  add_compile_options("SHELL:-Xclang -fno-pch-timestamp")
  if(CCACHE IN_LIST CMAKE_CXX_COMPILER_LAUNCHER)
    list(PREPEND CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros)
  endif()
endif()

# Gives the library the coverage counters that guide a fuzzer. Its inner loops parse nothing, so
# they get none, and are optimised. They compile for minutes unless they are built for this
# processor alone, and with their pointers left to ASan.
function(meant_instrument target)
  if(NOT MEANT_SANITIZE)
    return()
  endif()
  target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  target_precompile_headers(${target} PRIVATE <algorithm> <cmath> <filesystem> <functional> <map>
                            <memory> <mutex> <optional> <set> <string> <vector>)
  get_target_property(inner_loops ${target} SOURCES)
  list(FILTER inner_loops INCLUDE REGEX
       "/(kernels|multiply|quantised|decompositions|spectrum|gmm_stats|row_stats|search/decoder)\\.cc$")
  set_property(SOURCE ${inner_loops} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
  set_property(SOURCE ${inner_loops} PROPERTY COMPILE_OPTIONS
               -O1 -march=native -DHWY_COMPILE_ONLY_STATIC
               -fno-sanitize=fuzzer-no-link,alignment,null,object-size,pointer-overflow)
endfunction()
