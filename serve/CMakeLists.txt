# All that touches a network. Neither the library nor `meant` links any of it.
add_library(meant-download STATIC
            cache_writer.cc http_client.cc hub_client.cc model_download.cc progress_bar.cc
            settings.cc watcher.cc)
target_include_directories(meant-download INTERFACE "${PROJECT_SOURCE_DIR}")
target_link_libraries(meant-download PUBLIC meant PRIVATE CURL::libcurl fmt::fmt)

add_executable(meant-fetch fetch_main.cc)
target_link_libraries(meant-fetch PRIVATE meant-download)
add_dependencies(meant-program meant-fetch)
