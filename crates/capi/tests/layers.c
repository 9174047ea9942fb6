// The model's values after each layer, on the worked example of the model's own tests.
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

enum { N = 6, EDGES = 10 };
static const int16_t SHIFTS[] = {0, 1, 0, 1, 0, -1};
static const int8_t LLRS[N] = {100, -3, 5, 6, 7, -100};

// Iteration, row, column, lane, Q, R and P.
static const WifiLdpcEdge EXPECTED[EDGES] = {
    {1, 1, 0, 0, -3, 4, 1},  {1, 1, 0, 1, 15, 5, 20}, {1, 1, 1, 0, 5, -2, 3},  {1, 1, 1, 1, 6, 11, 17},
    {1, 0, 0, 0, 20, 5, 25}, {1, 0, 0, 1, 1, -2, -1}, {1, 0, 1, 0, 17, 5, 22}, {1, 0, 1, 1, 3, -1, 2},
    {1, 0, 2, 0, 7, 13, 20}, {1, 0, 2, 1, -15, 1, -14}};
static const int16_t EXPECTED_POSTERIORS[N] = {25, -1, 2, 22, 20, -14};

static WifiLdpcDecoder *decoder;
static int16_t posteriors[N];
static WifiLdpcOutcome outcome;
static WifiLdpcEdge edges[EDGES];
static size_t count;

static WifiLdpcStatus decode(size_t llr_count, size_t posterior_count, size_t capacity) {
    memset(edges, 0, sizeof edges);
    return wifi_ldpc_decode_layers(decoder, LLRS, llr_count, posteriors, posterior_count, &outcome,
                                   capacity ? edges : NULL, sizeof *edges, capacity, &count);
}

int main(void) {
    WifiLdpcTable *table;
    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.max_iterations = 1;
    const char *model = "model:llr=5:message=5:posterior=6:factor=12:order=1-0";
    EXPECT_OK(wifi_ldpc_table_new(SHIFTS, 6, 3, 2, &table));
    EXPECT_OK(wifi_ldpc_table_decoder_new(table, model, &config, &decoder));

    EXPECT_OK(decode(N, N, EDGES));
    EXPECT(count == EDGES && memcmp(edges, EXPECTED, sizeof edges) == 0);
    EXPECT(outcome.iterations == 1 && memcmp(posteriors, EXPECTED_POSTERIORS, sizeof posteriors) == 0);

    // All are counted, whatever the capacity.
    EXPECT(decode(N, N, 3) == WIFI_LDPC_OK && count == EDGES && edges[2].p == 3 && edges[3].iteration == 0);
    EXPECT(decode(N, N, 0) == WIFI_LDPC_OK && count == EDGES);

    EXPECT(decode(N - 1, N, EDGES) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(decode(N, N - 1, EDGES) == WIFI_LDPC_ERROR_LENGTH);
    wifi_ldpc_decoder_free(decoder);

    EXPECT_OK(wifi_ldpc_table_decoder_new(table, "fast", &config, &decoder));
    EXPECT(decode(N, N, EDGES) == WIFI_LDPC_ERROR_VALUE);
    wifi_ldpc_decoder_free(decoder);
    wifi_ldpc_table_free(table);
    return finish("layers");
}
