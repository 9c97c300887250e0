/* The benchmark's command line. */
#include "peers/flint.h"
#include "support/util.h"
#include "tables/tables.h"

#include <bhl.h>

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEGREE = 100000 };

typedef struct {
    const char *name, *summary;
    void (*print)(const table_options *);
} table;

static const table tables[] = {
    {"cubic", "four monic factors of degree d, beside n_bpoly_mod_hlift_cubic", table_cubic},
    {"leading", "non-monic factors beside monic ones", table_leading},
    {"batch", "many small lifts, beside FLINT", table_batch},
    {"skewed", "degree d in one variable and 1 in the other", table_skewed},
    {"large", "time, memory and threads at high degree", table_large},
    {"fq", "lifts over extension fields, beside n_fq_bpoly_hlift", table_fq},
    {"factor", "complete factorization, beside nmod_mpoly_factor", table_factor},
    {"zx", "lifts in Z[x] to p^d, beside fmpz_poly_hensel_lift_once and PARI", table_zx},
    {"gcd", "GCDs in Z[x] of degree d, beside fmpz_poly_gcd", table_gcd},
};

static void print_usage(void) {
    printf("usage: bhl-bench --flint LIBRARY [OPTION]... [TABLE]...\n\n"
           "  --flint LIBRARY    FLINT 3.6's shared library, which also multiplies the factors\n"
           "  --degrees D,D,...  degrees of each factor, up to %d\n"
           "  --primes P,P,...   moduli, large enough that random images are coprime\n"
           "  --seconds S        how long to repeat each entry (default 0.5)\n"
           "  --skip-flint       time libbhl alone\n"
           "  --default-only     time only the default method, on one thread\n\n"
           "tables (all by default):\n", MAX_DEGREE);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        printf("  %-19s%s\n", tables[i].name, tables[i].summary);
}

static number_list parse_list(const char *text, uint64_t largest) {
    number_list list = {0};
    for (const char *next = text;;) {
        char *end;
        errno = 0;
        uint64_t value = strtoull(next, &end, 10);
        if (!isdigit((unsigned char)*next) || (*end != ',' && *end != '\0') || errno != 0 ||
            value < 1 || value > largest || list.count == MAX_LIST)
            fail("'%s' is not a list of at most %d numbers from 1 to %" PRIu64, text, MAX_LIST,
                 largest);
        list.items[list.count++] = value;
        if (*end == '\0') return list;
        next = end + 1;
    }
}

static double parse_seconds(const char *text) {
    char *end;
    double seconds = strtod(text, &end);
    if (end == text || *end != '\0' || !isfinite(seconds) || seconds < 0)
        fail("'%s' is not a number of seconds", text);
    return seconds;
}

static const table *find_table(const char *name) {
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        if (strcmp(tables[i].name, name) == 0) return &tables[i];
    fail("there is no table '%s'; see --help", name);
}

int main(int argc, char **argv) {
    static const struct option flags[] = {
        {"flint", required_argument, NULL, 'f'},  {"degrees", required_argument, NULL, 'd'},
        {"primes", required_argument, NULL, 'p'}, {"seconds", required_argument, NULL, 's'},
        {"skip-flint", no_argument, NULL, 'k'},   {"help", no_argument, NULL, 'h'},
        {"default-only", no_argument, NULL, 'o'}, {NULL, 0, NULL, 0},
    };
    table_options options = {.seconds = 0.5};
    const char *flint_path = NULL;
    for (int flag; (flag = getopt_long(argc, argv, "h", flags, NULL)) != -1;)
        switch (flag) {
        case 'f': flint_path = optarg; break;
        case 'd': options.degrees = parse_list(optarg, MAX_DEGREE); break;
        case 'p': options.primes = parse_list(optarg, UINT64_MAX); break;
        case 's': options.seconds = parse_seconds(optarg); break;
        case 'k': options.skip_flint = true; break;
        case 'o': options.default_only = true; break;
        case 'h': print_usage(); return EXIT_SUCCESS;
        default: fail("see --help");
        }
    /* A misspelt name is reported now, not after minutes of other tables. */
    for (int i = optind; i < argc; i++) find_table(argv[i]);
    if (!flint_path) fail("--flint is required; see --help");
    flint_load(flint_path);

    setvbuf(stdout, NULL, _IOLBF, 0); /* rows can be minutes apart */
    printf("libbhl %s and FLINT %s: best time per problem, every answer checked\n",
           bhl_version(), flint_loaded_version());
    if (optind == argc)
        for (size_t i = 0; i < COUNT_OF(tables); i++) tables[i].print(&options);
    for (int i = optind; i < argc; i++) find_table(argv[i])->print(&options);
    return EXIT_SUCCESS;
}
