# Writes to NOTICES our own LICENSE, and then those of the packages that own the files in BORROWED.

cmake_minimum_required(VERSION 3.25)

set(files "")
foreach(file ${BORROWED})
  file(REAL_PATH ${file} file)
  list(APPEND files ${file})
endforeach()
# Lines of `PACKAGE: FILE`. All are asked for at once, since each call reads every package's list.
execute_process(COMMAND ${CMAKE_COMMAND} -E env LC_ALL=C dpkg-query -S ${files}
                OUTPUT_VARIABLE owners ERROR_QUIET)
string(REGEX REPLACE "(local diversion|diversion by) [^\n]*\n" "" owners "${owners}")

# Sets `result` to the licence files that came with `file`: Debian's, or those in the prefix of a
# Homebrew keg, or those under share/licenses.
function(licences_of file result)
  string(FIND "${owners}" ": ${file}\n" place)
  string(SUBSTRING "${owners}" 0 ${place} above)
  if(place GREATER -1 AND "\n${above}" MATCHES "\n([^:,\n]+)[^\n]*$")
    file(GLOB found /usr/share/doc/${CMAKE_MATCH_1}/copyright)
  elseif(file MATCHES "^(.*/Cellar/[^/]+/[^/]+)/")
    file(GLOB found ${CMAKE_MATCH_1}/LICENSE* ${CMAKE_MATCH_1}/license* ${CMAKE_MATCH_1}/COPYING*)
  elseif(file MATCHES "^(.*)/include/([^/.]+)")
    file(GLOB found ${CMAKE_MATCH_1}/share/licenses/${CMAKE_MATCH_2}*/*)
  endif()
  set(${result} ${found} PARENT_SCOPE)
endfunction()

file(READ ${LICENSE} text)
string(APPEND text "\ntk is built with the libraries below. These are the notices that came with them.\n")
set(seen "")
foreach(file ${files})
  licences_of(${file} licences)
  if(NOT licences)
    message(NOTICE "No licence was found for ${file}. Add it before you pass this build on.")
  endif()
  foreach(licence ${licences})
    file(READ ${licence} notice)
    string(SHA256 hash "${notice}")
    if(NOT hash IN_LIST seen)
      list(APPEND seen ${hash})
      cmake_path(GET licence PARENT_PATH folder)
      cmake_path(GET folder FILENAME package)
      string(APPEND text "\n======== ${package} ========\n\n${notice}")
    endif()
  endforeach()
endforeach()

# Debian's notices point to texts that only Debian is sure to have.
string(REGEX MATCHALL "/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]" common "${text}")
list(REMOVE_DUPLICATES common)
foreach(licence ${common})
  if(EXISTS ${licence})
    file(READ ${licence} notice)
    string(APPEND text "\n======== ${licence} ========\n\n${notice}")
  endif()
endforeach()
file(WRITE ${NOTICES} "${text}")
