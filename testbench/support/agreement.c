#include "testbench/support/agreement.h"

#include <inttypes.h>
#include <string.h>

static bool views_agree(panelsim *a, panelsim *b, panelsim_view view, Error *error)
{
    int width = 0;
    int height = 0;
    const uint32_t *first = panelsim_picture(a, view, &width, &height);
    const uint32_t *second = panelsim_picture(b, view, &width, &height);
    if (!first || !second) {
        return first == second || FAIL(error, "only one has view %d", view);
    }
    if (memcmp(first, second, sizeof *first * width * height) == 0) {
        return true;
    }
    int i = 0;
    while (first[i] == second[i]) {
        i++;
    }
    return FAIL(error, "view %d differs at (%d,%d): %06X and %06X", view, i % width, i / width, first[i], second[i]);
}

static bool findings_agree(panelsim *a, panelsim *b, Error *error)
{
    size_t count = panelsim_review(a);
    size_t other_count = panelsim_review(b);
    for (size_t i = 0; i < MAX(count, other_count); i++) {
        const Finding *first = panelsim_finding_at(a, i);
        const Finding *second = panelsim_finding_at(b, i);
        if (!first || !second) {
            return FAIL(error, "only one has '%s'", panelsim_finding_message(first ? first : second));
        }
        if (strcmp(first->message, second->message) != 0 || first->first != second->first ||
            first->count != second->count) {
            return FAIL(error,
                        "'%s' %" PRIu64 " times from %" PRId64 " ps, and '%s' %" PRIu64 " times from %" PRId64 " ps",
                        first->message, first->count, first->first, second->message, second->count, second->first);
        }
    }
    return true;
}

bool panels_agree(panelsim *a, panelsim *b, Error *error)
{
    if (panelsim_now(a) != panelsim_now(b)) {
        return FAIL(error, "the times are %" PRId64 " and %" PRId64 " ps", panelsim_now(a), panelsim_now(b));
    }
    return views_agree(a, b, PANELSIM_VIEW_RAM, error) && views_agree(a, b, PANELSIM_VIEW_PIXELS, error) &&
           views_agree(a, b, PANELSIM_VIEW_OPTICAL, error) && findings_agree(a, b, error);
}
