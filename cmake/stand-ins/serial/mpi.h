// MPI for one rank. A serial LAMMPS does not install the mpi.h of its stubs, so the plugin brings
// its own calls, and shares with it only that a communicator is an int.
#ifndef MPI_STUBS
#define MPI_STUBS

#include <chrono>
#include <cstdlib>
#include <cstring>

using MPI_Comm = int;

// A type is its size.
enum MPI_Datatype {
  MPI_BYTE = 1,
  MPI_CHAR = 1,
  MPI_INT = sizeof(int),
  MPI_LONG = sizeof(long),
  MPI_LONG_LONG = sizeof(long long),
  MPI_FLOAT = sizeof(float),
  MPI_DOUBLE = sizeof(double)
};
enum MPI_Op { MPI_SUM, MPI_PROD, MPI_MIN, MPI_MAX, MPI_LOR, MPI_BOR };
enum { MPI_SUCCESS };
#define MPI_IN_PLACE nullptr

// These are static, so that they never take the place of LAMMPS's own.
static inline double MPI_Wtime()
{
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

static inline int MPI_Barrier(MPI_Comm)
{
  return MPI_SUCCESS;
}

static inline int MPI_Bcast(void *, int, MPI_Datatype, int, MPI_Comm)
{
  return MPI_SUCCESS;
}

static inline int MPI_Allreduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op,
                                MPI_Comm)
{
  if (from != MPI_IN_PLACE && count > 0) memcpy(to, from, static_cast<size_t>(count) * type);
  return MPI_SUCCESS;
}

static inline int MPI_Allgather(const void *from, int count, MPI_Datatype type, void *to, int,
                                MPI_Datatype, MPI_Comm ranks)
{
  return MPI_Allreduce(from, to, count, type, MPI_SUM, ranks);
}

static inline int MPI_Allgatherv(const void *from, int count, MPI_Datatype type, void *to,
                                 const int *, const int *offsets, MPI_Datatype to_type,
                                 MPI_Comm ranks)
{
  char *place = static_cast<char *>(to) + static_cast<size_t>(offsets[0]) * to_type;
  return MPI_Allreduce(from, place, count, type, MPI_SUM, ranks);
}

static inline int MPI_Alltoall(const void *from, int count, MPI_Datatype type, void *to,
                               int to_count, MPI_Datatype to_type, MPI_Comm ranks)
{
  return MPI_Allgather(from, count, type, to, to_count, to_type, ranks);
}

static inline int MPI_Alltoallv(const void *from, const int *counts, const int *from_offsets,
                                MPI_Datatype type, void *to, const int *to_counts,
                                const int *offsets, MPI_Datatype to_type, MPI_Comm ranks)
{
  const char *place = static_cast<const char *>(from) + static_cast<size_t>(from_offsets[0]) * type;
  return MPI_Allgatherv(place, counts[0], type, to, to_counts, offsets, to_type, ranks);
}

#endif
