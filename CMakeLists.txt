cmake_minimum_required(VERSION 3.18)
project(meant VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Recovers what a speaker meant from the sounds that they said")

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(MEANT_TESTS "Build the unit tests" OFF)
option(MEANT_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 17)  # OpenFst 1.7's headers do not compile as C++20.
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${MEANT_WERROR}>:-Werror>)

include(cmake/Dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS lib/meant/*.cc)
add_library(meant STATIC ${library_sources})
target_include_directories(meant PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>")
target_compile_options(meant PRIVATE -ftree-vectorize -fno-math-errno)
target_link_libraries(meant PRIVATE ${MEANT_DEPENDENCIES})

set_source_files_properties(lib/meant/speaker/default_models.cc PROPERTIES
                            COMPILE_DEFINITIONS "MEANT_MODELS_FOLDER=\"${PROJECT_SOURCE_DIR}/models\"")

file(GLOB program_sources CONFIGURE_DEPENDS fst-tools/*.cc)
add_executable(meant-program ${program_sources})
set_target_properties(meant-program PROPERTIES OUTPUT_NAME meant)
set_source_files_properties(fst-tools/main.cc PROPERTIES
                            COMPILE_DEFINITIONS "MEANT_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(meant-program PRIVATE meant Boost::program_options fmt::fmt)

if(MEANT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
