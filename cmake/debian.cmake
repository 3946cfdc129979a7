# What Debian's policy asks of a package, done to the files that CPack has laid out.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
set(doc ${share}/doc/${CPACK_PACKAGE_NAME})

# Under /usr, Debian's zsh looks for completions in vendor-completions rather than site-functions.
file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)

# The copyright file refers to the common licences, and does not repeat them.
file(READ ${doc}/NOTICES notices)
string(FIND "${notices}" "\n======== /usr/share/common-licenses/" end)
string(SUBSTRING "${notices}" 0 ${end} notices)
file(WRITE ${doc}/copyright "${notices}")
file(REMOVE ${doc}/NOTICES ${doc}/LICENSE)

execute_process(COMMAND date -R -u -d ${CPACK_TK_DATE} OUTPUT_VARIABLE date COMMAND_ERROR_IS_FATAL ANY)
file(WRITE ${doc}/changelog "${CPACK_PACKAGE_NAME} (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
                            "  * Release ${CPACK_PACKAGE_VERSION}.\n\n -- ${CPACK_PACKAGE_CONTACT}  ${date}")
execute_process(COMMAND gzip -9n ${doc}/changelog ${share}/man/man1/tk.1 COMMAND_ERROR_IS_FATAL ANY)

if(CPACK_TK_STATIC)
  file(WRITE ${share}/lintian/overrides/${CPACK_PACKAGE_NAME}
       "# Linked statically on purpose: it halves the start-up time.\nstatically-linked-binary\nembedded-library\n")
endif()
execute_process(COMMAND chmod -R u+rwX,go=rX ${CPACK_TEMPORARY_DIRECTORY}/usr COMMAND_ERROR_IS_FATAL ANY)
