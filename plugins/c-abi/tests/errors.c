// Each kind of misuse gives a status and a text, and changes nothing.

#include "check.h"

#define BAD_PART(status, words, counts, ...)                                                                          \
    ENDS(status, words, job_add_part, job, "bad", (SnugnestVertex[]){__VA_ARGS__}, counts,                            \
         sizeof counts / sizeof *counts, 1, NULL)
#define PLATE {0, 0, 0}, {40, 0, 0}, {40, 40, 0}, {0, 40, 0}

static void bad_handles(SnugnestJob *job) {
    SnugnestNest *nest = (SnugnestNest *)job;
    ENDS(ARGUMENT, "NULL", job_solve, NULL, NULL, NULL, NULL, &nest);
    CHECK(nest == NULL);
    ENDS(ARGUMENT, "canceller", job_solve, job, (SnugnestCanceller *)job, NULL, NULL, &nest);
    CHECK(snugnest_nest_free((SnugnestNest *)job) == SNUGNEST_STATUS_ARGUMENT);
    CHECK(snugnest_cancel(NULL) == SNUGNEST_STATUS_ARGUMENT);
    CHECK(snugnest_job_free(NULL) == SNUGNEST_STATUS_OK);
    uint64_t other[16] = {0};
    ENDS(ARGUMENT, "not one of", job_set, (SnugnestJob *)other, "spacing", "1");
    CHECK(strstr(snugnest_status_text(SNUGNEST_STATUS_BUSY), "in use") && strstr(snugnest_status_text(-1), "unknown"));
}

static void bad_arguments(SnugnestJob *job) {
    ENDS(ARGUMENT, "name is NULL", job_set, job, NULL, "1");
    ENDS(ARGUMENT, "value is NULL", job_set, job, "spacing", NULL);
    ENDS(ARGUMENT, "not UTF-8", job_add_file, job, "caf\xe9.dxf", 1);
    ENDS(ARGUMENT, "bytes is NULL", job_add_bytes, job, NULL, 9, "a.dxf", 1);
    ENDS(ARGUMENT, "too many", job_add_bytes, job, (const uint8_t *)"0", (uint64_t)-1, "a.dxf", 1);
    ENDS(ARGUMENT, "vertices is NULL", job_add_part, job, "a", NULL, (uint32_t[]){4}, 1, 1, NULL);
    ENDS(ARGUMENT, "vertex_counts is NULL", job_add_part, job, "a", SQUARE, NULL, 1, 1, NULL);
    ENDS(ARGUMENT, "contour_count is 0", job_add_part, job, "a", SQUARE, NULL, 0, 1, NULL);
    ENDS(ARGUMENT, "no part 0", job_set_part, job, 0, "quantity", "1");
    ENDS(ARGUMENT, "no stock 7", job_add_defect, job, 7, SQUARE, 4);
    ENDS(ARGUMENT, "info is NULL", job_info, job, NULL);
    ENDS(ARGUMENT, "is NULL", job_warnings, job, NULL);
    // A struct that is too short must not be written to, which valgrind would see.
    uint32_t *small = malloc(sizeof *small);
    *small = sizeof *small;
    ENDS(ARGUMENT, "struct_size is 4, not 20", job_info, job, (void *)small);
    free(small);
    SnugnestJobInfo large = {.struct_size = 4096};
    ENDS(ARGUMENT, "struct_size is 4096", job_info, job, &large);
}

static void bad_settings_and_files(SnugnestJob *job) {
    ENDS(SETTING, "did you mean 'spacing'", job_set, job, "spaceing", "1");
    ENDS(SETTING, "mine", job_set_machine, job, "mine", "no_such_key = 1");
    ENDS(SETTING, "negative", job_set, job, "spacing", "-1");
    ENDS(SETTING, "NaN", job_add_sheet, job, NAN, 10, NULL);
    ENDS(SETTING, "inf", job_add_roll, job, INFINITY, NULL);
    ENDS(FILE, "missing.dxf", job_add_file, job, "missing.dxf", 1);
    ENDS(FILE, "missing.svg", job_add_stock_file, job, "missing.svg", NULL);
    ENDS(INPUT, "empty.dxf", job_add_bytes, job, NULL, 0, "empty.dxf", 1);
    ENDS(INPUT, "cut.svg", job_add_stock_bytes, job, (const uint8_t *)"<svg><pa", 8, "cut.svg", NULL);
    ENDS(INPUT, "instance", job_add_bytes, job, (const uint8_t *)"{\"ite", 5, "cut.json", 1);
    ENDS(FILE, "folder does not exist", job_check_output, job, "no/such/nest.dxf");
}

