# Finds the libraries that meant links, and lists them in MEANT_DEPENDENCIES. If any are missing,
# one message gives the command that installs them all.
set(missing_packages "")

# `found` names a variable, and `package` is Debian's name.
macro(meant_need found package)
  if(NOT ${found})
    list(APPEND missing_packages ${package})
  endif()
endmacro()

macro(meant_find name package)
  find_package(${name} QUIET ${ARGN})
  meant_need(${name}_FOUND ${package})
endmacro()

macro(meant_find_module name module package)
  if(PkgConfig_FOUND)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${module})
  endif()
  meant_need(${name}_FOUND ${package})
endmacro()

meant_find(PkgConfig pkg-config)
meant_find(Boost libboost-program-options-dev COMPONENTS program_options)
meant_find(Eigen3 libeigen3-dev NO_MODULE)
meant_find(fmt libfmt-dev)
meant_find(nlohmann_json nlohmann-json3-dev)
meant_find(TBB libtbb-dev)
meant_find(ZLIB zlib1g-dev)
meant_find_module(Deflate libdeflate libdeflate-dev)
meant_find_module(Highway libhwy libhwy-dev)
meant_find_module(Icu icu-i18n libicu-dev)
meant_find_module(KissFft kissfft-float libkissfft-dev)
meant_find_module(Mpg123 libmpg123 libmpg123-dev)
meant_find_module(Nettle nettle nettle-dev)
meant_find_module(Ogg ogg libogg-dev)
meant_find_module(Sndfile sndfile libsndfile1-dev)
meant_find_module(Soxr soxr libsoxr-dev)
meant_find_module(Utf8proc libutf8proc libutf8proc-dev)

# CLD2, OpenFst and Flite ship neither CMake nor pkg-config files.
find_library(CLD2_LIBRARY cld2)
meant_need(CLD2_LIBRARY libcld2-dev)
find_library(FST_LIBRARY fst)
meant_need(FST_LIBRARY libfst-dev)
# Flite is loaded at run time, so the build needs only its headers.
find_path(FLITE_INCLUDE_DIR flite/cst_lexicon.h)
meant_need(FLITE_INCLUDE_DIR flite1-dev)

# For serve/ alone.
if(MEANT_PROGRAM)
  meant_find(CURL libcurl4-openssl-dev)
  meant_find(OpenSSL libssl-dev)
  meant_find_module(Archive libarchive libarchive-dev)
  meant_find_module(Qrencode libqrencode libqrencode-dev)
endif()

if(SKBUILD)
  meant_find(Python python3-dev COMPONENTS Interpreter Development.Module)
endif()

if(missing_packages)
  # With them goes the dictionary, which is only read at run time.
  list(JOIN missing_packages " " names)
  message(FATAL_ERROR "meant needs system libraries that are not installed. On Debian or Ubuntu:\n"
                      " sudo apt-get install ${names} pocketsphinx-en-us\n")
endif()

set(MEANT_DEPENDENCIES
    Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB PkgConfig::Deflate
    PkgConfig::Highway PkgConfig::Icu PkgConfig::KissFft PkgConfig::Mpg123 PkgConfig::Nettle
    PkgConfig::Ogg PkgConfig::Sndfile PkgConfig::Soxr PkgConfig::Utf8proc
    ${CLD2_LIBRARY} ${FST_LIBRARY} ${CMAKE_DL_LIBS})
