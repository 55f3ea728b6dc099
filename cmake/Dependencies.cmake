# Finds the libraries that meant links, and lists them in MEANT_DEPENDENCIES.
find_package(PkgConfig REQUIRED)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Packaged REQUIRED IMPORTED_TARGET
                  kissfft-float libdeflate libhwy libutf8proc sndfile soxr)

# OpenFst and Flite ship neither CMake nor pkg-config files.
find_library(FST_LIBRARY fst REQUIRED)
# Flite is loaded at run time, so the build needs only its headers.
find_path(FLITE_INCLUDE_DIR flite/cst_lexicon.h REQUIRED)

set(MEANT_DEPENDENCIES
    Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB PkgConfig::Packaged
    ${FST_LIBRARY} ${CMAKE_DL_LIBS})

pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)
list(APPEND MEANT_DEPENDENCIES PkgConfig::Nettle)

# For serve/ alone.
if(MEANT_PROGRAM)
  find_package(CURL REQUIRED)
endif()
