/* Section numbers are those of PKWARE's APPNOTE. libzip is not used: it cannot open a file that is cut short, and the
 * cryptography library that it loads slows every start of the program. */
#include "traces/readers/archive.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "traces/readers/inflater.h"
#include "traces/readers/little_endian.h"

enum { MEMBERS_MAX = 65535, MEMBER_NAME_MAX = 255, TEXT_LIMIT = 2 << 20, PACKED_BLOCK = 1 << 15 };
enum { STORED = 0, DEFLATED = 8, ENCRYPTED_FLAG = 1, FIELD_MAX = 0xFFFF };
/* The fields that a member's two headers share, from the flags on (4.3.7, 4.3.12). */
enum { FLAGS = 0, METHOD = 2, CHECKSUM = 8, PACKED_SIZE = 12, SIZE = 16, NAME_SIZE = 20, EXTRA_SIZE = 22 };
enum {
    LOCAL_FIELDS = 6,
    LOCAL_NAME = 30,
    CENTRAL_FIELDS = 8,
    COMMENT_SIZE = 32,
    CENTRAL_OFFSET = 42,
    CENTRAL_NAME = 46
};
#define EXPANSION_LIMIT (UINT64_C(64) << 30)

struct Archive {
    const char *name;
    int descriptor;
    uint64_t file_size;
    bool is_cut; /* the directory at the end of the file is lost */
    Member *members;
    size_t count;
    uint64_t total_size, total_packed_size;
    uint8_t scratch[2 * FIELD_MAX];
};

struct Unpacker {
    const Archive *archive;
    const Member *member;
    Inflater *inflater;
    uint64_t data_offset, packed_read, produced;
    uint32_t checksum;
    bool has_ended;
    ByteCursor packed;
    uint8_t block[PACKED_BLOCK];
};

static bool read_at(const Archive *archive, uint64_t offset, uint8_t *bytes, size_t size)
{
    return offset <= archive->file_size && pread(archive->descriptor, bytes, size, (off_t)offset) == (ssize_t)size;
}

/* Where the data follows the local header at `offset`; 0 if there is no such header. */
static uint64_t read_local_header(const Archive *archive, uint64_t offset, uint8_t header[LOCAL_NAME])
{
    if (!read_at(archive, offset, header, LOCAL_NAME) || memcmp(header, "PK\3\4", 4) != 0) {
        return 0;
    }
    return offset + LOCAL_NAME + load_le(header + LOCAL_FIELDS + NAME_SIZE, 2) +
           load_le(header + LOCAL_FIELDS + EXTRA_SIZE, 2);
}

/* `tail` is the name and the extra fields, one of which holds the numbers that do not fit 32 bits (4.5.3). */
static Member parse_member(const uint8_t *fields, const uint8_t *tail, uint64_t offset)
{
    Member member = {NULL,
                     load_le(fields + SIZE, 4),
                     load_le(fields + PACKED_SIZE, 4),
                     (uint32_t)load_le(fields + CHECKSUM, 4),
                     load_le(fields + METHOD, 2) == DEFLATED,
                     offset};
    const uint8_t *extra = tail + load_le(fields + NAME_SIZE, 2);
    size_t size = load_le(fields + EXTRA_SIZE, 2), at = 0;
    while (at + 4 <= size && load_le(extra + at, 2) != 1) {
        at += 4 + load_le(extra + at + 2, 2);
    }
    uint64_t *const wide[] = {&member.size, &member.packed_size, &member.offset};
    for (size_t i = 0; i < COUNT_OF(wide) && at + 12 <= size; i++) {
        if (*wide[i] == UINT32_MAX) {
            *wide[i] = load_le(extra + at + 4, 8);
            at += 8;
        }
    }
    return member;
}

static bool add_member(Archive *archive, Member member, const uint8_t *fields, const uint8_t *name, Error *error)
{
    size_t name_size = load_le(fields + NAME_SIZE, 2);
    if (fields[FLAGS] & ENCRYPTED_FLAG || (!member.is_deflated && load_le(fields + METHOD, 2) != STORED)) {
        return FAIL(error, "%s: a member is encrypted, or packed by a method other than deflate", archive->name);
    }
    if (archive->count == MEMBERS_MAX || name_size > MEMBER_NAME_MAX) {
        return FAIL(error, "%s: the archive is over the limit of %d members with names of %d bytes", archive->name,
                    MEMBERS_MAX, MEMBER_NAME_MAX);
    }
    if (member.size > EXPANSION_LIMIT - archive->total_size) {
        return FAIL(error, "%s: the archive expands to more than the limit of %d GB", archive->name,
                    (int)(EXPANSION_LIMIT >> 30));
    }
    if (member.packed_size > archive->file_size - archive->total_packed_size) {
        return FAIL(error, "%s: the archive is damaged: its members are larger than the file", archive->name);
    }
    archive->total_size += member.size;
    archive->total_packed_size += member.packed_size;
    member.name = strndup((const char *)name, name_size);
    archive->members[archive->count] = member;
    archive->count += member.name != NULL;
    return member.name || FAIL(error, "%s: out of memory", archive->name);
}

