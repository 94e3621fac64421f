// What the C tests share. They run from the project's root, with a scratch folder as their argument.

#ifndef CHECK_H
#define CHECK_H

#define _GNU_SOURCE
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <snugnest.h>

#define CHECK(condition)                                                                                              \
    do {                                                                                                              \
        if (!(condition)) {                                                                                           \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                                   \
            exit(1);                                                                                                  \
        }                                                                                                             \
    } while (0)

// The call on `handle` ends with this status, and its error text holds `words`.
#define ENDS(status, words, function, handle, ...)                                                                    \
    expect(__FILE__, __LINE__, snugnest_##function(handle, __VA_ARGS__), SNUGNEST_STATUS_##status, handle, words)
#define OK(function, handle, ...) ENDS(OK, "", function, handle, __VA_ARGS__)

#define SIZED(type, name) type name = {.struct_size = sizeof(type)}

extern const char *scratch;
extern const SnugnestVertex SQUARE[4];

void expect(const char *file, int line, SnugnestStatus found, SnugnestStatus wanted, void *handle, const char *words);
SnugnestJob *quick_job(void);
SnugnestNest *solve_and_free(SnugnestJob *job);
uint32_t add_square(SnugnestJob *job, uint32_t quantity);
uint32_t count_of(SnugnestList *list);
// The first item, which the caller frees. The list is freed.
char *take_first(SnugnestList *list);
char *exported(SnugnestNest *nest, const char *format);
char *read_file(const char *path, uint64_t *length);

void test_errors(void);
void test_results(void);
void test_hosts(void);
void test_layouts(void);

#endif
