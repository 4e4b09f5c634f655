/* Gathers the finding types of all the chips and buses. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "models/catalogue.h"
#include "sim/common_findings.h"
#include "sim/support/nearest.h"

static size_t add_table(const FindingType **types, size_t count, const FindingType *table)
{
    for (; table && table->id && count < FINDING_TYPES_MAX; table++) {
        size_t index = 0;
        while (index < count && types[index] != table) {
            index++;
        }
        types[index] = table;
        count = MAX(count, index + 1);
    }
    return count;
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp((*(const FindingType *const *)a)->id, (*(const FindingType *const *)b)->id);
}

size_t catalogue_list_findings(const FindingType *const *more, const FindingType *types[FINDING_TYPES_MAX])
{
    size_t count = add_table(types, 0, common_findings);
    for (const ChipModel *const *model = chip_models; *model; model++) {
        count = add_table(types, count, (*model)->findings);
        for (const BusSpec *bus = (*model)->buses; bus->name; bus++) {
            count = add_table(types, count, bus->kind->findings);
        }
    }
    for (; more && *more; more++) {
        count = add_table(types, count, *more);
    }
    qsort((void *)types, count, sizeof(const FindingType *), compare_ids);
    return count;
}

const FindingType *catalogue_find_finding(const FindingType *const *more, const char *id, Error *error)
{
    const FindingType *types[FINDING_TYPES_MAX];
    Nearest nearest = {.wanted = id};
    for (size_t i = 0, count = catalogue_list_findings(more, types); i < count; i++) {
        if (strcasecmp(types[i]->id, id) == 0) {
            return types[i];
        }
        nearest_offer(&nearest, types[i]->id);
    }
    nearest_error(&nearest, "finding", error);
    return NULL;
}
