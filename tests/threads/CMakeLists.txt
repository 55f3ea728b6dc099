# The target threads-tests: the unit tests of the layers that run in parallel, under the thread
# sanitizer. Only the code that threads may share is compiled again. The rest, and the tests
# themselves, are the objects of the ordinary build.
set(shared_layers base features graph gmm search confusion paper edit acoustic adapt train hmm profile session enrol api)
set(threaded_layers api)
foreach(source IN LISTS library_sources)
  file(STRINGS "${source}" starts_threads REGEX "Parallel(For|Map|Sum|InOrder)|std::(thread|async)")
  if(starts_threads AND source MATCHES "([^/]+)/[^/]+$")
    list(APPEND threaded_layers ${CMAKE_MATCH_1})
  endif()
endforeach()
list(REMOVE_DUPLICATES threaded_layers)
# Whole folders, since the ordinary build has one object for each.
string(JOIN "|" folders ${shared_layers} ${threaded_layers})
set(instrumented)
foreach(source IN LISTS library_sources api_sources)
  # plain_threads.cc stands in for the one file that uses oneTBB.
  file(STRINGS "${source}" is_wrapper REGEX "^#include <(Eigen|fst|tbb)/")
  if(source MATCHES "/(${folders})/[^/]+$" AND NOT is_wrapper)
    list(APPEND instrumented "${source}")
  endif()
endforeach()

add_library(threads-flags INTERFACE)
target_compile_options(threads-flags INTERFACE -fsanitize=thread -Og -g1)
target_link_options(threads-flags INTERFACE -fsanitize=thread)
target_link_libraries(threads-flags INTERFACE meant ${MEANT_DEPENDENCIES})

add_library(threads-library OBJECT EXCLUDE_FROM_ALL ${instrumented})
target_link_libraries(threads-library PUBLIC threads-flags)
set_target_properties(threads-library PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
meant_compile_by_folder(threads-library)
foreach(source IN ITEMS api/common.cc hmm/default_models.cc)
  set(source "${PROJECT_SOURCE_DIR}/lib/meant/${source}")
  get_source_file_property(definitions "${source}" DIRECTORY "${PROJECT_SOURCE_DIR}"
                           COMPILE_DEFINITIONS)
  set_property(SOURCE "${source}" PROPERTY COMPILE_DEFINITIONS ${definitions})
endforeach()
add_library(threads-plain OBJECT EXCLUDE_FROM_ALL plain_threads.cc)
target_link_libraries(threads-plain PUBLIC threads-flags)

add_custom_target(threads-tests)
# The instrumented objects come first, so the linker keeps their copies of inline functions.
function(add_threads_program name)
  add_executable(threads-${name} EXCLUDE_FROM_ALL $<TARGET_OBJECTS:threads-library>
                 $<TARGET_OBJECTS:threads-plain> ${ARGN})
  target_link_libraries(threads-${name} PRIVATE threads-flags)
  add_dependencies(threads-tests threads-${name})
  # The random checkpoints run the same loops as the real model, in a fraction of its time. An
  # enrolment takes over a minute here, so those that only repeat the API's are left out.
  add_test(NAME threads/${name} CONFIGURATIONS threads
           COMMAND threads-${name} --gtest_filter=-*WhisperTiny.*:RealParakeet.*:Stored.*:Speaker.Extended*)
  set_tests_properties(threads/${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" LABELS threads
                       SKIP_RETURN_CODE 77)
endfunction()

foreach(layer IN LISTS threaded_layers)
  if(TARGET test-${layer})
    add_threads_program(${layer})
    target_link_libraries(threads-${layer} PRIVATE $<TARGET_OBJECTS:test-${layer}> test-support)
    add_dependencies(threads-${layer} test-${layer})
  endif()
endforeach()

add_threads_program(planted-race planted_race.cc)
set_tests_properties(threads/planted-race PROPERTIES
                     PASS_REGULAR_EXPRESSION "ThreadSanitizer: data race.*ConfusionCounts::Add")
