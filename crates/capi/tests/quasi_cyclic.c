// The codes of 802.11bn and 802.11ad, and tables of a caller's own.
#include <string.h>
#include <wifi_ldpc.h>

#include "expect.h"

enum { MAX_N = 3888, MAX_BYTES = MAX_N / 8 };
static uint8_t payload[MAX_BYTES], codeword[MAX_BYTES], output[MAX_BYTES];
static int8_t llrs[MAX_N], posteriors[MAX_N];

static size_t bytes(size_t bits) { return (bits + 7) / 8; }
static int bit(const uint8_t *row, size_t index) { return row[index / 8] >> index % 8 & 1; }

static void make_payload(size_t k) {
    memset(payload, 0, sizeof payload);
    for (size_t i = 0; i < k; i++) payload[i / 8] |= (uint8_t)((i * i / 3 & 1) << i % 8);
}

// Decodes `codeword` with one wrong bit, into each kind of output.
static void corrects_a_bit(WifiLdpcDecoder *decoder, WifiLdpcCodeInfo info, bool has_soft) {
    WifiLdpcOutcome outcome;
    for (size_t i = 0; i < info.n; i++) llrs[i] = bit(codeword, i) != (i == 3) ? -12 : 12;
    EXPECT_OK(wifi_ldpc_decode_i8(decoder, llrs, info.n, output, bytes(info.k), &outcome, 1));
    EXPECT(outcome.converged && memcmp(output, payload, bytes(info.k)) == 0);
    EXPECT_OK(wifi_ldpc_decode_i8(decoder, llrs, info.n, output, bytes(info.n), &outcome, 1));
    EXPECT(outcome.converged && memcmp(output, codeword, bytes(info.n)) == 0);

    uint8_t words[2 * MAX_BYTES], payloads[2 * MAX_BYTES];
    WifiLdpcOutcome outcomes[2];
    memset(words, 0, sizeof words);
    memcpy(words + bytes(info.n), codeword, bytes(info.n));
    EXPECT_OK(wifi_ldpc_decode_hard(decoder, words, 2 * bytes(info.n), payloads, 2 * bytes(info.k), outcomes, 2));
    EXPECT(outcomes[1].converged && memcmp(payloads + bytes(info.k), payload, bytes(info.k)) == 0);

    WifiLdpcStatus status = wifi_ldpc_decode_soft_i8(decoder, llrs, info.n, posteriors, info.n, &outcome);
    EXPECT(has_soft ? status == WIFI_LDPC_OK && (posteriors[3] < 0) == bit(codeword, 3) : status == WIFI_LDPC_ERROR_VALUE);
    if (has_soft) EXPECT(wifi_ldpc_decode_soft_i8(decoder, llrs, info.n, posteriors, 1, &outcome) == WIFI_LDPC_ERROR_LENGTH);
    wifi_ldpc_decoder_free(decoder);
}

static void a_named_code_equals_its_table(WifiLdpcCode code) {
    WifiLdpcCodeInfo info;
    WifiLdpcDecoder *decoder;
    WifiLdpcTable *table;
    int16_t shifts[24 * 48];
    size_t failing = 1;
    EXPECT_OK(wifi_ldpc_code_info(code, &info, sizeof info));
    make_payload(info.k);
    EXPECT_OK(wifi_ldpc_encode(code, payload, bytes(info.k), codeword, bytes(info.n)));
    EXPECT_OK(wifi_ldpc_unsatisfied_checks(code, codeword, bytes(info.n), &failing));
    EXPECT(failing == 0);
    EXPECT_OK(wifi_ldpc_decoder_new(code, NULL, &decoder));
    corrects_a_bit(decoder, info, true);

    size_t count = info.block_rows * info.block_columns;
    EXPECT_OK(wifi_ldpc_base_matrix(code, shifts, count));
    EXPECT_OK(wifi_ldpc_table_new(shifts, count, info.block_columns, info.z, &table));
    EXPECT_OK(wifi_ldpc_table_encode(table, payload, bytes(info.k), output, bytes(info.n)));
    EXPECT(memcmp(output, codeword, bytes(info.n)) == 0);
    EXPECT_OK(wifi_ldpc_table_decoder_new(table, NULL, NULL, &decoder));
    wifi_ldpc_table_free(table);
    corrects_a_bit(decoder, info, true);
}

// An array code of 3 block rows has 2 dependent rows, and 77 bits are not whole bytes.
static void a_table_with_dependent_rows(void) {
    int16_t shifts[3][7];
    WifiLdpcCodeInfo info;
    WifiLdpcDecoder *decoder;
    WifiLdpcTable *table;
    for (int i = 0; i < 21; i++) shifts[i / 7][i % 7] = (int16_t)(i / 7 * (i % 7) % 11);
    EXPECT_OK(wifi_ldpc_table_new((int16_t *)shifts, 21, 7, 11, &table));
    EXPECT_OK(wifi_ldpc_table_info(table, &info, sizeof info));
    EXPECT(info.n == 77 && info.k == 46 && info.block_rows == 3);
    make_payload(info.k);
    EXPECT_OK(wifi_ldpc_table_encode(table, payload, 6, codeword, 10));
    EXPECT(wifi_ldpc_table_encode(table, payload, 6, output, 9) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT_OK(wifi_ldpc_table_decoder_new(table, NULL, NULL, &decoder));
    corrects_a_bit(decoder, info, true);
    EXPECT_OK(wifi_ldpc_table_decoder_new(table, "layered-sum-product", NULL, &decoder));
    corrects_a_bit(decoder, info, false);
    wifi_ldpc_table_free(table);
}

static void refusals(void) {
    const int16_t shifts[3] = {0, 1, 0};
    WifiLdpcDecoder *decoder;
    WifiLdpcTable *table;
    EXPECT(wifi_ldpc_decoder_new((WifiLdpcCode){672, 5, 6}, NULL, &decoder) == WIFI_LDPC_ERROR_CODE);
    EXPECT(wifi_ldpc_decoder_new((WifiLdpcCode){648, 5, 8}, NULL, &decoder) == WIFI_LDPC_ERROR_CODE);
    EXPECT(wifi_ldpc_decoder_new_named((WifiLdpcCode){672, 5, 8}, "deep", NULL, &decoder) == WIFI_LDPC_ERROR_VALUE);
    EXPECT(wifi_ldpc_table_new(shifts, 3, 2, 5, &table) == WIFI_LDPC_ERROR_CODE && table == NULL);
    EXPECT(wifi_ldpc_table_new(shifts, 3, 0, 5, &table) == WIFI_LDPC_ERROR_CODE);
    EXPECT(wifi_ldpc_table_new(shifts, 3, 3, 0, &table) == WIFI_LDPC_ERROR_CODE);
    EXPECT(wifi_ldpc_table_new(shifts, 3, 3, UINT32_MAX, &table) == WIFI_LDPC_ERROR_CODE);
    EXPECT_OK(wifi_ldpc_table_new(shifts, 3, 3, 513, &table));
    EXPECT(wifi_ldpc_table_decoder_new(table, NULL, NULL, &decoder) == WIFI_LDPC_ERROR_VALUE);
    wifi_ldpc_table_free(table);
}

int main(void) {
    WifiLdpcCode code;
    size_t index = 12;
    for (; index < 100 && wifi_ldpc_code_at(index, &code) == WIFI_LDPC_OK; index++) a_named_code_equals_its_table(code);
    EXPECT(index == 20);
    a_table_with_dependent_rows();
    refusals();
    return finish("quasi-cyclic");
}
