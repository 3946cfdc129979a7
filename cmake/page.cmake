# Embeds the files of the HTML export, with the hashes that its security policy names.

set(html_files page.html)
set(css_files page.css)
# Joined in this order, they are one script.
set(js_files data.js elements.js address.js changes.js filters.js board.js table.js progress.js ticket.js places.js live.js)

set(text "#pragma once\n\n#include <string_view>\n\nnamespace tk::web::page {\n")
foreach(kind html css js)
  set(content "")
  foreach(name ${${kind}_files})
    set(file ${PROJECT_SOURCE_DIR}/src/web/page/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} part)
    string(APPEND content "${part}")
  endforeach()
  string(SHA256 hash "${content}")
  string(APPEND text "inline constexpr std::string_view ${kind} = R\"embedded(${content})embedded\";\n")
  string(APPEND text "inline constexpr std::string_view ${kind}_sha256 = \"${hash}\";\n")
endforeach()
# By way of a copy, so that its time moves only when its text does.
file(WRITE ${PROJECT_BINARY_DIR}/embedded/page_files.new "${text}}\n")
configure_file(${PROJECT_BINARY_DIR}/embedded/page_files.new ${PROJECT_BINARY_DIR}/embedded/page_files.hpp COPYONLY)
target_include_directories(tk_interface SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/embedded)