static void bad_outlines(SnugnestJob *job) {
    const uint32_t none[] = {0}, two[] = {2}, three[] = {3}, four[] = {4}, holed[] = {4, 2}, twice[] = {4, 2, 2};
    BAD_PART(INPUT, "vertex 1 is (NaN", three, {0, 0, 0}, {NAN, 0, 0}, {0, 9, 0});
    BAD_PART(INPUT, "finite", three, {0, 0, INFINITY}, {9, 0, 0}, {0, 9, 0});
    BAD_PART(INPUT, "bulge of vertex 0", three, {0, 0, 1e300}, {9, 0, 0}, {0, 9, 0});
    BAD_PART(LIMIT, "10 km", three, {0, 0, 0}, {1e300, 0, 0}, {0, 9, 0});
    BAD_PART(INPUT, "no area", none, {0, 0, 0});
    BAD_PART(INPUT, "no area", two, {0, 0, 0}, {9, 0, 0});
    BAD_PART(INPUT, "no area", two, {0, 0, 0.5}, {9, 0, -0.5});
    BAD_PART(INPUT, "itself at (5.000, 5.000)", four, {0, 0, 0}, {10, 10, 0}, {10, 0, 0}, {0, 10, 0});
    BAD_PART(INPUT, "itself", four, {0, 0, -1}, {40, 0, 0}, {40, 10, 0}, {0, 10, 0});
    BAD_PART(INPUT, "hole 0: it meets the outline", holed, PLATE, {35, 20, 1}, {45, 20, 1});
    BAD_PART(INPUT, "hole 0: it lies outside", holed, PLATE, {55, 20, 1}, {65, 20, 1});
    BAD_PART(INPUT, "hole 0: it meets hole 1", twice, PLATE, {10, 20, 1}, {20, 20, 1}, {15, 20, 1}, {25, 20, 1});
    BAD_PART(INPUT, "hole 1: hole 0 lies inside", twice, PLATE, {15, 20, 1}, {25, 20, 1}, {5, 20, 1}, {35, 20, 1});
    ENDS(INPUT, "hide: rim", job_add_stock_outline, job, "hide", SQUARE, 2, NULL);
}

static void bad_stock_and_results(SnugnestJob *job) {
    SnugnestNest *nest;
    ENDS(INPUT, "no parts", job_solve, job, NULL, NULL, NULL, &nest);
    add_square(job, 60000);
    OK(job_add_sheet, job, 100, 100, NULL);
    ENDS(LIMIT, "60000 copies", job_solve, job, NULL, NULL, NULL, &nest);
    OK(job_set_part, job, 0, "quantity", "1");
    ENDS(SETTING, "did you mean 'count'", job_set_stock, job, 0, "cuont", "1");
    ENDS(SETTING, "cost", job_set_stock, job, 0, "cost", "-1");
    ENDS(INPUT, "off the stock", job_add_zone, job, 0, 1, (SnugnestVertex[]){{200, 0, 1}, {210, 0, 1}}, 2);
    ENDS(INPUT, "larger than", job_add_defect, job, 0, (SnugnestVertex[]){{-99, 50, 1}, {199, 50, 1}}, 2);
    SnugnestVertex room[3];
    uint32_t count;
    ENDS(ARGUMENT, "room for 3 vertices, not 4", job_part_contour, job, 0, 0, room, 3, &count);
    ENDS(ARGUMENT, "vertices is NULL", job_part_contour, job, 0, 0, NULL, 4, &count);
    ENDS(ARGUMENT, "no contour 1", job_stock_contour, job, 0, 1, NULL, 0, &count);

    OK(job_solve, job, NULL, NULL, NULL, &nest);
    SIZED(SnugnestPlacement, placement);
    SIZED(SnugnestUnplaced, unplaced);
    SnugnestList *list;
    const char *bytes;
    ENDS(ARGUMENT, "no sheet 1", nest_placement, nest, 1, 0, &placement);
    ENDS(ARGUMENT, "no placement 4294967295", nest_placement, nest, 0, (uint32_t)-1, &placement);
    ENDS(ARGUMENT, "no unplaced part 0", nest_unplaced, nest, 0, &unplaced);
    ENDS(SETTING, ".dxf", nest_export, nest, "docx", &list);
    ENDS(FILE, "no/such", nest_write, nest, "no/such/nest.dxf", &list);
    CHECK(list == NULL);
    OK(nest_export, nest, "json", &list);
    ENDS(ARGUMENT, "no item 1", list_item, list, 1, &bytes, NULL);
    snugnest_list_free(list);
    snugnest_nest_free(nest);

    OK(job_add_roll, job, 100, NULL);
    OK(job_add_defect, job, 1, SQUARE, 4);
    ENDS(SETTING, "roll", job_solve, job, NULL, NULL, NULL, &nest);
}

void test_errors(void) {
    SnugnestJob *job = quick_job();
    bad_handles(job);
    bad_arguments(job);
    bad_settings_and_files(job);
    bad_outlines(job);
    SIZED(SnugnestJobInfo, info);
    OK(job_info, job, &info);
    CHECK(info.part_count == 0 && info.stock_count == 0);
    bad_stock_and_results(job);
    snugnest_job_free(job);
}
