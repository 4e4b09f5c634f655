// The C side of the panel modules. Compile it with the testbench, and link with libpanelsim.
#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "panelsim.h"
#include "svdpi.h"

namespace
{

struct Panel {
    std::vector<std::string> words; // the options, which must outlast the panel
    panelsim *panel = nullptr;
    std::vector<uint64_t> masks; // the panel's bit for each of the module's, from its bit 0 up
    uint64_t module_levels = 0, levels = 0;
    bool has_levels = false;
};

// Words are separated by spaces, and double quotes keep one together.
std::vector<std::string> split(const std::string &text)
{
    std::vector<std::string> words(1);
    bool is_quoted = false;
    for (char character : text) {
        if (character == '"') {
            is_quoted = !is_quoted;
        } else if (character != ' ' || is_quoted) {
            words.back() += character;
        } else if (!words.back().empty()) {
            words.emplace_back();
        }
    }
    if (words.back().empty()) {
        words.pop_back();
    }
    return words;
}

// `pins` names the module's bits from the top down, a bus as NAME:WIDTH. The chosen interface may lack some.
void find_pins(Panel &self, const char *pins)
{
    for (const std::string &pin : split(pins)) {
        size_t colon = pin.find(':');
        int width = colon == std::string::npos ? 0 : std::stoi(pin.substr(colon + 1));
        for (int line = width - 1; line >= 0; line--) {
            self.masks.push_back(panelsim_pin_mask(self.panel, (pin.substr(0, colon) + std::to_string(line)).c_str()));
        }
        if (!width) {
            self.masks.push_back(panelsim_pin_mask(self.panel, pin.c_str()));
        }
    }
    std::reverse(self.masks.begin(), self.masks.end());
    self.levels = panelsim_inputs(self.panel);
}

Panel &panel_of(void *handle)
{
    return *static_cast<Panel *>(handle);
}

int report(const Panel &self, panelsim_status status)
{
    if (status == PANELSIM_ERROR) {
        std::fprintf(stderr, "%s: %s\n", self.words[0].c_str(), panelsim_error(self.panel));
    }
    return status;
}

panelsim *at_time(void *handle, long long time)
{
    panelsim *panel = panel_of(handle).panel;
    panelsim_delay(panel, std::max<panelsim_time>(time - panelsim_now(panel), 0));
    return panel;
}

} // namespace

extern "C" {

void *panelsim_dpi_open(const char *instance, const char *options, const char *pins)
{
    auto *self = new Panel;
    self->words = split(options);
    self->words.insert(self->words.begin(), instance);
    std::vector<char *> argv;
    argv.reserve(self->words.size());
    for (std::string &word : self->words) {
        argv.push_back(&word[0]);
    }
    self->panel = panelsim_open(nullptr, static_cast<int>(argv.size()), argv.data());
    if (!self->panel) {
        delete self;
        return nullptr;
    }
    panelsim_set_resolution(self->panel, 1, false);
    find_pins(*self, pins);
    return self;
}

int panelsim_dpi_close(void *handle, long long time)
{
    int status = panelsim_close(at_time(handle, time));
    delete &panel_of(handle);
    return status;
}

// `next` is when the module must call again even if no pin changes, or -1.
int panelsim_dpi_step(void *handle, long long time, unsigned long long inputs, unsigned long long *outputs,
                      unsigned long long *driven, long long *next)
{
    Panel &self = panel_of(handle);
    uint64_t changed = self.has_levels ? inputs ^ self.module_levels : ~uint64_t{0} >> (64 - self.masks.size());
    for (; changed; changed &= changed - 1) {
        int bit = __builtin_ctzll(changed);
        self.levels = inputs >> bit & 1 ? self.levels | self.masks[bit] : self.levels & ~self.masks[bit];
    }
    self.module_levels = inputs;
    self.has_levels = true;
    const panelsim_sample sample = {std::max<panelsim_time>(time, panelsim_now(self.panel)), self.levels};
    panelsim_status status = panelsim_feed_pins(self.panel, &sample, 1);
    *outputs = *driven = 0;
    // Asking for outputs would power the panel up while the testbench's first levels are still settling.
    *next = 1;
    if (time > 0) {
        uint64_t panel_driven = 0;
        uint64_t panel_levels = panelsim_outputs(self.panel, &panel_driven);
        for (size_t bit = 0; bit < self.masks.size(); bit++) {
            *outputs |= static_cast<uint64_t>((panel_levels & self.masks[bit]) != 0) << bit;
            *driven |= static_cast<uint64_t>((panel_driven & self.masks[bit]) != 0) << bit;
        }
        panelsim_time change = panelsim_next_output_change(self.panel);
        *next = change == PANELSIM_NEVER ? -1 : change;
    }
    return report(self, status);
}

long long panelsim_dpi_now(void *handle)
{
    return panelsim_now(panel_of(handle).panel);
}

int panelsim_dpi_save(void *handle, long long time, int view, const char *path)
{
    return report(panel_of(handle), panelsim_save_png(at_time(handle, time), static_cast<panelsim_view>(view), path));
}

int panelsim_dpi_compare(void *handle, long long time, int view, const char *path)
{
    size_t differing = 0;
    panelsim_status status =
        panelsim_compare_png(at_time(handle, time), static_cast<panelsim_view>(view), path, &differing);
    return report(panel_of(handle), status) == PANELSIM_OK ? static_cast<int>(differing) : -1;
}

long long panelsim_dpi_count(void *handle, long long time, const char *id)
{
    panelsim *panel = at_time(handle, time);
    uint64_t count = 0;
    for (size_t i = 0, total = panelsim_review(panel); i < total; i++) {
        const panelsim_finding *finding = panelsim_finding_at(panel, i);
        bool counts =
            *id ? std::string(id) == panelsim_finding_id(finding) : panelsim_finding_severity(finding) != PANELSIM_NOTE;
        count += counts ? panelsim_finding_count(finding) : 0;
    }
    return static_cast<long long>(count);
}

int panelsim_dpi_touch(void *handle, long long time, int count, int x1, int y1, int x2, int y2)
{
    const int points[] = {x1, y1, x2, y2};
    return report(panel_of(handle), panelsim_touch(at_time(handle, time), points, static_cast<size_t>(count)));
}

int panelsim_dpi_command(void *handle, long long time, unsigned char code)
{
    return report(panel_of(handle), panelsim_command(at_time(handle, time), code, nullptr, 0));
}

int panelsim_dpi_data(void *handle, long long time, svOpenArrayHandle bytes, int count)
{
    auto size = static_cast<size_t>(std::max(0, std::min(count, svSize(bytes, 1))));
    return report(panel_of(handle), panelsim_data(at_time(handle, time), svGetArrayPtr(bytes), size));
}

// A negative row stands for the whole frame.
int panelsim_dpi_video(void *handle, long long time, int row, svOpenArrayHandle pixels)
{
    panelsim *panel = at_time(handle, time);
    const auto *first = static_cast<const uint32_t *>(svGetArrayPtr(pixels));
    return report(panel_of(handle), row < 0 ? panelsim_video_frame(panel, nullptr, first)
                                            : panelsim_video_line(panel, nullptr, row, first));
}
}
