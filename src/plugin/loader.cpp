// sectionplugin.so, the file that LAMMPS opens. The styles fit only a LAMMPS of the version,
// integer sizes, MPI and string ABI that they were compiled for; in another they fail to link or
// corrupt memory. So this file needs nothing of LAMMPS or MPI, asks its host through the stable C
// interface, and opens the styles only if all agree.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <exception>
#include <mpi.h>
#include <string>
#ifdef __GLIBC__
#include <link.h>
#endif

namespace LAMMPS_NS
{
class LAMMPS;
namespace utils
{
// Writes to the screen and the log. Weak, so that a LAMMPS without it still loads this file. Clang
// heeds that only ahead of LAMMPS's headers.
__attribute__((weak)) void logmesg(LAMMPS *, const std::string &);
} // namespace utils
} // namespace LAMMPS_NS

// Keeps our own destructor of LAMMPSException, as the host's may be for another string ABI.
// libstdc++ matches exceptions by name, so the host still catches it.
#ifdef __GLIBCXX__
#pragma GCC visibility push(hidden)
#endif
#include "exceptions.h"
#ifdef __GLIBCXX__
#pragma GCC visibility pop
#endif

#include "compute.h"
#include "fix.h"
#include "lmptype.h"
#include "pair.h"

namespace
{

using std::string;

constexpr char STYLES[] = "section_styles.so";
constexpr char LOGMESG_WITH_OLD_STRINGS[] = "_ZN9LAMMPS_NS5utils7logmesgEPNS_6LAMMPSERKSs";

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
  string version, sizes, mpi, strings;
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

string strings_name(bool old_abi)
{
  return old_abi ? "libstdc++'s old one" : "the usual one";
}

// From 20230802 to "2 Aug 2023".
string date_name(int number)
{
  const size_t month = (number / 100 + 99) % 100 % 12;
  return std::to_string(number % 100) + " " +
         string("JanFebMarAprMayJunJulAugSepOctNovDec").substr(3 * month, 3) + " " +
         std::to_string(number / 10000);
}

Build compiled_for()
{
#if defined(_GLIBCXX_USE_CXX11_ABI) && !_GLIBCXX_USE_CXX11_ABI
  const bool old_strings = true;
#else
  const bool old_strings = false;
#endif
#if defined(MPI_STUBS)
  const string mpi = mpi_name(0, false);
#elif defined(OPEN_MPI)
  const string mpi = mpi_name(sizeof(void *), true);
#else
  const string mpi = mpi_name(sizeof(MPI_Comm), false);
#endif
  return {SECTION_LAMMPS_VERSION, sizes_name(sizeof(LAMMPS_NS::tagint), sizeof(LAMMPS_NS::bigint)),
          mpi, strings_name(old_strings)};
}

Build loaded_into(void *lmp)
{
  Build host = {"unknown", "unknown", "unknown",
                strings_name(dlsym(RTLD_DEFAULT, LOGMESG_WITH_OLD_STRINGS))};
  // Only the name is exact, as a development version adds 1 to the number. 2 Aug 2023 gives none.
  if (auto *number = host_function<int(void *)>("lammps_version"))
    host.version = date_name(number(lmp));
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
  compare("string ABI", ours.strings, host.strings);
  return found;
}

// Updates of a stable release share its version, but not always its classes. The size of a table of
// virtual functions is the one sign of this that a library shows.
template <class Style> bool class_differs([[maybe_unused]] const char *table_symbol)
{
#ifdef __GLIBC__
  struct Extended : Style {
    virtual void first_added() = 0;
  };
  // Such a pointer starts with the function's offset in the table, plus 1 on some processors.
  const auto added = &Extended::first_added;
  size_t offset;
  memcpy(&offset, &added, sizeof offset);
  const size_t expected = (offset / sizeof(void *) + 2) * sizeof(void *);

  Dl_info place;
  void *entry = nullptr;
  const void *table = dlsym(RTLD_DEFAULT, table_symbol);
  if (table && dladdr1(table, &place, &entry, RTLD_DL_SYMENT) && entry)
    return static_cast<const ElfW(Sym) *>(entry)->st_size != expected;
#endif
  return false;
}

bool classes_differ()
{
  return class_differs<LAMMPS_NS::Pair>("_ZTVN9LAMMPS_NS4PairE") ||
         class_differs<LAMMPS_NS::Fix>("_ZTVN9LAMMPS_NS3FixE") ||
         class_differs<LAMMPS_NS::Compute>("_ZTVN9LAMMPS_NS7ComputeE");
}

// Does what Error::all does. The C interface's lammps_error() would end a calling Python as well.
[[noreturn]] void stop(void *lmp, const string &message)
{
  const string line = "ERROR: " + message + "\n";
  auto *setting = host_function<int(void *, const char *)>("lammps_extract_setting");
  if (!setting || setting(lmp, "world_rank") <= 0) {
    void (*const log)(LAMMPS_NS::LAMMPS *, const string &) = &LAMMPS_NS::utils::logmesg;
    if (log)
      log(static_cast<LAMMPS_NS::LAMMPS *>(lmp), line);
    else
      fputs(line.c_str(), stderr);
  }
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
  if (classes_differ())
    stop(lmp, self + " was built with the headers of another update of LAMMPS " +
                  SECTION_LAMMPS_VERSION + ", whose classes differ" + remedy);

  // The styles lie beside the file itself, not beside a link to it. They are never closed, because
  // LAMMPS may unload a plugin while objects of its styles are alive.
  char *real = realpath(self.c_str(), nullptr);
  const string path = real ? real : self;
  free(real);
  const string styles = path.substr(0, path.rfind('/') + 1) + STYLES;
  void *opened = dlopen(styles.c_str(), RTLD_NOW | RTLD_LOCAL);
  void *init = opened ? dlsym(opened, "lammpsplugin_init") : nullptr;
  if (!init) {
    const char *failure = dlerror();
    const string cause = failure ? failure : "not a plugin";
    if (cause.find("basic_format_args") != string::npos)
      stop(lmp, self + " was built for a LAMMPS of another C++ standard or format library (" +
                    cause + ")" + remedy);
    stop(lmp, self + " needs " + STYLES + " beside it, built from the same LAMMPS sources (" +
                  cause + ")" + remedy);
  }
  reinterpret_cast<decltype(&lammpsplugin_init)>(init)(lmp, handle, register_function);
}
