#include "sim/support/nearest.h"

#include <ctype.h>
#include <string.h>

enum { COMPARED_LENGTH = 63 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edit distance. A letter left out or two letters swapped cost less than a wrong letter, being the likelier slips. */
static size_t distance(const char *typed, const char *known)
{
    enum { OMITTED = 2, SWAPPED = 2, EXTRA = 3, WRONG = 3 };
    size_t typed_length = strnlen(typed, COMPARED_LENGTH);
    size_t known_length = strnlen(known, COMPARED_LENGTH);
    unsigned short cost[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= typed_length; i++) {
        for (size_t j = 0; j <= known_length; j++) {
            size_t best = i * EXTRA + j * OMITTED;
            if (i && j) {
                best = cost[i - 1][j - 1] + (same_letter(typed[i - 1], known[j - 1]) ? 0U : WRONG);
                best = MIN(best, (size_t)cost[i - 1][j] + EXTRA);
                best = MIN(best, (size_t)cost[i][j - 1] + OMITTED);
            }
            if (i > 1 && j > 1 && same_letter(typed[i - 1], known[j - 2]) && same_letter(typed[i - 2], known[j - 1])) {
                best = MIN(best, (size_t)cost[i - 2][j - 2] + SWAPPED);
            }
            cost[i][j] = (unsigned short)best;
        }
    }
    return cost[typed_length][known_length];
}

void nearest_offer(Nearest *nearest, const char *known)
{
    size_t apart = distance(nearest->wanted, known);
    if (!nearest->best || apart < nearest->best_distance) {
        nearest->best = known;
        nearest->best_distance = apart;
    }
}

void nearest_error(const Nearest *nearest, const char *what, Error *error)
{
    error_set(error, "unknown %s '%.200s'", what, nearest->wanted);
    if (nearest->best) {
        error_append(error, "; did you mean '%s'?", nearest->best);
    }
}
