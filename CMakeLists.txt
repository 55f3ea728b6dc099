cmake_minimum_required(VERSION 3.21)
project(meant VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Recovers what a speaker meant from the sounds that they said")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(MEANT_TESTS "Build the unit tests" OFF)
option(MEANT_BENCH "Build the benchmarks; the tests bring them too" OFF)
option(MEANT_WERROR "Treat warnings as errors" OFF)
option(MEANT_PROGRAM "Build the program, and install everything" ${PROJECT_IS_TOP_LEVEL})
option(MEANT_UNITY "Compile the files of a folder together, in half the time" ON)
option(MEANT_SANITIZE "Build with ASan, UBSan and libFuzzer; needs Clang" OFF)

set(CMAKE_CXX_STANDARD 17)  # OpenFst 1.7's headers do not compile as C++20.
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
# Unoptimised, enrolment takes many times as long, so a parent with no build type gets Release's.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  string(STRIP "${CMAKE_CXX_FLAGS_RELEASE} ${CMAKE_CXX_FLAGS}" CMAKE_CXX_FLAGS)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With paths relative to the checkout, ccache serves one checkout from another's work.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_NOHASHDIR=1 "${CCACHE}")
endif()
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${MEANT_WERROR}>:-Werror>)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Sanitizers.cmake)

include(cmake/Unity.cmake)

# Every layer but the last, for the program, the tests and the shared library. It is not installed.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS lib/meant/*.cc)
list(FILTER library_sources EXCLUDE REGEX "/lib/meant/api/[^/]*$")
add_library(meant STATIC ${library_sources})
set_target_properties(meant PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(meant PUBLIC lib)
target_compile_options(meant PRIVATE -ftree-vectorize -fno-math-errno -fno-semantic-interposition)
target_link_libraries(meant PRIVATE ${MEANT_DEPENDENCIES})
meant_instrument(meant)
meant_compile_by_folder(meant)

set(models "${CMAKE_INSTALL_FULL_DATADIR}/meant/models")
file(RELATIVE_PATH models_from_program "${CMAKE_INSTALL_FULL_BINDIR}" "${models}")
file(RELATIVE_PATH models_from_library "${CMAKE_INSTALL_FULL_LIBDIR}" "${models}")
file(RELATIVE_PATH models_from_libexec "${CMAKE_INSTALL_FULL_LIBEXECDIR}/meant" "${models}")
set_property(SOURCE lib/meant/hmm/default_models.cc PROPERTY COMPILE_DEFINITIONS
             "MEANT_MODELS_FOLDER=\"${PROJECT_SOURCE_DIR}/models\""
             "MEANT_MODELS_FROM_PROGRAM=\"${models_from_program}\""
             "MEANT_MODELS_FROM_LIBEXEC=\"${models_from_libexec}\""
             "MEANT_MODELS_FROM_LIBRARY=\"${models_from_library}\"")
set_property(SOURCE lib/meant/api/common.cc fst-tools/main.cc packaging/describe.cc
             PROPERTY COMPILE_DEFINITIONS "MEANT_VERSION=\"${PROJECT_VERSION}\"")

# The installed API. The program holds a copy, so that it starts without libmeant.so.
file(GLOB api_sources CONFIGURE_DEPENDS lib/meant/api/*.cc)
add_library(meant-api OBJECT ${api_sources})
set_target_properties(meant-api PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(meant-api PUBLIC meant)
meant_compile_by_folder(meant-api)

# libmeant.so, which shows only what the headers directly under lib/meant declare. Their structs may
# grow with each minor version, so that is part of its name.
add_library(meant-shared SHARED $<TARGET_OBJECTS:meant-api>)
add_library(meant::meant ALIAS meant-shared)
set_target_properties(meant-shared PROPERTIES
                      OUTPUT_NAME meant EXPORT_NAME meant VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      LINK_DEPENDS "${PROJECT_SOURCE_DIR}/cmake/exports.map")
target_include_directories(meant-shared PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>")
target_compile_features(meant-shared INTERFACE cxx_std_17)
target_link_libraries(meant-shared PRIVATE meant)
target_link_options(meant-shared PRIVATE
                    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")

if(MEANT_PROGRAM)
  file(GLOB command_sources CONFIGURE_DEPENDS fst-tools/*.cc)
  list(FILTER command_sources EXCLUDE REGEX "/main\\.cc$")
  add_library(meant-commands OBJECT ${command_sources})
  meant_compile_by_folder(meant-commands)
  target_link_libraries(meant-commands PUBLIC meant Boost::program_options fmt::fmt)
  add_executable(meant-program fst-tools/main.cc)
  set_target_properties(meant-program PROPERTIES OUTPUT_NAME meant)
  target_link_libraries(meant-program PRIVATE meant-commands meant-api)
  file(RELATIVE_PATH libexec_from_program
       "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBEXECDIR}/meant")
  set_property(SOURCE fst-tools/hand_over.cc PROPERTY COMPILE_DEFINITIONS
               "MEANT_LIBEXEC_FROM_PROGRAM=\"${libexec_from_program}\"")
  add_subdirectory(serve)
  include(cmake/Install.cmake)
endif()

if(SKBUILD OR (MEANT_PROGRAM AND MEANT_TESTS))
  add_subdirectory(python)
endif()

if(MEANT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  # What makes the files in models/.
  foreach(made IN ITEMS background detector english weights)
    add_executable(make-${made} tools/make_${made}.cc)
    target_link_libraries(make-${made} PRIVATE meant fmt::fmt)
  endforeach()
endif()
if(MEANT_PROGRAM AND (MEANT_BENCH OR MEANT_TESTS)
   AND EXISTS "${PROJECT_SOURCE_DIR}/bench/CMakeLists.txt")
  add_subdirectory(bench)
endif()
