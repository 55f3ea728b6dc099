# Writes OUT, the source of web_files.h's function, from the list of FILES.
set(entries "")
foreach(path IN LISTS FILES)
  file(READ "${path}" bytes HEX)
  file(SIZE "${path}" size)
  get_filename_component(name "${path}" NAME)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE "${OUT}" "#include \"web_files.h\"

const std::map<std::string, std::string_view>& meant::serve::WebFiles() {
  static const std::map<std::string, std::string_view> files{
${entries}  };
  return files;
}
")