/* The record that ends the file says where the directory is (4.3.16), or leads to one that does (4.3.14). */
static bool find_directory(Archive *archive, uint64_t *offset, uint64_t *count)
{
    enum { END_SIZE = 22, END_COUNT = 10, END_OFFSET = 16, LOCATOR_SIZE = 20, LOCATOR_OFFSET = 8 };
    enum { WIDE_END_SIZE = 56, WIDE_COUNT = 32, WIDE_OFFSET = 48 };
    size_t size = (size_t)MIN(archive->file_size, LOCATOR_SIZE + END_SIZE + FIELD_MAX);
    uint8_t *bytes = archive->scratch, wide[WIDE_END_SIZE];
    if (size < LOCATOR_SIZE + END_SIZE || !read_at(archive, archive->file_size - size, bytes, size)) {
        return false;
    }
    for (const uint8_t *end = bytes + size - END_SIZE; end >= bytes + LOCATOR_SIZE; end--) {
        if (memcmp(end, "PK\5\6", 4) == 0) {
            const uint8_t *locator = end - LOCATOR_SIZE;
            bool is_wide = memcmp(locator, "PK\6\7", 4) == 0 &&
                           read_at(archive, load_le(locator + LOCATOR_OFFSET, 8), wide, sizeof wide);
            *count = is_wide ? load_le(wide + WIDE_COUNT, 8) : load_le(end + END_COUNT, 2);
            *offset = is_wide ? load_le(wide + WIDE_OFFSET, 8) : load_le(end + END_OFFSET, 4);
            return true;
        }
    }
    return false;
}

static bool list_directory(Archive *archive, uint64_t offset, uint64_t count, Error *error)
{
    for (uint64_t i = 0; i < count; i++) {
        uint8_t header[CENTRAL_NAME] = {0}, *fields = header + CENTRAL_FIELDS;
        bool is_sound = read_at(archive, offset, header, sizeof header) && memcmp(header, "PK\1\2", 4) == 0;
        size_t tail_size = load_le(fields + NAME_SIZE, 2) + load_le(fields + EXTRA_SIZE, 2);
        if (!is_sound || !read_at(archive, offset + CENTRAL_NAME, archive->scratch, tail_size)) {
            return FAIL(error, "%s: the archive's directory is damaged", archive->name);
        }
        Member member = parse_member(fields, archive->scratch, load_le(header + CENTRAL_OFFSET, 4));
        if (!add_member(archive, member, fields, archive->scratch, error)) {
            return false;
        }
        offset += CENTRAL_NAME + tail_size + load_le(header + COMMENT_SIZE, 2);
    }
    return true;
}

/* Without the directory, the header ahead of each member tells the same. */
static bool list_local_headers(Archive *archive, Error *error)
{
    uint8_t header[LOCAL_NAME], *fields = header + LOCAL_FIELDS;
    for (uint64_t offset = 0, data = 0;
         (data = read_local_header(archive, offset, header)) > 0 &&
         read_at(archive, offset + LOCAL_NAME, archive->scratch, data - offset - LOCAL_NAME);) {
        Member member = parse_member(fields, archive->scratch, offset);
        member.packed_size = MIN(member.packed_size, archive->file_size - data);
        if (!add_member(archive, member, fields, archive->scratch, error)) {
            return false;
        }
        offset = data + member.packed_size;
    }
    return true;
}

static int compare_members(const void *a, const void *b)
{
    return strcmp(((const Member *)a)->name, ((const Member *)b)->name);
}

Archive *archive_open(int descriptor, const char *name, Error *error)
{
    Archive *archive = calloc(1, sizeof *archive);
    Member *members = calloc(MEMBERS_MAX, sizeof *members);
    struct stat status;
    if (!archive || !members || fstat(descriptor, &status) != 0) {
        free(archive);
        free(members);
        error_set(error, "%s: out of memory", name);
        return NULL;
    }
    archive->name = name;
    archive->descriptor = descriptor;
    archive->file_size = (uint64_t)status.st_size;
    archive->members = members;
    uint64_t offset = 0, count = 0;
    archive->is_cut = !find_directory(archive, &offset, &count);
    if (!(archive->is_cut ? list_local_headers(archive, error) : list_directory(archive, offset, count, error))) {
        archive_close(archive);
        return NULL;
    }
    qsort(members, archive->count, sizeof *members, compare_members);
    return archive;
}

void archive_close(Archive *archive)
{
    if (!archive) {
        return;
    }
    for (size_t i = 0; i < archive->count; i++) {
        free(archive->members[i].name);
    }
    free(archive->members);
    free(archive);
}

bool archive_is_cut(const Archive *archive)
{
    return archive->is_cut;
}

