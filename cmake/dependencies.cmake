# Every library comes from the system. scripts/setup installs them.

find_package(Threads REQUIRED)
find_package(CLI11 2 REQUIRED)

# Makes the target tk_<name> from a header and, if one is named, a library. These are found by
# hand because the packages' own CMake files offer only their shared libraries.
function(find_dependency_files name header library)
  add_library(tk_${name} INTERFACE)
  find_path(TK_${name}_INCLUDE ${header} REQUIRED)
  target_include_directories(tk_${name} SYSTEM INTERFACE ${TK_${name}_INCLUDE})
  if(library)
    if(TK_STATIC)
      set(library lib${library}.a)
    endif()
    find_library(TK_${library}_PATH ${library} REQUIRED)
    target_link_libraries(tk_${name} INTERFACE ${TK_${library}_PATH})
  endif()
endfunction()

find_dependency_files(fmt fmt/core.h "")
find_dependency_files(rapidjson rapidjson/document.h "")
# RapidJSON 1.1.0 has an unused member that assigns to a constant, which GCC 14 and clang 19 reject.
file(READ ${TK_rapidjson_INCLUDE}/rapidjson/document.h document)
set(bad_member "operator=(const GenericStringRef& rhs) { s = rhs.s; length = rhs.length; }")
string(FIND "${document}" "${bad_member}" place)
if(place GREATER -1)
  string(REPLACE "${bad_member}" "operator=(const GenericStringRef&) = delete;" document "${document}")
  string(REPLACE "#include \"" "#include \"rapidjson/" document "${document}")
  file(WRITE ${PROJECT_BINARY_DIR}/mended/document.new "${document}")
  configure_file(${PROJECT_BINARY_DIR}/mended/document.new ${PROJECT_BINARY_DIR}/mended/rapidjson/document.h COPYONLY)
  target_include_directories(tk_rapidjson SYSTEM BEFORE INTERFACE ${PROJECT_BINARY_DIR}/mended)
endif()
find_dependency_files(yaml yaml-cpp/parser.h yaml-cpp)
find_dependency_files(xxhash xxhash.h xxhash)
find_dependency_files(utf8proc utf8proc.h utf8proc)
find_dependency_files(markdown cmark-gfm.h cmark-gfm)
find_dependency_files(markdown_extensions cmark-gfm-core-extensions.h cmark-gfm-extensions)

find_dependency_files(ncurses curses.h ncursesw)
# Some systems keep ncurses' terminfo half in a library of its own.
if(TK_STATIC)
  find_library(TK_tinfo_PATH libtinfo.a)
else()
  find_library(TK_tinfo_PATH tinfo)
endif()
if(TK_tinfo_PATH)
  target_link_libraries(tk_ncurses INTERFACE ${TK_tinfo_PATH})
endif()

# xterm's description, in the form that ncurses takes from $TERMINFO, for a machine that has none.
execute_process(COMMAND infocmp -0 -q -Q2 xterm OUTPUT_VARIABLE description ERROR_QUIET)
string(REGEX MATCH "b64:[A-Za-z0-9+/=_-]+" description "${description}")
target_compile_definitions(tk_ncurses INTERFACE TK_SPARE_TERMINFO="${description}")
