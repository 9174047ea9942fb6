// The C side of wifi_ldpc_pkg.sv. Values cross one at a time, since simulators differ in the arrays
// that they can pass. It compiles as C99 or as C++.
#include <stdlib.h>

#include <wifi_ldpc.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { LONGEST = 3888, OUT_OF_MEMORY = 1 };

// A decoder, with the inputs of the next call and the results of the last.
typedef struct {
    WifiLdpcCode code;
    WifiLdpcCodeInfo info;
    WifiLdpcDecoder *decoder;
    uint8_t payload[LONGEST / 8];
    uint8_t codeword[LONGEST / 8];
    int8_t llrs[LONGEST];
    int16_t posteriors[LONGEST];
    WifiLdpcOutcome outcome;
    WifiLdpcEdge *edges;
    size_t edge_capacity;
} Codec;

// A function that returns an int gives 0, or a status that this describes.
const char *wifi_ldpc_dpi_message(int status) {
    return status == OUT_OF_MEMORY ? "out of memory" : wifi_ldpc_status_message(status);
}

void wifi_ldpc_dpi_free(void *handle) {
    Codec *codec = (Codec *)handle;
    if (!codec) return;
    wifi_ldpc_decoder_free(codec->decoder);
    free(codec->edges);
    free(codec);
}

int wifi_ldpc_dpi_new(int n, int rate_numerator, int rate_denominator, const char *algorithm,
                      int max_iterations, int early_stop, void **handle, int *k, int *z) {
    Codec *codec = (Codec *)calloc(1, sizeof *codec);
    if (!codec) return OUT_OF_MEMORY;
    codec->code.n = (uint32_t)n;
    codec->code.rate_numerator = (uint32_t)rate_numerator;
    codec->code.rate_denominator = (uint32_t)rate_denominator;
    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.max_iterations = (uint32_t)max_iterations;
    config.early_stop = (uint32_t)early_stop;

    int status = n > LONGEST ? WIFI_LDPC_ERROR_CODE : WIFI_LDPC_OK;
    if (!status) status = wifi_ldpc_code_info(codec->code, &codec->info, sizeof codec->info);
    if (!status) status = wifi_ldpc_decoder_new_named(codec->code, algorithm, &config, &codec->decoder);
    *k = (int)codec->info.k;
    *z = (int)codec->info.z;
    *handle = status ? NULL : codec;
    if (status) wifi_ldpc_dpi_free(codec);
    return status;
}

// `shift` gets -1 for a null block.
int wifi_ldpc_dpi_shift(void *handle, int row, int column, int *shift) {
    const Codec *codec = (Codec *)handle;
    int16_t shifts[LONGEST];
    const size_t rows = codec->info.block_rows, columns = codec->info.block_columns;
    if ((size_t)row >= rows || (size_t)column >= columns) return WIFI_LDPC_ERROR_VALUE;
    int status = wifi_ldpc_base_matrix(codec->code, shifts, rows * columns);
    if (!status) *shift = shifts[(size_t)row * columns + (size_t)column];
    return status;
}

// The package keeps every index below within its array.

void wifi_ldpc_dpi_set_payload_bit(void *handle, int index, int value) {
    uint8_t *byte = &((Codec *)handle)->payload[index / 8];
    *byte = (uint8_t)((*byte & ~(1 << index % 8)) | value << index % 8);
}

int wifi_ldpc_dpi_encode(void *handle) {
    Codec *codec = (Codec *)handle;
    return wifi_ldpc_encode(codec->code, codec->payload, (codec->info.k + 7) / 8, codec->codeword,
                            codec->info.n / 8);
}

void wifi_ldpc_dpi_get_codeword_bit(void *handle, int index, int *value) {
    *value = ((Codec *)handle)->codeword[index / 8] >> index % 8 & 1;
}

void wifi_ldpc_dpi_set_llr(void *handle, int index, int value) {
    ((Codec *)handle)->llrs[index] = (int8_t)value;
}

static int decode_layers(Codec *codec, size_t *count) {
    return wifi_ldpc_decode_layers(codec->decoder, codec->llrs, codec->info.n, codec->posteriors,
                                   codec->info.n, &codec->outcome, codec->edges, sizeof *codec->edges,
                                   codec->edge_capacity, count);
}

int wifi_ldpc_dpi_decode(void *handle, int *converged, int *iterations, int *unsatisfied_checks,
                         int *edge_count) {
    Codec *codec = (Codec *)handle;
    size_t count = 0;
    int status = decode_layers(codec, &count);
    if (!status && count > codec->edge_capacity) {
        WifiLdpcEdge *edges = (WifiLdpcEdge *)realloc(codec->edges, count * sizeof *edges);
        if (!edges) return OUT_OF_MEMORY;
        codec->edges = edges;
        codec->edge_capacity = count;
        status = decode_layers(codec, &count);
    }
    *converged = codec->outcome.converged;
    *iterations = codec->outcome.iterations;
    *unsatisfied_checks = codec->outcome.unsatisfied_checks;
    *edge_count = (int)count;
    return status;
}

void wifi_ldpc_dpi_get_posterior(void *handle, int index, int *value) {
    *value = ((Codec *)handle)->posteriors[index];
}

void wifi_ldpc_dpi_get_edge(void *handle, int index, int *iteration, int *row, int *column, int *lane,
                            int *q, int *r, int *p) {
    const WifiLdpcEdge *edge = &((Codec *)handle)->edges[index];
    *iteration = (int)edge->iteration;
    *row = (int)edge->row;
    *column = (int)edge->column;
    *lane = (int)edge->lane;
    *q = edge->q;
    *r = edge->r;
    *p = edge->p;
}

#ifdef __cplusplus
}
#endif
