cmake_minimum_required(VERSION 3.21)
project(example LANGUAGES CXX)

# With -DMEANT_GIT_URL=URL, meant is fetched and built. Without, it must be installed.
if(MEANT_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(meant GIT_REPOSITORY "${MEANT_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(meant)
else()
  find_package(meant 0.1 REQUIRED)
endif()

add_executable(example example.cc)
target_link_libraries(example PRIVATE meant::meant)
