/* Reads a row's list of fields, for masks and for the log. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/registers.h"

/* One NAME:WIDTH of the list. */
typedef struct {
    const char *name;
    size_t name_length;
    unsigned first_bit, width;
    bool exists, is_low_part;
} Part;

static bool next_part(const char **cursor, Part *part)
{
    const char *text = *cursor ? *cursor + strspn(*cursor, " ") : "";
    if (!*text) {
        return false;
    }
    size_t length = strcspn(text, " :");
    part->first_bit += part->width;
    part->name = text;
    part->is_low_part = length > 1 && text[length - 1] == '<';
    part->name_length = length - part->is_low_part;
    part->exists = !(length == 1 && text[0] == '-');
    part->width = text[length] == ':' ? (unsigned)strtoul(text + length + 1, NULL, 10) : 1;
    *cursor = text + strcspn(text, " ");
    return true;
}

unsigned register_mask(const Register *row, uint8_t mask[REGISTER_MAX_BYTES])
{
    memset(mask, 0xFF, REGISTER_MAX_BYTES);
    Part part = {0};
    for (const char *cursor = row->fields; next_part(&cursor, &part);) {
        unsigned end = MIN(part.first_bit + part.width, REGISTER_MAX_BYTES * 8U);
        for (unsigned bit = part.first_bit; !part.exists && bit < end; bit++) {
            mask[bit / 8] &= (uint8_t) ~(0x80U >> bit % 8);
        }
    }
    return part.first_bit + part.width;
}

static uint64_t part_value(const Part *part, const uint8_t *bytes, size_t length)
{
    uint64_t value = 0;
    for (unsigned bit = part->first_bit; bit < part->first_bit + part->width && bit / 8 < length; bit++) {
        value = value << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
    }
    return value;
}

size_t register_fields(const Register *row, const uint8_t *bytes, Field fields[REGISTER_MAX_FIELDS])
{
    bool low_part_first[REGISTER_MAX_FIELDS];
    size_t count = 0;
    Part part = {0};
    for (const char *cursor = row->fields; next_part(&cursor, &part);) {
        if (!part.exists) {
            continue;
        }
        Field fresh = {0};
        memcpy(fresh.name, part.name, MIN(part.name_length, sizeof fresh.name - 1));
        size_t index = 0;
        while (index < count && strcmp(fields[index].name, fresh.name) != 0) {
            index++;
        }
        if (index == REGISTER_MAX_FIELDS) {
            continue;
        }
        if (index == count) {
            low_part_first[count] = part.is_low_part;
            fields[count++] = fresh;
        }
        Field *field = &fields[index];
        uint64_t value = part_value(&part, bytes, row->length);
        field->value = (uint32_t)(low_part_first[index] ? value << MIN(field->width, 32) | field->value
                                                        : (uint64_t)field->value << MIN(part.width, 32) | value);
        field->width += part.width;
    }
    return count;
}

void register_describe(const Register *row, const uint8_t *bytes, char *text, size_t size)
{
    Field fields[REGISTER_MAX_FIELDS];
    size_t count = register_fields(row, bytes, fields);
    size_t length = 0;
    text[0] = '\0';
    for (size_t i = 0; i < count && length < size; i++) {
        /* A wider one is a table, which the bytes show better. */
        if (fields[i].width <= 32) {
            length += (size_t)snprintf(text + length, size - length, "%s%s=%u", length ? " " : "", fields[i].name,
                                       fields[i].value);
        }
    }
}
