# The package's compiled module. pip builds it; in any other build it is there for clang-tidy.
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

Python_add_library(meant-python MODULE WITH_SOABI native.cc)
set_target_properties(meant-python PROPERTIES OUTPUT_NAME _native CXX_VISIBILITY_PRESET hidden)
target_link_libraries(meant-python PRIVATE meant-api pybind11::headers)
# Another module in the process may have its own OpenFst or Eigen.
target_link_options(meant-python PRIVATE LINKER:--exclude-libs,ALL)
if(SKBUILD)
  install(TARGETS meant-python DESTINATION "${CMAKE_INSTALL_LIBDIR}")
else()
  set_target_properties(meant-python PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
