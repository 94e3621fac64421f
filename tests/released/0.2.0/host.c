// A host of ABI 1.1, for what that version added: layouts as input, details on parts, toolpaths, and warnings as data.
// It checks statuses and figures, never the wording of an error, and exits with 0 if every check holds.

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

#define ENDS(status, function, handle, ...) CHECK(snugnest_##function(handle, __VA_ARGS__) == SNUGNEST_STATUS_##status)
#define OK(function, handle, ...) ENDS(OK, function, handle, __VA_ARGS__)
#define SIZED(type, name) type name = {.struct_size = sizeof(type)}

static const SnugnestVertex SQUARE[4] = {{0, 0, 0}, {40, 0, 0}, {40, 40, 0}, {0, 40, 0}};

static SnugnestJob *quick_job(void) {
    SnugnestJob *job = snugnest_job_new();
    OK(job_set, job, "iterations", "50");
    OK(job_set, job, "threads", "1");
    return job;
}

static uint32_t add_square(SnugnestJob *job, uint32_t quantity) {
    uint32_t part;
    OK(job_add_part, job, "square", SQUARE, (uint32_t[]){4}, 1, quantity, &part);
    return part;
}

static char *take_first(SnugnestList *list) {
    const char *bytes;
    uint64_t length;
    OK(list_item, list, 0, &bytes, &length);
    CHECK(strlen(bytes) == length);
    char *copy = strdup(bytes);
    snugnest_list_free(list);
    return copy;
}

static char *exported(SnugnestNest *nest, const char *format) {
    SnugnestList *files;
    OK(nest_export, nest, format, &files);
    return take_first(files);
}

static SnugnestPlacement square_at(double x, double y) {
    return (SnugnestPlacement){.struct_size = sizeof(SnugnestPlacement), .x = x, .y = y};
}

static uint32_t violation_count(SnugnestViolations *violations) {
    uint32_t count;
    OK(violations_count, violations, &count);
    return count;
}

static void a_layout_is_checked_mended_pinned_and_completed(void) {
    SnugnestJob *job = quick_job();
    add_square(job, 3);
    OK(job_add_sheet, job, 200, 40, NULL);
    OK(job_set, job, "spacing", "2");

    SnugnestLayout *layout = snugnest_layout_new();
    SnugnestPlacement first = square_at(0, 0), second = square_at(30, 0);
    uint32_t index, count, found, pinned;
    ENDS(ARGUMENT, layout_add, layout, 0, &first, NULL);
    OK(layout_add_sheet, layout, 0, NULL);
    OK(layout_add, layout, 0, &first, NULL);
    OK(layout_add, layout, 0, &second, &index);
    CHECK(index == 1);

    SnugnestNest *nest;
    SnugnestChecker *checker;
    SnugnestViolations *violations;
    SIZED(SnugnestViolation, violation);
    ENDS(INPUT, job_accept, job, layout, &nest);
    ENDS(ARGUMENT, job_checker, job, (SnugnestLayout *)job, &checker);
    OK(job_checker, job, layout, &checker);
    OK(checker_violations, checker, &violations);
    OK(violations_item, violations, 0, &violation);
    CHECK(violation_count(violations) == 1 && violation.kind == SNUGNEST_VIOLATION_KIND_OVERLAP);
    CHECK(violation.sheet == 0 && violation.placements[0] == 0 && violation.placements[1] == 1);
    CHECK(fabs(violation.size - 400) < 1e-3 && fabs(violation.x - 35) < 1e-3 && strstr(violation.message, "square"));
    snugnest_violations_free(violations);

    SnugnestPlacement beyond = square_at(170, 0);
    OK(checker_violations_of, checker, 0, SNUGNEST_NONE, &beyond, &violations);
    OK(violations_item, violations, 0, &violation);
    CHECK(violation.kind == SNUGNEST_VIOLATION_KIND_OFF_STOCK && violation.placements[1] == SNUGNEST_NONE);
    snugnest_violations_free(violations);

    OK(checker_nearest_legal, checker, 0, 1, &second, &found);
    CHECK(found == 1 && second.x == 42 && second.y == 0);
    OK(layout_pin, layout, 0, 1, 1);
    OK(layout_move, layout, 0, 1, &second);
    OK(checker_set_layout, checker, layout);
    OK(checker_violations, checker, &violations);
    CHECK(violation_count(violations) == 0);
    snugnest_violations_free(violations);
    snugnest_checker_free(checker);

    OK(layout_remove, layout, 0, 0);
    ENDS(ARGUMENT, layout_remove, layout, 0, 1);
    OK(job_set_start, job, layout);
    snugnest_layout_free(layout);
    OK(job_solve, job, NULL, NULL, NULL, &nest);
    OK(nest_pattern, nest, 0, &index);
    CHECK(index == 1);
    char *saved = exported(nest, "json");
    snugnest_nest_free(nest);

    ENDS(INPUT, job_read_layout, job, (uint8_t *)saved, 20, &layout);
    ENDS(FILE, job_open_layout, job, "absent.json", &layout);
    OK(job_read_layout, job, (uint8_t *)saved, strlen(saved), &layout);
    OK(layout_sheet_count, layout, &count);
    CHECK(count == 1);
    OK(layout_sheet, layout, 0, NULL, &count);
    OK(layout_placement, layout, 0, 0, &first, &pinned);
    CHECK(count == 3 && pinned == 1 && first.x == 42);
    OK(job_accept, job, layout, &nest);
    char *again = exported(nest, "json");
    CHECK(strcmp(saved, again) == 0);
    snugnest_layout_free(layout);
    OK(nest_layout, nest, &layout);
    OK(job_set_start, job, NULL);
    free(saved);
    free(again);
    snugnest_layout_free(layout);
    snugnest_nest_free(nest);
    snugnest_job_free(job);
}

