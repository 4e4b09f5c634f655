/* A chip is a table and a few handlers. One row describes a command or a register; decoding, read-back, reset, the
 * log, the debugger's register list and the reference page all come from it. */
#ifndef SIM_REGISTERS_H
#define SIM_REGISTERS_H

#include "sim/support/macros.h"
#include "sim/timebase.h"

enum { REGISTER_MAX_BYTES = 64, REGISTER_LOGGED_BYTES = 32 };

enum {
    REGISTER_READ_ONLY = 1 << 0, /* written bytes are dropped */
    REGISTER_STREAM = 1 << 1, /* any number of bytes follow, which the chip takes itself; `apply` runs at the start */
    REGISTER_EACH_BYTE = 1 << 2, /* bytes take effect one by one, with `apply` after each, not together at the last */
    REGISTER_CHIP_FLAG = 1 << 8  /* this bit and those above it are the chip's own */
};

typedef struct {
    uint8_t code;
    const char *name;    /* "MADCTL" */
    const char *title;   /* "Memory access order" */
    const char *section; /* of the datasheet */
    uint8_t length;      /* of the parameters or the reply, in bytes */
    unsigned flags;
    /* The bits from the top of the first byte on, as NAME:WIDTH, where a width of 1 may be left out: "MY MX MV ML
     * RGB MH -:2". Bits named "-" do not exist and stay as reset left them. A name that recurs is one field, most
     * significant part first; end the first part's name with "<" if it is the least significant: "Y<:8 -:7 Y:1". */
    const char *fields;
    const uint8_t *reset; /* `length` bytes: BYTES(0x0C, 0x0C); NULL for zeros */
    /* Optional. Runs once the last parameter is stored, or at once if there are none. */
    void (*apply)(void *chip, Time now);
    /* For the reference page: NULL if it has effect; otherwise why it is only stored. */
    const char *only_stored;
} Register;

#define BYTES(...) ((const uint8_t[]){__VA_ARGS__})

typedef struct {
    const char *name; /* "ST7789V2" */
    const Register *rows;
    size_t count;
} RegisterTable;

/* The values of one table's rows, and the command in progress. */
typedef struct {
    const RegisterTable *table;
    panelsim *panel;
    void *chip;
    const Register *row_of[256];
    uint8_t values[256][REGISTER_MAX_BYTES];
    uint8_t masks[256][REGISTER_MAX_BYTES];
    struct {
        bool is_open, is_logged;
        uint8_t code;
        const Register *row; /* NULL if the code is unknown or the command is being ignored */
        const char *ignored_because;
        Time began;
        uint64_t count; /* of bytes so far */
        bool is_read;
        uint8_t bytes[REGISTER_MAX_BYTES];
    } current;
} RegisterFile;

/* Call from the chip's create(). Loads the reset values and makes the file known to the debugger and the log. */
void registers_init(RegisterFile *file, panelsim *panel, void *chip, const RegisterTable *table);
/* Loads the reset values, except in rows that have any of the `kept` flags, and ends the current command. */
void registers_reset(RegisterFile *file, unsigned kept);

/* ---- A command, then its parameters ---- */

/* Ends the command before, and begins this one. Returns its row, or NULL if the table has none. */
const Register *registers_begin(RegisterFile *file, Time now, uint8_t code);
/* The same for a command that has no effect; the log gives the reason. Its parameters are dropped. */
void registers_ignore(RegisterFile *file, Time now, uint8_t code, const char *reason);
/* Bytes beyond the row's length are dropped. */
void registers_parameter(RegisterFile *file, Time now, uint8_t byte);
/* Tells the log of bytes that the chip took (REGISTER_STREAM) or gave as a reply. */
void registers_count_stream(RegisterFile *file, const uint8_t *bytes, size_t count);
void registers_count_reply(RegisterFile *file, uint8_t byte);
/* Whether the current command is still short of parameters. */
bool registers_expect_more(const RegisterFile *file);
/* Writes the current command's line of the log. */
void registers_end(RegisterFile *file);
/* Write that line ahead of the end: at once, or only if nothing more is expected. */
void registers_log_current(RegisterFile *file);
void registers_log_if_complete(RegisterFile *file);

/* ---- Addressed registers of one byte ---- */

/* Both log the access. An unknown address is left alone and reads as 0; the row is NULL then. */
const Register *registers_write(RegisterFile *file, Time now, uint8_t address, uint8_t value);
uint8_t registers_read(RegisterFile *file, Time now, uint8_t address);

/* ---- Fields ---- */

enum { REGISTER_MAX_FIELDS = 64 };

typedef struct {
    char name[24];
    uint32_t value;
    unsigned width;
} Field;

/* Splits `bytes` (the row's length of them) into the row's fields. Returns their count. */
size_t register_fields(const Register *row, const uint8_t *bytes, Field fields[REGISTER_MAX_FIELDS]);
/* The same as text: "XS=0 XE=239". */
void register_describe(const Register *row, const uint8_t *bytes, char *text, size_t size);
/* Sets the bits that exist in `mask`, and returns how many bits the row's fields cover in all. */
unsigned register_mask(const Register *row, uint8_t mask[REGISTER_MAX_BYTES]);

#endif
