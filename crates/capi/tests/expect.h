// Counts what a test program finds.
#include <stdio.h>

static int passed, failed;
#define EXPECT(condition) ((condition) ? passed++ : (failed++, printf("line %d: %s\n", __LINE__, #condition)))
#define EXPECT_OK(call) EXPECT((call) == WIFI_LDPC_OK)

// Prints the counts, and gives the exit status.
static int finish(const char *name) {
    printf("%s: %d passed, %d failed\n", name, passed, failed);
    return failed != 0 || passed == 0;
}
