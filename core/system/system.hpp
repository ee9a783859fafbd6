#pragma once

// Everything that marklab asks of the operating system beyond POSIX is declared here. linux.cpp answers with the calls
// and files that only Linux has. posix.cpp does without them, and serves every other system. The build compiles one of
// the two, and -DMARKLAB_SYSTEM=posix chooses the second on Linux too, so that it can be tested there.

#include <sys/types.h>

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>

namespace marklab::os {

/// Returns the most bytes that the process's control groups allow it, or infinity. Slurm and containers set their
/// limits there.
double control_group_memory();

/// Asks the allocator to keep freed memory for later use. This affects the whole process, so a library must not call
/// it.
void keep_freed_memory();

/// Asks the allocator to hand the freed memory that it has kept back to the system.
void release_freed_memory();

/// Asks for huge pages for a block that starts on one.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Opens a pipe whose ends are closed in any program that this process starts, and returns false if that fails. Outside
/// Linux that takes two steps, so the caller must not start a program on another thread meanwhile.
bool open_pipe(std::array<int, 2>& ends);

/// Returns the absolute path of the running program, or "" if the system does not tell. A library must not call it.
std::string own_program_path();

/// Returns a name for this machine, without underscores or slashes, or "" if the system does not tell. Two processes
/// with the same name can look each other up by process id.
std::string machine_identity();

/// Returns a word for the time at which a process started, which tells it apart from a later process with the same id.
/// Returns "ended" for a zombie, and "" if the system does not tell.
std::string process_start(pid_t process);

/// Returns whether a folder, given by its canonical path, lists the files that a process has open, as /dev/fd does.
bool lists_descriptors(const std::filesystem::path& folder);

/// Gives an open file the access control list of the file at `model`, where the system has such lists. Returns false,
/// with errno set, if the list cannot be stored.
bool copy_access_list(const std::string& model, int descriptor);

/// Returns the file name of a shared library, such as libgdal.so.32. `version` may be empty.
std::string library_file(const std::string& name, const std::string& version);

}  // namespace marklab::os
