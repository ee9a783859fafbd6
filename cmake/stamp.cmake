# Writes the source file that holds the version and the commit. A source archive carries its commit in a file.
set(commit unknown)
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
elseif(EXISTS ${SOURCE}/COMMIT)
  file(STRINGS ${SOURCE}/COMMIT commit)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#include "core/base/version.hpp"
const char* marklab::release_version() { return "@VERSION@"; }
const char* marklab::release_commit() { return "@commit@"; }
]])
