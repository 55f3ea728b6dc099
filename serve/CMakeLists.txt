# All that touches a network. Neither the library nor `meant` links any of it.
file(GLOB download_sources CONFIGURE_DEPENDS fetch/*.cc)
list(FILTER download_sources EXCLUDE REGEX "/main\\.cc$")
add_library(meant-download STATIC ${download_sources})
target_include_directories(meant-download INTERFACE "${PROJECT_SOURCE_DIR}")
target_link_libraries(meant-download PUBLIC meant PRIVATE CURL::libcurl fmt::fmt)

add_executable(meant-fetch fetch/main.cc)
target_link_libraries(meant-fetch PRIVATE meant-download)

file(GLOB web_files CONFIGURE_DEPENDS ../web/*.html ../web/*.css ../web/*.js ../web/*.svg)
add_custom_command(OUTPUT web_files.cc
                   COMMAND "${CMAKE_COMMAND}" "-DFILES=${web_files}" -DOUT=web_files.cc
                           -P "${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake"
                   DEPENDS embed.cmake ${web_files} VERBATIM)
add_library(meant-web OBJECT web_files.cc)
target_include_directories(meant-web PRIVATE .)

file(GLOB server_sources CONFIGURE_DEPENDS *.cc net/*.cc page/*.cc)
add_executable(meant-serve ${server_sources})
meant_compile_by_folder(meant-serve)
target_include_directories(meant-serve PRIVATE .)
target_link_libraries(meant-serve PRIVATE meant-api meant-download meant-web Boost::headers CURL::libcurl
                      OpenSSL::SSL PkgConfig::Archive PkgConfig::Qrencode ${MEANT_DEPENDENCIES})
add_dependencies(meant-program meant-fetch meant-serve)
