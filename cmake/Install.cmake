# What `cmake --install` and the package hold. Every file but systemd's unit finds the others by a
# relative path.
set(home "${CMAKE_INSTALL_DATADIR}/meant")
set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/meant")
set(made "${PROJECT_BINARY_DIR}/packaging")

install(TARGETS meant-program)
install(TARGETS meant-fetch meant-serve DESTINATION "${CMAKE_INSTALL_LIBEXECDIR}/meant")
install(DIRECTORY models DESTINATION "${home}")
# The Python package holds no more than that, and its own module.
if(SKBUILD)
  return()
endif()

install(CODE "set(template [[${PROJECT_SOURCE_DIR}/packaging/meant.service.in]])
              set(made [[${made}]])
              set(bindir [[${CMAKE_INSTALL_BINDIR}]])")
install(SCRIPT cmake/InstallUnit.cmake)
install(TARGETS meant-shared EXPORT meant INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
file(GLOB public_headers CONFIGURE_DEPENDS lib/meant/*.h)
install(FILES ${public_headers} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/meant")

include(CMakePackageConfigHelpers)
write_basic_package_version_file("${made}/meantConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(EXPORT meant NAMESPACE meant:: FILE meantConfig.cmake DESTINATION "${config_folder}")
install(FILES "${made}/meantConfigVersion.cmake" DESTINATION "${config_folder}")

# The recipes keep the checkout's layout. This link tells them that they are installed.
install(DIRECTORY egs recipes DESTINATION "${home}" USE_SOURCE_PERMISSIONS)
file(RELATIVE_PATH program_from_home "${CMAKE_INSTALL_FULL_DATADIR}/meant"
     "${CMAKE_INSTALL_FULL_BINDIR}/meant")
file(MAKE_DIRECTORY "${made}")
file(CREATE_LINK "${program_from_home}" "${made}/program" SYMBOLIC)
install(FILES "${made}/program" DESTINATION "${home}")

install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}" RENAME copyright)
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")

# The manual page and the completions come from the commands themselves.
add_executable(meant-describe packaging/describe.cc)
set_target_properties(meant-describe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${made}")
target_link_libraries(meant-describe PRIVATE meant-commands meant-api)
add_custom_command(OUTPUT "${made}/meant.1" "${made}/meant.bash"
                   COMMAND meant-describe "${PROJECT_SOURCE_DIR}/packaging" "${made}"
                   DEPENDS meant-describe packaging/meant.1.in packaging/meant.bash.in VERBATIM)
add_custom_target(meant-manual ALL DEPENDS "${made}/meant.1" "${made}/meant.bash")
install(FILES "${made}/meant.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${made}/meant.bash" RENAME meant
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_SOURCE_GENERATOR "")
  # So that the unit names /usr, and not the folder in which the package is put together.
  set(CPACK_SET_DESTDIR ON)
  set(CPACK_INSTALL_PREFIX /usr)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The meant maintainers" CACHE STRING "The package's Maintainer field")
  set(CPACK_PACKAGE_DESCRIPTION
      "meant learns one person's phone confusions from a few minutes of speech,
and composes them with a lexicon and a grammar. This package holds the program,
the C++ library, the English models and the recipes.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # What no linker sees: Flite, which is loaded on demand, and CMUdict.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libflite1, pocketsphinx-en-us")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ca-certificates, espeak-ng, ffmpeg, flite, pulseaudio-utils, sox, wtype, xdotool")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
      "asterisk-core-sounds-en, asterisk-core-sounds-en-wav, libfst-tools")
  include(CPack)
endif()
