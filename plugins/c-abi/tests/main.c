#include "check.h"

const char *scratch;
const SnugnestVertex SQUARE[4] = {{0, 0, 0}, {40, 0, 0}, {40, 40, 0}, {0, 40, 0}};

void expect(const char *file, int line, SnugnestStatus found, SnugnestStatus wanted, void *handle, const char *words) {
    const char *text = snugnest_error_text(handle);
    if (found == wanted && strstr(text, words) && (found != SNUGNEST_STATUS_OK || !*text)) return;
    fprintf(stderr, "%s:%d: got %d \"%s\", not %d \"%s\"\n", file, line, found, text, wanted, words);
    exit(1);
}

SnugnestJob *quick_job(void) {
    SnugnestJob *job = snugnest_job_new();
    OK(job_set, job, "iterations", "50");
    OK(job_set, job, "threads", "1");
    return job;
}

SnugnestNest *solve_and_free(SnugnestJob *job) {
    SnugnestNest *nest;
    OK(job_solve, job, NULL, NULL, NULL, &nest);
    CHECK(snugnest_job_free(job) == SNUGNEST_STATUS_OK);
    return nest;
}

uint32_t add_square(SnugnestJob *job, uint32_t quantity) {
    uint32_t part;
    OK(job_add_part, job, "square", SQUARE, (uint32_t[]){4}, 1, quantity, &part);
    return part;
}

uint32_t count_of(SnugnestList *list) {
    uint32_t count;
    OK(list_count, list, &count);
    return count;
}

char *take_first(SnugnestList *list) {
    const char *bytes;
    uint64_t length;
    OK(list_item, list, 0, &bytes, &length);
    CHECK(strlen(bytes) == length);
    char *copy = strdup(bytes);
    snugnest_list_free(list);
    return copy;
}

char *exported(SnugnestNest *nest, const char *format) {
    SnugnestList *files;
    OK(nest_export, nest, format, &files);
    return take_first(files);
}

char *read_file(const char *path, uint64_t *length) {
    FILE *file = fopen(path, "rb");
    CHECK(file && fseek(file, 0, SEEK_END) == 0);
    *length = (uint64_t)ftell(file);
    rewind(file);
    char *bytes = calloc(*length + 1, 1);
    CHECK(fread(bytes, 1, *length, file) == *length);
    fclose(file);
    return bytes;
}

// Hosts built against ABI 1.0 rely on these.
static void layouts_are_unchanged(void) {
    CHECK(snugnest_abi_version() == (SNUGNEST_ABI_MAJOR << 16 | SNUGNEST_ABI_MINOR));
    CHECK(sizeof(SnugnestStatus) == 4 && sizeof(SnugnestVertex) == 24 && sizeof(SnugnestProgress) == 32);
    CHECK(sizeof(SnugnestJobInfo) == 20 && sizeof(SnugnestNestInfo) == 24);
    CHECK(sizeof(SnugnestSheet) == 32 && sizeof(SnugnestPlacement) == 40 && sizeof(SnugnestCuts) == 48);
    if (sizeof(void *) == 8) {
        CHECK(sizeof(SnugnestOption) == 40 && sizeof(SnugnestPart) == 48);
        CHECK(sizeof(SnugnestStock) == 40 && sizeof(SnugnestUnplaced) == 24);
    }
}

int main(int count, char **arguments) {
    CHECK(count == 2);
    scratch = arguments[1];
    layouts_are_unchanged();
    test_errors();
    test_results();
    test_hosts();
    test_layouts();
    return 0;
}
