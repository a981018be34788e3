#include "system/virial.h"

typedef struct {
  const sx_system *system;
  double (*sums)[6]; /* by part */
} virial_job;

static inline void add_bond_virial(const sx_system *system, size_t i, double virial[6])
{
  sx_add_virial(virial, system->piece[i].before, system->gradient[i].before);
  sx_add_virial(virial, system->piece[i].after, system->gradient[i].after);
}

static void sum_virial(void *data, sx_part part)
{
  const virial_job *job = data;
  double sum[6] = {0};
  for (size_t i = part.begin; i < part.end; i++) {
    sx_add_virial(sum, job->system->piece[i].bead, job->system->gradient[i].bead);
    add_bond_virial(job->system, i, sum);
  }
  memcpy(job->sums[part.number], sum, sizeof sum);
}

void sx_add_total_virial(const sx_system *system, double virial[6])
{
  const int parts = sx_parts(&system->host, system->beads.known);
  double sums[parts][6];
  sx_in_parts(&system->host, parts, system->beads.known, sum_virial,
              &(virial_job){.system = system, .sums = sums});
  for (int n = 0; n < 6 * parts; n++) virial[n % 6] += sums[n / 6][n % 6];
}

void sx_add_piece_centroids(const sx_system *system, int i, const sx_gradient *slope,
                            double moment[3][9], double (*centroid)[9])
{
  const sx_piece *piece = &system->piece[i];
  const sx_link link = system->beads.link[i];
  if (link.after == SX_NO_BEAD) { /* a particle */
    for (int k = 0; k < 9; k++) centroid[i][k] -= moment[0][k];
    return;
  }
  const bool end = link.before == SX_NO_BEAD;
  const double turn = end ? -1 : 1;
  for (int k = 0; k < 9; k++) {
    centroid[i][k] += moment[2][k] - turn * moment[1][k] - moment[0][k];
    centroid[end ? link.after : link.before][k] +=
        turn * moment[1][k] - piece->before[k / 3] * slope->before[k % 3];
    centroid[link.after][k] -= moment[2][k] + piece->after[k / 3] * slope->after[k % 3];
  }
}

void sx_add_contact_virials(const sx_system *system, const sx_tally *tally, double (*virial)[6],
                            double (*centroid)[9])
{
  for (int v = 0; v < SX_MOMENTS && tally->moment[v]; v++)
    sx_to_owners(&system->host, (sx_message){9, tally->moment[v], sx_read_row, sx_add_row});
  for (int i = 0; i < system->beads.owned; i++) {
    if (!sx_takes_part(&system->beads, i)) continue;
    double moment[3][9] = {{0}};
    for (int v = 0; v < 3 && tally->moment[v]; v++)
      memcpy(moment[v], tally->moment[v][i], sizeof moment[v]);
    if (centroid) sx_add_piece_centroids(system, i, &system->gradient[i], moment, centroid);
    if (!virial) continue;
    for (int a = 0; a < 3; a++)
      sx_add_virial(virial[i], (double[]){a == 0, a == 1, a == 2}, moment[0] + 3 * a);
    add_bond_virial(system, i, virial[i]);
  }
}

void sx_collect_centroids(const sx_system *system, double (*centroid)[9], double (*result)[9])
{
  static const int xx_yy_zz_xy_xz_yz_yx_zx_zy[9] = {0, 4, 8, 1, 2, 5, 3, 6, 7};
  sx_to_owners(&system->host, (sx_message){9, centroid, sx_read_row, sx_add_row});
  for (int i = 0; i < system->beads.owned; i++)
    for (int k = 0; k < 9; k++) result[i][k] += centroid[i][xx_yy_zz_xy_xz_yz_yx_zx_zy[k]];
}