static void draw(const SnugnestProgress *progress, SnugnestSearch *search, void *drawn) {
    SnugnestLayout *layout;
    SnugnestVertex corners[4];
    uint32_t count;
    OK(search_layout, search, &layout);
    OK(layout_sheet, layout, 0, NULL, &count);
    CHECK(count == progress->placed_count);
    snugnest_layout_free(layout);
    OK(search_part_contour_count, search, 0, &count);
    CHECK(count == 1);
    OK(search_part_contour, search, 0, 0, corners, 4, &count);
    CHECK(memcmp(corners, SQUARE, sizeof corners) == 0);
    OK(search_stock_contour_count, search, 0, &count);
    CHECK(count == 1);
    OK(search_stock_contour, search, 0, 0, corners, 4, &count);
    CHECK(corners[2].x == 100);
    *(int *)drawn = 1;
}

static void details_reach_the_toolpath(void) {
    SnugnestJob *job = quick_job();
    uint32_t part = add_square(job, 1), marks, slits, count;
    SnugnestVertex fold[] = {{20, 0, 0}, {20, 40, 0}}, slit[] = {{5, 10, 0}, {5, 17, 0}}, read[3];
    OK(job_add_sheet, job, 100, 100, NULL);
    OK(job_add_mark, job, part, "FOLD", fold, 2);
    OK(job_add_slit, job, part, "SLIT", slit, 2);
    OK(job_add_notch, job, part, "NOTCH", 40, 20, 4, 6);
    OK(job_add_drill_point, job, part, "DRILL", 30, 30);
    ENDS(INPUT, job_add_drill_point, job, part, "DRILL", 50, 30);
    ENDS(INPUT, job_add_notch, job, part, "NOTCH", 20, 20, 4, 0);
    ENDS(INPUT, job_add_mark, job, part, "FOLD", fold, 1);
    OK(job_part_line_counts, job, part, &marks, &slits);
    CHECK(marks == 1 && slits == 2);
    OK(job_part_mark, job, part, 0, read, 3, &count);
    CHECK(count == 2 && memcmp(read, fold, sizeof fold) == 0);
    OK(job_part_slit, job, part, 1, read, 3, &count);
    CHECK(count == 3 && read[0].y == 17 && read[1].x == 36 && read[2].y == 23);
    OK(job_part_drill_points, job, part, read, 3, &count);
    CHECK(count == 1 && read[0].x == 30);

    // A kerf that is cleared leaves the path on the outline.
    OK(job_set, job, "kerf", "3");
    OK(job_clear, job, "kerf");
    SnugnestNest *nest;
    int drawn = 0;
    OK(job_solve, job, NULL, draw, &drawn, &nest);
    CHECK(drawn);
    OK(nest_toolpath, nest, 0, NULL, 0, &count);
    SnugnestMove *moves = calloc(count, sizeof *moves);
    ENDS(ARGUMENT, nest_toolpath, nest, 0, moves, 1, &count);
    OK(nest_toolpath, nest, 0, moves, count, &count);
    double lengths[4] = {0};
    for (SnugnestMove *move = moves; move < moves + count; move++)
        lengths[move->kind] += hypot(move->end[0] - move->start[0], move->end[1] - move->start[1]);
    CHECK(fabs(lengths[SNUGNEST_MOVE_KIND_MARK] - 40) < 1e-6);
    CHECK(fabs(lengths[SNUGNEST_MOVE_KIND_CUT] - (160 + 7 + 10)) < 1e-6);
    free(moves);
    snugnest_nest_free(nest);
    snugnest_job_free(job);
}

