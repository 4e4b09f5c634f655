#include "traces/readers/archive.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#include "traces/readers/inflater.h"
#include "traces/readers/little_endian.h"

enum { MEMBERS_MAX = 65535, MEMBER_NAME_MAX = 255, TEXT_LIMIT = 2 << 20, PACKED_BLOCK = 1 << 15 };
#define EXPANSION_LIMIT (UINT64_C(64) << 30)

struct Archive {
    const char *name;
    int descriptor;
    uint64_t file_size;
    zip_t *zip; /* NULL if the directory at the end of the file is lost */
    Member *members;
    size_t count;
    uint64_t total_size, total_packed_size;
};

struct Unpacker {
    const Archive *archive;
    const Member *member;
    zip_file_t *file;
    Inflater *inflater;
    uint64_t packed_read, produced;
    uint32_t checksum;
    bool has_ended;
    ByteCursor packed;
    uint8_t block[PACKED_BLOCK];
};

static bool add_member(Archive *archive, Member member, const char *name, unsigned method, Error *error)
{
    if (method != ZIP_CM_STORE && method != ZIP_CM_DEFLATE) {
        return FAIL(error, "%s: a member is packed by a method other than deflate", archive->name);
    }
    if (archive->count == MEMBERS_MAX || strlen(name) > MEMBER_NAME_MAX) {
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
    member.is_deflated = method == ZIP_CM_DEFLATE;
    member.name = strdup(name);
    archive->members[archive->count] = member;
    archive->count += member.name != NULL;
    return member.name || FAIL(error, "%s: out of memory", archive->name);
}

static bool list_directory(Archive *archive, Error *error)
{
    zip_stat_t entry;
    for (zip_uint64_t i = 0; zip_stat_index(archive->zip, i, 0, &entry) == 0; i++) {
        if (entry.encryption_method != ZIP_EM_NONE) {
            return FAIL(error, "%s: the archive is encrypted", archive->name);
        }
        Member member = {.size = entry.size, .packed_size = entry.comp_size, .checksum = entry.crc, .place = i};
        if (!add_member(archive, member, entry.name, entry.comp_method, error)) {
            return false;
        }
    }
    return true;
}

/* libzip needs the directory. Without it, the header ahead of each member tells the same (APPNOTE 4.3.7). */
static bool list_local_headers(Archive *archive, Error *error)
{
    enum { METHOD = 8, CHECKSUM = 14, PACKED_SIZE = 18, SIZE = 22, NAME_SIZE = 26, EXTRA_SIZE = 28, NAME = 30 };
    uint8_t header[NAME + MEMBER_NAME_MAX + 1];
    for (uint64_t offset = 0;;) {
        ssize_t count = pread(archive->descriptor, header, sizeof header, (off_t)offset);
        if (count < NAME || memcmp(header, "PK\3\4", 4) != 0) {
            return true;
        }
        uint64_t name_size = load_le(header + NAME_SIZE, 2);
        Member member = {.size = load_le(header + SIZE, 4),
                         .checksum = (uint32_t)load_le(header + CHECKSUM, 4),
                         .place = offset + NAME + name_size + load_le(header + EXTRA_SIZE, 2)};
        if (name_size > MEMBER_NAME_MAX || member.place > archive->file_size) {
            return true;
        }
        member.packed_size = MIN(load_le(header + PACKED_SIZE, 4), archive->file_size - member.place);
        header[NAME + name_size] = 0;
        if (!add_member(archive, member, (const char *)header + NAME, (unsigned)load_le(header + METHOD, 2), error)) {
            return false;
        }
        offset = member.place + member.packed_size;
    }
}

static int compare_members(const void *a, const void *b)
{
    return strcmp(((const Member *)a)->name, ((const Member *)b)->name);
}

Archive *archive_open(int descriptor, const char *name, Error *error)
{
    Archive *archive = malloc(sizeof *archive);
    Member *members = calloc(MEMBERS_MAX, sizeof *members);
    struct stat status;
    if (!archive || !members || fstat(descriptor, &status) != 0) {
        free(archive);
        free(members);
        error_set(error, "%s: out of memory", name);
        return NULL;
    }
    *archive = (Archive){name, descriptor, (uint64_t)status.st_size, .members = members};
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    archive->zip = zip_fdopen(copy, 0, NULL);
    if (!archive->zip) {
        close(copy);
    }
    if (!(archive->zip ? list_directory(archive, error) : list_local_headers(archive, error))) {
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
    if (archive->zip) {
        zip_discard(archive->zip);
    }
    free(archive->members);
    free(archive);
}

bool archive_is_cut(const Archive *archive)
{
    return !archive->zip;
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
        unpacker->file = archive->zip ? zip_fopen_index(archive->zip, member->place, ZIP_FL_COMPRESSED) : NULL;
    }
    if (!unpacker || (member->is_deflated && !unpacker->inflater) || (archive->zip && !unpacker->file)) {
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
    int64_t count = unpacker->file ? zip_fread(unpacker->file, bytes, size)
                                   : pread(unpacker->archive->descriptor, bytes, size,
                                           (off_t)(member->place + unpacker->packed_read));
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
        if (unpacker->file) {
            zip_fclose(unpacker->file);
        }
        inflater_destroy(unpacker->inflater);
    }
    free(unpacker);
}
