#include "sim/snapshot.h"

#include <string.h>

#include "sim/panel.h"

size_t snapshot_size(const panelsim *panel)
{
    size_t size = sizeof panel->state;
    for (size_t i = 0; i < panel->block_count; i++) {
        size += panel->blocks[i].size;
    }
    return size;
}

void snapshot_save(panelsim *panel, void *snapshot)
{
    memcpy(snapshot, &panel->state, sizeof panel->state);
    uint8_t *next = (uint8_t *)snapshot + sizeof panel->state;
    for (size_t i = 0; i < panel->block_count; next += panel->blocks[i++].size) {
        memcpy(next, panel->blocks[i].memory, panel->blocks[i].size);
    }
}

void snapshot_restore(panelsim *panel, const void *snapshot)
{
    memcpy(&panel->state, snapshot, sizeof panel->state);
    const uint8_t *next = (const uint8_t *)snapshot + sizeof panel->state;
    for (size_t i = 0; i < panel->block_count; next += panel->blocks[i++].size) {
        memcpy(panel->blocks[i].memory, next, panel->blocks[i].size);
    }
}
