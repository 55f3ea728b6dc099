# Runs at install time, since only then is the prefix known, and systemd needs the program's whole
# path. It is given `template`, `made` and `bindir`.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
get_filename_component(program "${bindir}/meant" ABSOLUTE BASE_DIR "${prefix}")
string(REPLACE "%" "%%" program "${program}")
if(program MATCHES " ")
  set(program "\"${program}\"")
endif()

# Under ~/.local, systemd looks only in share/. A system's packages use lib/.
set(folder share)
if(prefix STREQUAL "/usr")
  set(folder lib)
endif()

# One build may be installed under several prefixes at once.
string(MD5 name "${prefix}")
configure_file("${template}" "${made}/${name}.service" @ONLY)
file(INSTALL "${made}/${name}.service" RENAME meant.service
     DESTINATION "${prefix}/${folder}/systemd/user")
file(REMOVE "${made}/${name}.service")
