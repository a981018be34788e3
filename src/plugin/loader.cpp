// sectionplugin.so, the file that LAMMPS opens. The styles fit only a LAMMPS of the version,
// integer sizes and MPI that they were compiled for; in another they fail to link or corrupt
// memory. So this file needs nothing of LAMMPS or MPI, asks its host through the stable C
// interface, and opens the styles only if all agree.
#include "exceptions.h"
#include "lmptype.h"

#include <cstdio>
#include <cstdlib>
#include <dlfcn.h>
#include <string>

namespace LAMMPS_NS
{
class LAMMPS;
namespace utils
{
// Writes to the screen and the log. Weak, so that a LAMMPS without it still loads this file.
__attribute__((weak)) void logmesg(LAMMPS *, const std::string &);
} // namespace utils
} // namespace LAMMPS_NS

namespace
{

using std::string;

constexpr char STYLES[] = "section_styles.so";

template <class Function> Function *host_function(const char *name)
{
  return reinterpret_cast<Function *>(dlsym(RTLD_DEFAULT, name));
}

string file_that_holds(void *address)
{
  Dl_info found;
  return dladdr(address, &found) && found.dli_fname ? found.dli_fname : "";
}

struct Build {
  string version, sizes, mpi;
};

string sizes_name(int atom_id_bytes, int big_bytes)
{
  return atom_id_bytes == 8 ? "BIGBIG" : big_bytes == 8 ? "SMALLBIG" : "SMALLSMALL";
}

// Intel MPI, MVAPICH and Cray's MPI share MPICH's binary interface, whose handles are ints.
string mpi_name(int handle_bytes, bool open_mpi)
{
  if (handle_bytes == 0) return "the serial stubs";
  if (handle_bytes == sizeof(int)) return "MPICH";
  return open_mpi ? "Open MPI" : "the MPI standard's ABI";
}

Build compiled_for()
{
#if defined(MPI_STUBS)
  const string mpi = mpi_name(0, false);
#elif defined(OPEN_MPI)
  const string mpi = mpi_name(sizeof(void *), true);
#else
  const string mpi = mpi_name(sizeof(MPI_Comm), false);
#endif
  return {SECTION_LAMMPS_VERSION, sizes_name(sizeof(LAMMPS_NS::tagint), sizeof(LAMMPS_NS::bigint)),
          mpi};
}

Build loaded_into(void *lmp)
{
  Build host = {"unknown", "unknown", "unknown"};
  if (auto *global = host_function<char *(void *, const char *)>("lammps_extract_global"))
    if (const char *version = global(lmp, "lammps_version")) host.version = version;
  if (auto *setting = host_function<int(void *, const char *)>("lammps_extract_setting"))
    host.sizes = sizes_name(setting(lmp, "tagint"), setting(lmp, "bigint"));
  if (auto *handle_bytes = host_function<int()>("lammps_config_has_mpi_support"))
    host.mpi = mpi_name(handle_bytes(), dlsym(RTLD_DEFAULT, "ompi_mpi_comm_world"));
  return host;
}

string differences(const Build &ours, const Build &host)
{
  string found;
  const auto compare = [&](const string &what, const string &built, const string &running) {
    if (built == running) return;
    found += (found.empty() ? "another " : " and another ") + what + " (" + built +
             ", but this LAMMPS has " + running + ")";
  };
  compare("version", ours.version, host.version);
  compare("integer size", ours.sizes, host.sizes);
  compare("MPI", ours.mpi, host.mpi);
  return found;
}

// Does what Error::all does. The C interface's lammps_error() would end a calling Python as well.
[[noreturn]] void stop(void *lmp, const string &message)
{
  const string line = "ERROR: " + message + "\n";
  auto *setting = host_function<int(void *, const char *)>("lammps_extract_setting");
  if (!setting || !&LAMMPS_NS::utils::logmesg)
    fputs(line.c_str(), stderr);
  else if (setting(lmp, "world_rank") <= 0)
    LAMMPS_NS::utils::logmesg(static_cast<LAMMPS_NS::LAMMPS *>(lmp), line);
  fflush(nullptr);
  throw LAMMPS_NS::LAMMPSException(line);
}

} // namespace

extern "C" void lammpsplugin_init(void *lmp, void *handle, void *register_function)
{
  // A program may have opened liblammps privately, which hides it from us and from the styles.
  if (void *library =
          dlopen(file_that_holds(register_function).c_str(), RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL))
    dlclose(library);

  const string self = file_that_holds(reinterpret_cast<void *>(&file_that_holds));
  const string remedy = ". Rebuild the plugin for this LAMMPS, or do not load it (is its folder in "
                        "LAMMPS_PLUGIN_PATH?)";
  const string misfit = differences(compiled_for(), loaded_into(lmp));
  if (!misfit.empty()) stop(lmp, self + " was built for a LAMMPS of " + misfit + remedy);

  // The styles lie beside the file itself, not beside a link to it. They are never closed, because
  // LAMMPS may unload a plugin while objects of its styles are alive.
  char *real = realpath(self.c_str(), nullptr);
  const string path = real ? real : self;
  free(real);
  const string styles = path.substr(0, path.rfind('/') + 1) + STYLES;
  void *opened = dlopen(styles.c_str(), RTLD_NOW | RTLD_LOCAL);
  void *init = opened ? dlsym(opened, "lammpsplugin_init") : nullptr;
  if (!init) {
    const char *cause = dlerror();
    stop(lmp, self + " needs " + STYLES + " beside it, built from the same LAMMPS sources (" +
                  (cause ? cause : "not a plugin") + ")" + remedy);
  }
  reinterpret_cast<decltype(&lammpsplugin_init)>(init)(lmp, handle, register_function);
}