static void a_warning_has_a_kind_and_a_place(void) {
    const char *svg = "<svg xmlns='http://www.w3.org/2000/svg' width='50mm' height='50mm' viewBox='0 0 50 50'>"
                      "<path d='M10 10 H40 V40 H10 V10.05' fill='none' stroke='black'/></svg>";
    SnugnestJob *job = quick_job();
    SnugnestList *warnings, *arguments;
    SnugnestVertex place;
    uint32_t count;
    SIZED(SnugnestWarning, warning);
    OK(job_add_bytes, job, (const uint8_t *)svg, strlen(svg), "tile.svg", 1);
    OK(job_warnings, job, &warnings);
    OK(list_warning, warnings, 0, &warning);
    CHECK(warning.kind == SNUGNEST_WARNING_KIND_REPAIR && warning.position_count == 1 && warning.choice_count == 0);
    OK(list_warning_positions, warnings, 0, &place, 1, &count);
    CHECK(fabs(place.x - 10) < 0.1 && fabs(place.y - 40) < 0.1);
    ENDS(ARGUMENT, list_warning_choice, warnings, 0, 0, &arguments);
    snugnest_list_free(warnings);
    snugnest_job_free(job);
}

static void a_doubt_is_settled_by_a_choice(void) {
    const char *svg = "<svg xmlns='http://www.w3.org/2000/svg' width='50mm' height='50mm' viewBox='0 0 50 50' fill='none'>"
                      "<rect width='40' height='40' stroke='red'/><rect x='9' y='9' width='20' height='20' stroke='blue'/></svg>";
    SnugnestJob *job = quick_job();
    SnugnestList *warnings, *arguments;
    SIZED(SnugnestWarning, warning);
    SIZED(SnugnestPart, part);
    OK(job_add_bytes, job, (const uint8_t *)svg, strlen(svg), "tag.svg", 1);
    OK(job_warnings, job, &warnings);
    OK(list_warning, warnings, 0, &warning);
    CHECK(warning.kind == SNUGNEST_WARNING_KIND_DOUBT && warning.choice_count >= 2);
    OK(job_part, job, 0, &part);
    CHECK(fabs(part.area - 1200) < 1e-3);

    OK(list_warning_choice, warnings, 0, 1, &arguments);
    ENDS(SETTING, job_choose, job, warnings);
    OK(job_choose, job, arguments);
    OK(job_set, job, "strict", "true");
    OK(job_add_bytes, job, (const uint8_t *)svg, strlen(svg), "tag.svg", 1);
    OK(job_part, job, 1, &part);
    CHECK(fabs(part.area - 1600) < 1e-3);
    snugnest_list_free(arguments);
    snugnest_list_free(warnings);
    snugnest_job_free(job);
}

int main(void) {
    a_layout_is_checked_mended_pinned_and_completed();
    details_reach_the_toolpath();
    a_warning_has_a_kind_and_a_place();
    a_doubt_is_settled_by_a_choice();
    return 0;
}