const Member *archive_find(const Archive *archive, const char *format, ...)
{
    char name[MEMBER_NAME_MAX + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    const Member key = {.name = name};
    return bsearch(&key, archive->members, archive->count, sizeof(Member), compare_members);
}

const Member *archive_find_ending(const Archive *archive, const char *endings)
{
    for (size_t length = 0; (length = strcspn(endings, " ")) > 0; endings += length + (endings[length] == ' ')) {
        for (size_t i = 0; i < archive->count; i++) {
            const char *name = archive->members[i].name;
            const char *part = *endings == '.' ? name + strlen(name) - MIN(length, strlen(name)) : name;
            /* macOS adds a "._" twin of each file. */
            if (strlen(part) == length && strncasecmp(part, endings, length) == 0 && !strstr(name, "/._")) {
                return &archive->members[i];
            }
        }
    }
    return NULL;
}

size_t archive_count(const Archive *archive, const char *prefix)
{
    size_t count = 0;
    for (size_t i = 0; i < archive->count; i++) {
        count += strncmp(archive->members[i].name, prefix, strlen(prefix)) == 0;
    }
    return count;
}

char *archive_text(Archive *archive, const char *name, Error *error)
{
    const Member *member = archive_find_ending(archive, name);
    if (!member || member->size > TEXT_LIMIT) {
        error_set(error, "%s: '%s' is missing, or larger than the limit of %d MB", archive->name, name,
                  TEXT_LIMIT >> 20);
        return NULL;
    }
    char *text = calloc(member->size + 2, 1);
    Unpacker *unpacker = text ? unpacker_open(archive, member, error) : NULL;
    if (!text) {
        error_set(error, "%s: out of memory", archive->name);
    } else if (!unpacker || unpacker_read(unpacker, (uint8_t *)text, member->size + 1, error) < 0) {
        free(text);
        text = NULL;
    }
    unpacker_close(unpacker);
    return text;
}

Unpacker *unpacker_open(Archive *archive, const Member *member, Error *error)
{
    Unpacker *unpacker = calloc(1, sizeof *unpacker);
    if (unpacker) {
        unpacker->archive = archive;
        unpacker->member = member;
        unpacker->inflater = member->is_deflated ? inflater_create() : NULL;
        uint8_t header[LOCAL_NAME];
        unpacker->data_offset = read_local_header(archive, member->offset, header);
    }
    if (!unpacker || (member->is_deflated && !unpacker->inflater) || unpacker->data_offset == 0) {
        error_set(error, "%s: cannot read '%s' in the archive", archive->name, member->name);
        unpacker_close(unpacker);
        return NULL;
    }
    return unpacker;
}

static size_t read_packed(Unpacker *unpacker, uint8_t *bytes, size_t size)
{
    const Member *member = unpacker->member;
    size = (size_t)MIN(size, member->packed_size - unpacker->packed_read);
    ssize_t count =
        pread(unpacker->archive->descriptor, bytes, size, (off_t)(unpacker->data_offset + unpacker->packed_read));
    count = MAX(count, 0);
    unpacker->packed_read += (uint64_t)count;
    return (size_t)count;
}

static bool inflate_into(Unpacker *unpacker, ByteCursor *out)
{
    while (out->left > 0 && !unpacker->has_ended) {
        if (unpacker->packed.left == 0) {
            unpacker->packed = (ByteCursor){unpacker->block, read_packed(unpacker, unpacker->block, PACKED_BLOCK)};
        }
        size_t work_left = unpacker->packed.left + out->left;
        if (!inflater_run(unpacker->inflater, &unpacker->packed, out, &unpacker->has_ended)) {
            return false;
        }
        unpacker->has_ended |= unpacker->packed.left + out->left == work_left;
    }
    return true;
}

ptrdiff_t unpacker_read(void *context, uint8_t *bytes, size_t size, Error *error)
{
    Unpacker *unpacker = context;
    const Member *member = unpacker->member;
    ByteCursor out = {bytes, size};
    bool is_sound = !unpacker->inflater || inflate_into(unpacker, &out);
    size_t count = unpacker->inflater ? size - out.left : read_packed(unpacker, bytes, size);
    unpacker->produced += count;
    unpacker->checksum = checksum_add(unpacker->checksum, bytes, count);
    bool is_whole = unpacker->produced == member->size;
    bool ends_early = count < size && !is_whole && !archive_is_cut(unpacker->archive);
    if (!is_sound || ends_early || unpacker->produced > member->size ||
        (is_whole && unpacker->checksum != member->checksum)) {
        error_set(error, "%s: the archive is damaged in '%s'", unpacker->archive->name, member->name);
        return -1;
    }
    return (ptrdiff_t)count;
}

void unpacker_close(Unpacker *unpacker)
{
    if (unpacker) {
        inflater_destroy(unpacker->inflater);
    }
    free(unpacker);
}
