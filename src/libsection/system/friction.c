/* The pass over all contacts between fibres. */
#include "contact/friction_patch.h"
#include "system/friction_contact.h"

/* It leaves the outcomes at zero. */
static void gather_pushes(const sx_system *system)
{
  enum { AHEAD = 48 };
  const sx_frictions *frictions = &system->frictions;
  const sx_friction_contact *contacts = frictions->contacts.items;
  sx_push *push = (sx_push *)frictions->pushes.items + 1;
  memset(push - 1, 0, (frictions->contacts.count + 1) * sizeof *push);
  for (int n = 0; n < system->pairs.count * SX_LISTS; n++) {
    const sx_type_pair *types = &system->pairs.type_pairs[n / SX_LISTS];
    const sx_contact_list *list = &types->lists[n % SX_LISTS];
    const bool symmetric = n % SX_LISTS == sx_list_index(SX_PLUG_CONTACT, 0);
    const int *contact_of = list->contacts.items;
    const sx_pair *pairs = list->pairs.items;
    const double mu = types->friction.mu;
    sx_outcome *outcome = list->outcomes.items;
    for (size_t at = 0; mu > 0 && at < list->outcomes.count; at++) {
      if (at + AHEAD < list->outcomes.count) {
        __builtin_prefetch(&outcome[at + AHEAD], 1);
        __builtin_prefetch(&push[contact_of[at + AHEAD]], 1);
      }
      const int contact = contact_of[at];
      const bool turned =
          symmetric && contact >= 0 && contacts[contact].piece[0] != pairs[at].source;
      for (int k = 0; k < 3; k++)
        push[contact].force.at[k] += (turned ? mu : -mu) * outcome[at].by_shift[k];
      outcome[at] = (sx_outcome){.energy = 0};
    }
  }
}

static sx_even_kernel *choose_even_kernel(const sx_system *system, const sx_tally *tally)
{
#if defined(__x86_64__)
  if (!tally->moment[0] && system->pairs.kernel != sx_kernel_select("portable", NULL))
    return sx_even_friction_avx2;
#endif
  (void)system, (void)tally;
  return NULL;
}

typedef struct {
  const sx_system *system;
  sx_clock clock;
  sx_even_kernel *kernel;
  sx_even_call *sums; /* by part */
} pass;

static void advance_one(const pass *job, size_t n, sx_tally *tally, sx_even_call *sums)
{
  const sx_friction_memory *memories = job->system->frictions.history->memories.items;
  sums->work += sx_advance_contact(job->system, n, job->clock, tally);
  sums->stored += sx_stored_energy(&memories[n].state.spring);
}

SX_INLINE sx_even_contact even_contact(const sx_system *system, size_t n)
{
  const sx_frictions *frictions = &system->frictions;
  const int *piece = ((const sx_friction_contact *)frictions->contacts.items)[n].piece;
  const sx_type_pair *types = sx_types_of(system, piece[0], piece[1]);
  return (sx_even_contact){
      {piece[0], piece[1]},
      (double *)((sx_friction_memory *)frictions->history->memories.items + n),
      (const double *)&types->even[system->beads.type[piece[0]] != types->type[0]],
      (const double *)((const sx_push *)frictions->pushes.items + n + 1),
      sx_lighter_mass(&system->beads, piece)};
}

/* A large system's memories do not fit any cache, and its targets lie scattered. */
SX_INLINE void prefetch(const sx_system *system, size_t n, const sx_gradient *gradient)
{
  const sx_frictions *frictions = &system->frictions;
  const int target = ((const sx_friction_contact *)frictions->contacts.items)[n].piece[1];
  const sx_friction_memory *memory = (sx_friction_memory *)frictions->history->memories.items + n;
  __builtin_prefetch(&memory->state, 1);
  __builtin_prefetch(&memory->state.reference[1], 1);
  __builtin_prefetch(&memory->state.spring.stiffness, 1);
  __builtin_prefetch(&system->piece[target]);
  __builtin_prefetch(&system->piece[target].after_length);
  __builtin_prefetch(&gradient[target], 1);
  __builtin_prefetch(&gradient[target].front_depth, 1);
}

static void advance_part(void *data, sx_part part, sx_tally *tally, bool *written)
{
  const pass *job = data;
  const sx_friction_contact *contacts = job->system->frictions.contacts.items;
  sx_even_call call = {job->system->piece,
                       tally->gradient,
                       sx_per_time(job->clock),
                       job->clock.throw_per_acceleration,
                       0,
                       0};
  sx_even_contact batch[SX_EVEN_BATCH];
  size_t waiting[SX_EVEN_BATCH];
  int count = 0;
  for (size_t n = part.begin; n < part.end; n++) {
    if (n + SX_EVEN_BATCH < part.end) prefetch(job->system, n + SX_EVEN_BATCH, tally->gradient);
    if (!job->kernel || !contacts[n].even) {
      advance_one(job, n, tally, &call);
      continue;
    }
    batch[count] = even_contact(job->system, n);
    waiting[count++] = n;
    if (count < SX_EVEN_BATCH) continue;
    for (unsigned left = job->kernel(&call, batch); left; left &= left - 1)
      advance_one(job, waiting[__builtin_ctz(left)], tally, &call);
    count = 0;
  }
  for (int n = 0; n < count; n++) advance_one(job, waiting[n], tally, &call);
  for (size_t n = part.begin; written && n < part.end; n++)
    written[contacts[n].piece[0]] = written[contacts[n].piece[1]] = true;
  job->sums[part.number] = call;
}

void sx_add_friction(sx_system *system, sx_tally *tally, sx_clock clock)
{
  for (int n = 0; n < 2 * system->pairs.count; n++) {
    sx_type_pair *types = &system->pairs.type_pairs[n / 2];
    types->even[n % 2] =
        sx_even_law_of(&types->interaction, n % 2, &types->friction, &types->range);
  }
  gather_pushes(system);
  sx_frictions *frictions = &system->frictions;
  const int parts = sx_parts(&system->host, frictions->contacts.count);
  sx_even_call sums[parts];
  memset(sums, 0, sizeof sums);
  sx_share_among_threads(system, frictions->contacts.count, advance_part,
                         &(pass){system, clock, choose_even_kernel(system, tally), sums}, tally);
  for (int n = 0; n < parts; n++) {
    frictions->history->work += sums[n].work;
    frictions->stored += sums[n].stored;
  }
}

void sx_visit_frictions(const sx_system *system, sx_friction_visitor *visit, void *data)
{
  const sx_frictions *frictions = &system->frictions;
  const sx_friction_contact *contacts = frictions->contacts.items;
  for (size_t n = 0; frictions->history && n < frictions->contacts.count; n++) {
    if (!sx_is_anchored((const sx_friction_memory *)frictions->history->memories.items + n))
      continue;
    const sx_vector force = sx_contact_force(system, n);
    visit(data, contacts[n].piece[0], contacts[n].piece[1], force.at);
  }
}
