/* Preloaded into LAMMPS, this counts what rank 0 sends, through MPI's profiling interface. */
#include <mpi.h>
#include <stdio.h>

#define INTERCEPT __attribute__((visibility("default")))

static long long messages, bytes, reductions;

static void count_message(int count, MPI_Datatype type)
{
  int size = 0;
  PMPI_Type_size(type, &size);
  messages++;
  bytes += (long long)count * size;
}

INTERCEPT int MPI_Send(const void *buf, int count, MPI_Datatype datatype, int dest, int tag,
                       MPI_Comm comm)
{
  count_message(count, datatype);
  return PMPI_Send(buf, count, datatype, dest, tag, comm);
}

INTERCEPT int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype,
                            MPI_Op op, MPI_Comm comm)
{
  reductions++;
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

INTERCEPT int MPI_Finalize(void)
{
  int rank = 0;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0)
    printf("Sent: %lld messages %lld bytes %lld reductions\n", messages, bytes, reductions);
  return PMPI_Finalize();
}
