// Buffers with more bits than a 32-bit program can count with room to spare.
#include <stdlib.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

// Its codewords take over 64 MiB, and the LLRs of the first DECODED over 16 MiB.
enum { ENCODED = 280000, DECODED = 9000, K_BYTES = 203, N_BYTES = 243, N = 1944 };

int main(void) {
    const WifiLdpcCode code = {N, 5, 6};
    uint8_t *payloads = calloc(ENCODED, K_BYTES), *codewords = malloc((size_t)ENCODED * N_BYTES);
    int8_t *llrs = malloc((size_t)DECODED * N);
    WifiLdpcOutcome *outcomes = calloc(DECODED, sizeof *outcomes);
    if (!payloads || !codewords || !llrs || !outcomes) return 1;

    // The last of a large batch is what it is alone.
    uint8_t alone[N_BYTES], *last = payloads + (ENCODED - 1) * K_BYTES;
    last[0] = 0xa5;
    EXPECT_OK(wifi_ldpc_encode(code, last, K_BYTES, alone, N_BYTES));
    EXPECT_OK(wifi_ldpc_encode(code, payloads, ENCODED * K_BYTES, codewords, ENCODED * N_BYTES));
    EXPECT(memcmp(codewords + (ENCODED - 1) * N_BYTES, alone, N_BYTES) == 0 && alone[0] == 0xa5);

    // The scrambler's sequence repeats every 127 bits, and so every 127 bytes.
    memset(codewords, 0, ENCODED * N_BYTES);
    EXPECT_OK(wifi_ldpc_scramble(WIFI_LDPC_FORMAT_HT, 93, codewords, ENCODED * N_BYTES));
    EXPECT(codewords[0] == 0x36 && memcmp(codewords, codewords + 127 * 535000, 127) == 0);

    WifiLdpcDecoder *decoder;
    memset(llrs, 20, DECODED * N);
    llrs[DECODED * N - N] = -5;
    memset(payloads, 0xff, DECODED * K_BYTES);
    EXPECT_OK(wifi_ldpc_decoder_new(code, NULL, &decoder));
    EXPECT_OK(wifi_ldpc_decode_i8(decoder, llrs, DECODED * N, payloads, DECODED * K_BYTES, outcomes, DECODED));
    EXPECT(outcomes[DECODED - 1].converged && outcomes[DECODED - 1].iterations == 1);
    EXPECT(payloads[(DECODED - 1) * K_BYTES] == 0);

    wifi_ldpc_decoder_free(decoder);
    free(payloads);
    free(codewords);
    free(llrs);
    free(outcomes);
    return finish("large");
}
