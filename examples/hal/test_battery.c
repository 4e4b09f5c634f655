/* A unit test of the driver and the screen: the picture must match a golden one, with no warning on the way. */
#include <stdio.h>

#include "battery.h"
#include "port_panelsim.h"
#include "st7789.h"

static int count_complaints(panelsim *panel)
{
    int complaints = 0;
    size_t count = panelsim_review(panel);
    for (size_t i = 0; i < count; i++) {
        const panelsim_finding *finding = panelsim_finding_at(panel, i);
        if (panelsim_finding_severity(finding) != PANELSIM_NOTE) {
            printf("%s: %s\n", panelsim_finding_id(finding), panelsim_finding_message(finding));
            complaints++;
        }
    }
    return complaints;
}

int main(int argc, char **argv)
{
    char error[256];
    port_panel = panelsim_create("st7789-240x240", NULL, error, sizeof error);
    if (!port_panel) {
        puts(error);
        return 2;
    }
    st7789_init();
    battery_draw_outline();
    battery_draw_charge(20);
    st7789_show();
    panelsim_settle(port_panel);

    size_t differing = 0;
    const char *golden = argc > 1 ? argv[1] : "battery-low.png";
    bool is_compared = panelsim_compare_png(port_panel, PANELSIM_VIEW_PIXELS, golden, &differing) == PANELSIM_OK;
    if (is_compared) {
        printf("%zu pixels differ from %s\n", differing, golden);
    } else {
        puts(panelsim_error(port_panel));
    }
    bool has_passed = count_complaints(port_panel) == 0 && is_compared && differing == 0;
    panelsim_destroy(port_panel);
    return has_passed ? 0 : 1;
}
