# Prints a line for each source file named: the file, then every file of the project that it
# includes, directly or not. The paths are those that the build searches.
function exists(path, line) {
  if (!(path in present)) {
    present[path] = (getline line <path) >= 0
    close(path)
  }
  return present[path]
}

function direct_includes(file, line, names, count, quoted, folder, i, found) {
  if (file in direct) return direct[file]
  while ((getline line <file) > 0) {
    if (line ~ /^# *include *["<]/ && split(line, quoted, /["<>]/)) names[++count] = quoted[2]
  }
  close(file)
  folder = file
  sub(/[^\/]*$/, "", folder)
  for (i = 1; i <= count; i++) {
    if (names[i] !~ /\./) continue
    if (exists(folder names[i])) found = found " " folder names[i]
    else if (exists("lib/" names[i])) found = found " lib/" names[i]
    else if (exists("tests/" names[i])) found = found " tests/" names[i]
    else if (exists("serve/" names[i])) found = found " serve/" names[i]
    else if (exists(names[i])) found = found " " names[i]
  }
  return direct[file] = found
}

function visit(file, source, files, count, i) {
  if (visited[file] == source) return
  visited[file] = source
  printf "%s ", file
  count = split(direct_includes(file), files)
  for (i = 1; i <= count; i++) visit(files[i], source)
}

BEGIN {
  for (argument = 1; argument < ARGC; argument++) {
    visit(ARGV[argument], ARGV[argument])
    print ""
  }
}
