/* Keeps what was built under a digest of all that went into it, in the user's cache folder. Entries are written by
 * renaming, so runs in parallel need no lock. */
#ifndef FRONTENDS_TOOLCHAIN_BUILD_CACHE_H
#define FRONTENDS_TOOLCHAIN_BUILD_CACHE_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/support/error.h"

/* 128-bit FNV-1a. All zero at first. */
typedef struct {
    uint64_t high, low;
} Digest;

typedef struct {
    char text[33];
} DigestText;

void digest_bytes(Digest *digest, const void *bytes, size_t size);
void digest_text(Digest *digest, const char *text);
/* A file's content. */
bool digest_file(Digest *digest, const char *path, Error *error);
/* Where a program on PATH lies, its size and its date. False if there is none. */
bool digest_program(Digest *digest, const char *name);
DigestText digest_name(const Digest *digest);

/* The path of the entry `kind`/DIGEST`ending`, whose folder is made if need be. */
bool cache_path(const char *kind, const Digest *digest, const char *ending, char path[PATH_MAX], Error *error);
/* Whether the entry exists; asking counts as a use. */
bool cache_has(const char *path);
/* Atomically. */
bool copy_file(const char *from, const char *to, Error *error);
/* Removes the entries of one kind that have not been used for a month. */
void cache_prune(const char *kind);

#endif
