#include "compute_section_contact.h"

#include "domain.h"
#include "section_messages.h"
#include "update.h"

using namespace LAMMPS_NS;

enum { FIBRE, GAP = FIBRE + 2, PLACE, ANGLE = PLACE + 3, LENGTH, ENERGY, NORMAL, SHEAR, COLUMNS };

// As a share of the box: within this of a periodic face, rounding must not choose the side.
static constexpr double ON_FACE = 1e-11;

ComputeSectionContact::ComputeSectionContact(LAMMPS *lmp, int narg, char **arg)
    : ComputeSectionNear(lmp, narg, arg)
{
  if (narg > 4) messages->fail(fmt::format("it takes nothing after GAP, and got '{}'", arg[4]));
  local_flag = 1;
  size_local_rows = 0;
  size_local_cols = COLUMNS;
}

static void wrap(Domain *domain, const sx_vector &place, double *wrapped)
{
  const double diagonal[3] = {domain->xprd + domain->xy + domain->xz, domain->yprd + domain->yz,
                              domain->zprd};
  for (int k = 0; k < 3; k++) wrapped[k] = place.at[k] + ON_FACE * diagonal[k];
  domain->remap(wrapped);
  for (int k = 0; k < 3; k++) wrapped[k] -= ON_FACE * diagonal[k];
}

void ComputeSectionContact::compute_local()
{
  invoked_local = update->ntimestep;
  sx_fibre_contacts list{};
  const std::unique_ptr<sx_fibre_contacts, void (*)(sx_fibre_contacts *)> owner(
      &list, sx_fibre_contacts_free);
  std::vector<const sx_system *> earlier;
  const sx_system *any = ask([&](sx_system *system, sx_nearness_query *query) {
    earlier.push_back(system);
    return sx_fibre_contacts_add(&list, system, query, earlier.data(),
                                 static_cast<int>(earlier.size()) - 1);
  });
  check_memory(sx_fibre_contacts_finish(&list, &any->host));

  size_local_rows = static_cast<int>(list.contacts.count);
  array_local = make_array(size_local_rows, COLUMNS);
  for (int n = 0; n < size_local_rows; n++) {
    const sx_fibre_contact &contact = static_cast<sx_fibre_contact *>(list.contacts.items)[n];
    double *row = array_local[n];
    for (int i = 0; i < 2; i++) row[FIBRE + i] = static_cast<double>(contact.fibre[i]);
    row[GAP] = contact.closest.gap;
    wrap(domain, contact.closest.place, row + PLACE);
    row[ANGLE] = contact.closest.degrees;
    row[LENGTH] = contact.length;
    row[ENERGY] = contact.energy;
    row[NORMAL] = sx_normal_force(&contact);
    row[SHEAR] = sx_norm(contact.friction);
  }
}
