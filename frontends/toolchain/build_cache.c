#include "frontends/toolchain/build_cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "frontends/output/atomic_file.h"
#include "frontends/toolchain/command_line.h"

enum { KEPT_SECONDS = 30 * 24 * 3600, CHUNK = 1 << 16 };

void digest_bytes(Digest *digest, const void *bytes, size_t size)
{
    /* The prime is 2^88 + 0x13B. The stored value is relative to the offset basis, so that zero is the start. */
    const Digest basis = {UINT64_C(0x6C62272E07BB0142), UINT64_C(0x62B821756295C58D)};
    uint64_t high = digest->high ^ basis.high;
    uint64_t low = digest->low ^ basis.low;
    for (size_t i = 0; i < size; i++) {
        low ^= ((const uint8_t *)bytes)[i];
        uint64_t carry = ((low >> 32) * 0x13B + ((low & UINT32_MAX) * 0x13B >> 32)) >> 32;
        high = high * 0x13B + carry + (low << 24);
        low *= 0x13B;
    }
    *digest = (Digest){high ^ basis.high, low ^ basis.low};
}

void digest_text(Digest *digest, const char *text)
{
    digest_bytes(digest, text, strlen(text) + 1);
}

/* Hands a file's bytes to the digest, the stream or both. */
static bool pour_file(const char *path, Digest *digest, FILE *out, Error *error)
{
    FILE *file = fopen(path, "rbe");
    uint8_t chunk[CHUNK];
    for (size_t size = CHUNK; file && size == CHUNK;) {
        size = fread(chunk, 1, CHUNK, file);
        if (digest) {
            digest_bytes(digest, chunk, size);
        }
        if (out) {
            fwrite(chunk, 1, size, out);
        }
    }
    bool is_read = (file && !ferror(file)) || FAIL(error, "cannot read %s: %s", path, strerror(errno));
    if (file) {
        fclose(file);
    }
    return is_read;
}

bool digest_file(Digest *digest, const char *path, Error *error)
{
    Digest content = {0};
    bool is_read = pour_file(path, &content, NULL, error);
    digest_bytes(digest, &content, sizeof content);
    return is_read;
}

bool digest_program(Digest *digest, const char *name)
{
    char path[PATH_MAX];
    struct stat status;
    if (!find_program(name, path) || stat(path, &status) != 0) {
        return false;
    }
    digest_text(digest, path);
    digest_bytes(digest, &status.st_size, sizeof status.st_size);
    digest_bytes(digest, &status.st_mtime, sizeof status.st_mtime);
    return true;
}

DigestText digest_name(const Digest *digest)
{
    DigestText name;
    snprintf(name.text, sizeof name.text, "%016" PRIx64 "%016" PRIx64, digest->high, digest->low);
    return name;
}

static bool cache_folder(const char *kind, char path[PATH_MAX], Error *error)
{
    const char *cache = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    bool has_cache = cache && *cache;
    if (!has_cache && !(home && *home)) {
        return FAIL(error, "there is no folder to keep builds in; set XDG_CACHE_HOME or HOME");
    }
    int length =
        snprintf(path, PATH_MAX, "%s%s/panelsim/%s/", has_cache ? cache : home, has_cache ? "" : "/.cache", kind);
    if (length >= PATH_MAX - 256) {
        return FAIL(error, "the cache folder's name is too long; set XDG_CACHE_HOME to a shorter one");
    }
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (access(path, F_OK) != 0 && mkdir(path, 0700) != 0 && errno != EEXIST) {
            return FAIL(error, "cannot make %s: %s; XDG_CACHE_HOME names another place for builds", path,
                        strerror(errno));
        }
        *slash = '/';
    }
    return true;
}

bool cache_path(const char *kind, const Digest *digest, const char *ending, char path[PATH_MAX], Error *error)
{
    if (!cache_folder(kind, path, error)) {
        return false;
    }
    size_t length = strlen(path);
    snprintf(path + length, PATH_MAX - length, "%s%s", digest_name(digest).text, ending);
    return true;
}

bool cache_has(const char *path)
{
    return utimensat(AT_FDCWD, path, NULL, 0) == 0 || access(path, R_OK) == 0;
}

bool copy_file(const char *from, const char *to, Error *error)
{
    AtomicFile copy;
    bool is_copied = atomic_file_open(&copy, to, error) && pour_file(from, NULL, copy.stream, error) &&
                     atomic_file_commit(&copy, error);
    atomic_file_discard(&copy);
    return is_copied;
}

void cache_prune(const char *kind)
{
    char path[PATH_MAX];
    Error ignored;
    DIR *folder = cache_folder(kind, path, &ignored) ? opendir(path) : NULL;
    if (!folder) {
        return;
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        struct stat status;
        if (fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 && S_ISREG(status.st_mode) &&
            time(NULL) - status.st_mtime > KEPT_SECONDS) {
            unlinkat(dirfd(folder), entry->d_name, 0);
        }
    }
    closedir(folder);
}
