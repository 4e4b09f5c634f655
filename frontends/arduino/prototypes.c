#include "frontends/arduino/prototypes.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length;
    long line;
    long item_line;   /* where the top-level declaration around it begins */
    bool is_declared; /* it is the name in a function's declaration */
} Token;

/* ---- Tokens ---- */

static bool is_word_letter(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_' || letter == '$' || (unsigned char)letter >= 0x80;
}

static const char *skip_raw_string(const char *quote)
{
    char closing[24];
    snprintf(closing, sizeof closing, ")%.*s\"", (int)strcspn(quote + 1, "("), quote + 1);
    const char *end = strstr(quote, closing);
    return end ? end + strlen(closing) : quote + 1;
}

static const char *token_end(const char *start)
{
    const char *end = start + 1;
    if (*start == '"' || *start == '\'') {
        while (*end && *end != *start && *end != '\n') {
            end += *end == '\\' && end[1] ? 2 : 1;
        }
        return end + (*end == *start);
    }
    if (is_word_letter(*start)) {
        while (is_word_letter(*end) || (*end == '\'' && isdigit((unsigned char)*start))) {
            end++;
        }
        return *end == '"' && end[-1] == 'R' ? skip_raw_string(end) : end;
    }
    return end + (strncmp(start, "::", 2) == 0 || strncmp(start, "->", 2) == 0);
}

/* Those of `file` alone. With no room for them, it only counts. */
static size_t split(const char *text, const char *file, Token *tokens)
{
    size_t count = 0;
    long line = 1;
    bool is_own = false;
    for (const char *at = text, *end = NULL; *at; at = end) {
        if (*at == '#' && (at == text || at[-1] == '\n')) {
            char *name = NULL;
            long number = strtol(at + 1, &name, 10);
            if (strncmp(name, " \"", 2) == 0) {
                is_own = strncmp(name + 2, file, strlen(file)) == 0;
                line = number - 1;
            }
            end = strchrnul(at, '\n');
            continue;
        }
        end = token_end(at);
        if (is_own && !isspace((unsigned char)*at)) {
            if (tokens) {
                tokens[count] = (Token){at, (size_t)(end - at), line};
            }
            count++;
        }
        for (; at < end; at++) {
            line += *at == '\n';
        }
    }
    return count;
}

static bool is(const Token *token, const char *text)
{
    return token->text && token->length == strlen(text) && memcmp(token->text, text, token->length) == 0;
}

/* The token after the bracket that closes the one at `token`. */
static Token *skip_brackets(Token *token)
{
    int depth = 0;
    do {
        depth += (strchr("({[", *token->text) != NULL) - (strchr(")}]", *token->text) != NULL);
        token++;
    } while (depth > 0 && token->length);
    return token;
}

/* ---- Declarations ---- */

/* One top-level declaration or definition. */
typedef struct {
    Token *first, *end;
    Token *name; /* before its parameters, if it has any */
    Token *body; /* of a function */
    bool has_value, is_operator;
} Item;

static void read_head_token(Item *item, Token *token)
{
    item->is_operator |= is(token, "operator");
    item->has_value |= is(token, "=") && !item->is_operator && !is(item->first, "template");
    if (is(token, "(") && token > item->first && !item->name && !item->has_value && !is(token - 1, "__attribute__") &&
        !is(token - 1, "alignas") && !is(token - 1, "decltype")) {
        item->name = token - 1;
    }
}

static Item read_item(Token *first)
{
    Item item = {.first = first, .end = first};
    while (item.end->length) {
        Token *token = item.end;
        read_head_token(&item, token);
        item.end = skip_brackets(token);
        if (is(token, "{") && item.name && !item.has_value) {
            item.body = token;
        }
        bool is_scope = is(token, "{") && (is(first, "namespace") || (token == first + 2 && is(first, "extern")));
        if (item.body || is_scope || is(token, ";")) {
            break;
        }
    }
    return item;
}

/* Default arguments may be given only once, so a function that has them cannot be declared again as it is written. */
static bool can_be_declared(const Item *item)
{
    if (!item->body || item->is_operator || item->name == item->first || !is_word_letter(*item->name->text) ||
        is(item->name - 1, "::") || is(item->name - 1, "~")) {
        return false;
    }
    for (const Token *token = item->first; token < item->body; token++) {
        if (is(token, "=")) {
            return false;
        }
    }
    return true;
}

static const Token *first_use(const Token *token, const Item *item)
{
    for (; token < item->first; token++) {
        if (token->length == item->name->length && memcmp(token->text, item->name->text, token->length) == 0 &&
            !token->is_declared && !is(token - 1, ".") && !is(token - 1, "->")) {
            return token;
        }
    }
    return NULL;
}

static char *head_text(const Item *item)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    for (const Token *token = item->first; out && token < item->body; token++) {
        bool touches_next = token->text + token->length == token[1].text;
        fprintf(out, "%.*s%s", (int)token->length, token->text, touches_next ? "" : " ");
    }
    return out && fclose(out) == 0 ? text : NULL;
}

/* Each goes just before its first use, where the types that it names are the likeliest to be known. */
static bool collect(Token *tokens, Prototypes *found)
{
    for (Item item = read_item(tokens); item.first->length; item = read_item(item.end)) {
        for (Token *token = item.first; token < item.end; token++) {
            token->item_line = item.first->line;
            token->is_declared = token == item.name;
        }
        const Token *use = can_be_declared(&item) ? first_use(tokens, &item) : NULL;
        if (use) {
            char *text = head_text(&item);
            if (!text) {
                return false;
            }
            found->items[found->count++] = (Prototype){text, item.first->line, use->item_line};
        }
    }
    return true;
}

bool prototypes_find(const char *preprocessed, const char *file, Prototypes *found)
{
    size_t count = split(preprocessed, file, NULL);
    /* An empty token stands at each end. */
    Token *tokens = calloc(count + 2, sizeof *tokens);
    *found = (Prototypes){calloc(count + 1, sizeof *found->items), 0};
    bool is_done = tokens && found->items;
    if (is_done) {
        split(preprocessed, file, tokens + 1);
        is_done = collect(tokens + 1, found);
    }
    free(tokens);
    return is_done;
}

void prototypes_free(Prototypes *found)
{
    for (size_t i = 0; i < found->count; i++) {
        free(found->items[i].text);
    }
    free(found->items);
    *found = (Prototypes){0};
}
