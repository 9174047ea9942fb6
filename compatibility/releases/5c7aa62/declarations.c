// Made by compatibility/record from the release. Do not edit.
#include <wifi_ldpc.h>

#define SAME(now, released) _Static_assert((now) == (released), #now " has changed")
#define HAS_TYPE(value, ...) \
    _Static_assert(__builtin_types_compatible_p(__typeof__(value), __VA_ARGS__), \
                   "the type of " #value " has changed")
#define FIELD(name, field, type) \
    SAME(offsetof(name, field), offsetof(Released##name, field)); \
    HAS_TYPE(((name *)0)->field, type)

SAME(WIFI_LDPC_BACKEND_AUTO, 0);
SAME(WIFI_LDPC_BACKEND_PORTABLE, 1);
SAME(WIFI_LDPC_BACKEND_SSE41, 2);
SAME(WIFI_LDPC_BACKEND_AVX2, 3);
SAME(WIFI_LDPC_BACKEND_AVX512, 4);
SAME(WIFI_LDPC_BACKEND_NEON, 5);
SAME(WIFI_LDPC_CORRECTION_OFFSET, 0);
SAME(WIFI_LDPC_CORRECTION_NORMALISED, 1);
SAME(WIFI_LDPC_FORMAT_HT, 0);
SAME(WIFI_LDPC_FORMAT_VHT, 1);
SAME(WIFI_LDPC_FORMAT_HE, 2);
SAME(WIFI_LDPC_FORMAT_EHT, 3);
SAME(WIFI_LDPC_EXTRA_AUTO, 0);
SAME(WIFI_LDPC_EXTRA_OFF, 1);
SAME(WIFI_LDPC_EXTRA_ON, 2);
SAME(WIFI_LDPC_SEED_FIRST_BIT_HIGHEST, 0);
SAME(WIFI_LDPC_SEED_FIRST_BIT_LOWEST, 1);
SAME(WIFI_LDPC_SEED_REGISTER, 2);
SAME(WIFI_LDPC_OK, 0);
SAME(WIFI_LDPC_ERROR_POINTER, -1);
SAME(WIFI_LDPC_ERROR_LENGTH, -2);
SAME(WIFI_LDPC_ERROR_CODE, -3);
SAME(WIFI_LDPC_ERROR_VALUE, -4);
SAME(WIFI_LDPC_ERROR_BACKEND, -5);
SAME(WIFI_LDPC_ERROR_NAN, -6);
SAME(WIFI_LDPC_ERROR_PACKET, -7);
SAME(WIFI_LDPC_ERROR_SCRAMBLER, -8);
SAME(WIFI_LDPC_ERROR_NOT_STARTED, -9);
SAME(WIFI_LDPC_ERROR_OVERLAP, -10);
SAME(WIFI_LDPC_ERROR_INTERNAL, -11);
HAS_TYPE((WifiLdpcDecoder *)0, struct WifiLdpcDecoder *);
HAS_TYPE((WifiLdpcPointReceiver *)0, struct WifiLdpcPointReceiver *);
HAS_TYPE((WifiLdpcReceiver *)0, struct WifiLdpcReceiver *);
HAS_TYPE((WifiLdpcTable *)0, struct WifiLdpcTable *);
HAS_TYPE((WifiLdpcStatus *)0, int32_t *);

typedef struct { uint32_t n; uint32_t rate_numerator; uint32_t rate_denominator; } ReleasedWifiLdpcCode;
SAME(sizeof(WifiLdpcCode), sizeof(ReleasedWifiLdpcCode));
SAME(_Alignof(WifiLdpcCode), _Alignof(ReleasedWifiLdpcCode));
FIELD(WifiLdpcCode, n, uint32_t);
FIELD(WifiLdpcCode, rate_numerator, uint32_t);
FIELD(WifiLdpcCode, rate_denominator, uint32_t);

typedef struct { uint32_t n; uint32_t k; uint32_t z; uint32_t block_rows; uint32_t block_columns; } ReleasedWifiLdpcCodeInfo;
SAME(sizeof(WifiLdpcCodeInfo), sizeof(ReleasedWifiLdpcCodeInfo));
SAME(_Alignof(WifiLdpcCodeInfo), _Alignof(ReleasedWifiLdpcCodeInfo));
FIELD(WifiLdpcCodeInfo, n, uint32_t);
FIELD(WifiLdpcCodeInfo, k, uint32_t);
FIELD(WifiLdpcCodeInfo, z, uint32_t);
FIELD(WifiLdpcCodeInfo, block_rows, uint32_t);
FIELD(WifiLdpcCodeInfo, block_columns, uint32_t);

typedef struct { uint32_t max_iterations; uint32_t early_stop; uint32_t rescue; uint32_t backend; uint32_t correction; uint32_t correction_value; float scale; uint32_t reserved[5]; } ReleasedWifiLdpcConfig;
SAME(sizeof(WifiLdpcConfig), sizeof(ReleasedWifiLdpcConfig));
SAME(_Alignof(WifiLdpcConfig), _Alignof(ReleasedWifiLdpcConfig));
FIELD(WifiLdpcConfig, max_iterations, uint32_t);
FIELD(WifiLdpcConfig, early_stop, uint32_t);
FIELD(WifiLdpcConfig, rescue, uint32_t);
FIELD(WifiLdpcConfig, backend, uint32_t);
FIELD(WifiLdpcConfig, correction, uint32_t);
FIELD(WifiLdpcConfig, correction_value, uint32_t);
FIELD(WifiLdpcConfig, scale, float);
FIELD(WifiLdpcConfig, reserved, uint32_t[5]);

typedef struct { uint16_t iterations; uint16_t unsatisfied_checks; uint16_t clipped; uint8_t converged; uint8_t rescued; } ReleasedWifiLdpcOutcome;
SAME(sizeof(WifiLdpcOutcome), sizeof(ReleasedWifiLdpcOutcome));
SAME(_Alignof(WifiLdpcOutcome), _Alignof(ReleasedWifiLdpcOutcome));
FIELD(WifiLdpcOutcome, iterations, uint16_t);
FIELD(WifiLdpcOutcome, unsatisfied_checks, uint16_t);
FIELD(WifiLdpcOutcome, clipped, uint16_t);
FIELD(WifiLdpcOutcome, converged, uint8_t);
FIELD(WifiLdpcOutcome, rescued, uint8_t);

typedef struct { uint32_t offset; uint32_t length; uint32_t fcs_ok; uint32_t eof; } ReleasedWifiLdpcFrame;
SAME(sizeof(WifiLdpcFrame), sizeof(ReleasedWifiLdpcFrame));
SAME(_Alignof(WifiLdpcFrame), _Alignof(ReleasedWifiLdpcFrame));
FIELD(WifiLdpcFrame, offset, uint32_t);
FIELD(WifiLdpcFrame, length, uint32_t);
FIELD(WifiLdpcFrame, fcs_ok, uint32_t);
FIELD(WifiLdpcFrame, eof, uint32_t);

typedef struct { uint32_t format; uint32_t mcs; uint32_t bandwidth_mhz; uint32_t ru_tones; uint32_t streams; uint32_t stbc; uint32_t dcm; uint32_t length; uint32_t symbols; uint32_t padding_factor; uint32_t extra; uint32_t reserved[5]; } ReleasedWifiLdpcPacket;
SAME(sizeof(WifiLdpcPacket), sizeof(ReleasedWifiLdpcPacket));
SAME(_Alignof(WifiLdpcPacket), _Alignof(ReleasedWifiLdpcPacket));
FIELD(WifiLdpcPacket, format, uint32_t);
FIELD(WifiLdpcPacket, mcs, uint32_t);
FIELD(WifiLdpcPacket, bandwidth_mhz, uint32_t);
FIELD(WifiLdpcPacket, ru_tones, uint32_t);
FIELD(WifiLdpcPacket, streams, uint32_t);
FIELD(WifiLdpcPacket, stbc, uint32_t);
FIELD(WifiLdpcPacket, dcm, uint32_t);
FIELD(WifiLdpcPacket, length, uint32_t);
FIELD(WifiLdpcPacket, symbols, uint32_t);
FIELD(WifiLdpcPacket, padding_factor, uint32_t);
FIELD(WifiLdpcPacket, extra, uint32_t);
FIELD(WifiLdpcPacket, reserved, uint32_t[5]);

typedef struct { uint32_t data; uint32_t shortened; uint32_t parity; uint32_t punctured; uint32_t repeated; } ReleasedWifiLdpcCodewordPlan;
SAME(sizeof(WifiLdpcCodewordPlan), sizeof(ReleasedWifiLdpcCodewordPlan));
SAME(_Alignof(WifiLdpcCodewordPlan), _Alignof(ReleasedWifiLdpcCodewordPlan));
FIELD(WifiLdpcCodewordPlan, data, uint32_t);
FIELD(WifiLdpcCodewordPlan, shortened, uint32_t);
FIELD(WifiLdpcCodewordPlan, parity, uint32_t);
FIELD(WifiLdpcCodewordPlan, punctured, uint32_t);
FIELD(WifiLdpcCodewordPlan, repeated, uint32_t);

typedef struct { WifiLdpcCode code; uint32_t psdu_length; uint32_t n_pld; uint32_t n_cw; uint32_t n_avbits; uint32_t n_shrt; uint32_t n_punc; uint32_t n_rep; uint32_t n_sym; uint32_t n_cbps; uint32_t padding_factor; uint32_t extra; uint32_t tie; } ReleasedWifiLdpcPlan;
SAME(sizeof(WifiLdpcPlan), sizeof(ReleasedWifiLdpcPlan));
SAME(_Alignof(WifiLdpcPlan), _Alignof(ReleasedWifiLdpcPlan));
FIELD(WifiLdpcPlan, code, WifiLdpcCode);
FIELD(WifiLdpcPlan, psdu_length, uint32_t);
FIELD(WifiLdpcPlan, n_pld, uint32_t);
FIELD(WifiLdpcPlan, n_cw, uint32_t);
FIELD(WifiLdpcPlan, n_avbits, uint32_t);
FIELD(WifiLdpcPlan, n_shrt, uint32_t);
FIELD(WifiLdpcPlan, n_punc, uint32_t);
FIELD(WifiLdpcPlan, n_rep, uint32_t);
FIELD(WifiLdpcPlan, n_sym, uint32_t);
FIELD(WifiLdpcPlan, n_cbps, uint32_t);
FIELD(WifiLdpcPlan, padding_factor, uint32_t);
FIELD(WifiLdpcPlan, extra, uint32_t);
FIELD(WifiLdpcPlan, tie, uint32_t);

typedef struct { uint32_t success; uint32_t failed_codewords; uint32_t iterations; uint32_t scrambler_seed; uint32_t service; } ReleasedWifiLdpcReport;
SAME(sizeof(WifiLdpcReport), sizeof(ReleasedWifiLdpcReport));
SAME(_Alignof(WifiLdpcReport), _Alignof(ReleasedWifiLdpcReport));
FIELD(WifiLdpcReport, success, uint32_t);
FIELD(WifiLdpcReport, failed_codewords, uint32_t);
FIELD(WifiLdpcReport, iterations, uint32_t);
FIELD(WifiLdpcReport, scrambler_seed, uint32_t);
FIELD(WifiLdpcReport, service, uint32_t);

HAS_TYPE(wifi_ldpc_code_at, WifiLdpcStatus (size_t index, WifiLdpcCode *code));
HAS_TYPE(wifi_ldpc_payload_bits, size_t (WifiLdpcCode code));
HAS_TYPE(wifi_ldpc_code_info, WifiLdpcStatus (WifiLdpcCode code, WifiLdpcCodeInfo *info, size_t info_size));
HAS_TYPE(wifi_ldpc_base_matrix, WifiLdpcStatus (WifiLdpcCode code, int16_t *shifts, size_t shift_count));
HAS_TYPE(wifi_ldpc_unsatisfied_checks, WifiLdpcStatus (WifiLdpcCode code, const uint8_t *word, size_t word_bytes, size_t *count));
HAS_TYPE(wifi_ldpc_encode, WifiLdpcStatus (WifiLdpcCode code, const uint8_t *payloads, size_t payload_bytes, uint8_t *codewords, size_t codeword_bytes));
HAS_TYPE(wifi_ldpc_config_default, WifiLdpcConfig (void));
HAS_TYPE(wifi_ldpc_config_set_llr_units, WifiLdpcStatus (WifiLdpcConfig *config, float units));
HAS_TYPE(wifi_ldpc_backend_is_available, bool (uint32_t backend));
HAS_TYPE(wifi_ldpc_decoder_new, WifiLdpcStatus (WifiLdpcCode code, const WifiLdpcConfig *config, WifiLdpcDecoder **decoder));
HAS_TYPE(wifi_ldpc_decoder_new_named, WifiLdpcStatus (WifiLdpcCode code, const char *algorithm, const WifiLdpcConfig *config, WifiLdpcDecoder **decoder));
HAS_TYPE(wifi_ldpc_decoder_free, void (WifiLdpcDecoder *decoder));
HAS_TYPE(wifi_ldpc_decode_i8, WifiLdpcStatus (WifiLdpcDecoder *decoder, const int8_t *llrs, size_t llr_count, uint8_t *bits, size_t bit_bytes, WifiLdpcOutcome *outcomes, size_t codeword_count));
HAS_TYPE(wifi_ldpc_decode_f32, WifiLdpcStatus (WifiLdpcDecoder *decoder, const float *llrs, size_t llr_count, uint8_t *bits, size_t bit_bytes, WifiLdpcOutcome *outcomes, size_t codeword_count));
HAS_TYPE(wifi_ldpc_decode_f32_positive_is_one, WifiLdpcStatus (WifiLdpcDecoder *decoder, const float *llrs, size_t llr_count, uint8_t *bits, size_t bit_bytes, WifiLdpcOutcome *outcomes, size_t codeword_count));
HAS_TYPE(wifi_ldpc_decode_marked, WifiLdpcStatus (WifiLdpcDecoder *decoder, const int8_t *llrs, size_t llr_count, uint8_t *bits, size_t bit_bytes, WifiLdpcOutcome *outcomes, size_t codeword_count));
HAS_TYPE(wifi_ldpc_decode_hard, WifiLdpcStatus (WifiLdpcDecoder *decoder, const uint8_t *words, size_t word_bytes, uint8_t *bits, size_t bit_bytes, WifiLdpcOutcome *outcomes, size_t codeword_count));
HAS_TYPE(wifi_ldpc_fcs, WifiLdpcStatus (const uint8_t *body, size_t body_bytes, uint8_t *fcs));
HAS_TYPE(wifi_ldpc_fcs_is_valid, bool (const uint8_t *frame, size_t frame_bytes));
HAS_TYPE(wifi_ldpc_ampdu_length, WifiLdpcStatus (uint32_t format, const uint8_t *frames, size_t frame_bytes, const size_t *lengths, size_t frame_count, size_t *length));
HAS_TYPE(wifi_ldpc_ampdu_build, WifiLdpcStatus (uint32_t format, const uint8_t *frames, size_t frame_bytes, const size_t *lengths, size_t frame_count, uint8_t *psdu, size_t psdu_bytes));
HAS_TYPE(wifi_ldpc_ampdu_frames, WifiLdpcStatus (uint32_t format, const uint8_t *psdu, size_t psdu_bytes, WifiLdpcFrame *frames, size_t frame_size, size_t capacity, size_t *count));
HAS_TYPE(wifi_ldpc_ampdu_is_intact, bool (uint32_t format, const uint8_t *psdu, size_t psdu_bytes));
HAS_TYPE(wifi_ldpc_codeword_plans, WifiLdpcStatus (const WifiLdpcPacket *packet, WifiLdpcCodewordPlan *plans, size_t plan_size, size_t plan_count));
HAS_TYPE(wifi_ldpc_symbol_bits, WifiLdpcStatus (const WifiLdpcPacket *packet, uint32_t *bits, size_t symbol_count));
HAS_TYPE(wifi_ldpc_tone_count, size_t (const WifiLdpcPacket *packet));
HAS_TYPE(wifi_ldpc_tone_map, WifiLdpcStatus (const WifiLdpcPacket *packet, uint32_t *tones, size_t tone_count));
HAS_TYPE(wifi_ldpc_bcc_user_duration, WifiLdpcStatus (const WifiLdpcPacket *user, uint32_t encoders, uint32_t *symbols, uint32_t *padding_factor));
HAS_TYPE(wifi_ldpc_align_users, WifiLdpcStatus (WifiLdpcPacket *users, size_t user_count, uint32_t least_symbols, uint32_t least_padding_factor));
HAS_TYPE(wifi_ldpc_packet_set_raw_mode, WifiLdpcStatus (WifiLdpcPacket *packet, uint32_t n_cbps, uint16_t rate_numerator, uint16_t rate_denominator));
HAS_TYPE(wifi_ldpc_packet_set_partial_block, WifiLdpcStatus (WifiLdpcPacket *packet, uint32_t block));
HAS_TYPE(wifi_ldpc_plan, WifiLdpcStatus (const WifiLdpcPacket *packet, WifiLdpcPlan *plan));
HAS_TYPE(wifi_ldpc_points_per_symbol, size_t (const WifiLdpcPacket *packet));
HAS_TYPE(wifi_ldpc_transmit_points, WifiLdpcStatus (const WifiLdpcPacket *packet, uint32_t scrambler_seed, uint32_t service, const uint8_t *psdu, size_t psdu_bytes, float *points, size_t point_count));
HAS_TYPE(wifi_ldpc_point_receiver_new, WifiLdpcStatus (const char *algorithm, const WifiLdpcConfig *config, WifiLdpcPointReceiver **receiver));
HAS_TYPE(wifi_ldpc_point_receiver_free, void (WifiLdpcPointReceiver *receiver));
HAS_TYPE(wifi_ldpc_point_receiver_start, WifiLdpcStatus (WifiLdpcPointReceiver *receiver, const WifiLdpcPacket *packet));
HAS_TYPE(wifi_ldpc_point_receiver_push_f32, WifiLdpcStatus (WifiLdpcPointReceiver *receiver, const float *points, size_t point_count, const float *weights, size_t weight_count, uint8_t *psdu, size_t psdu_bytes, WifiLdpcOutcome *outcomes, size_t outcome_count));
HAS_TYPE(wifi_ldpc_point_receiver_push_i16, WifiLdpcStatus (WifiLdpcPointReceiver *receiver, const int16_t *points, size_t point_count, float scale, const float *weights, size_t weight_count, uint8_t *psdu, size_t psdu_bytes, WifiLdpcOutcome *outcomes, size_t outcome_count));
HAS_TYPE(wifi_ldpc_point_receiver_finish, WifiLdpcStatus (WifiLdpcPointReceiver *receiver, WifiLdpcReport *report));
HAS_TYPE(wifi_ldpc_receiver_new, WifiLdpcStatus (const WifiLdpcConfig *config, WifiLdpcReceiver **receiver));
HAS_TYPE(wifi_ldpc_receiver_new_named, WifiLdpcStatus (const char *algorithm, const WifiLdpcConfig *config, WifiLdpcReceiver **receiver));
HAS_TYPE(wifi_ldpc_receiver_free, void (WifiLdpcReceiver *receiver));
HAS_TYPE(wifi_ldpc_receiver_start, WifiLdpcStatus (WifiLdpcReceiver *receiver, const WifiLdpcPacket *packet));
HAS_TYPE(wifi_ldpc_receiver_push_f32, WifiLdpcStatus (WifiLdpcReceiver *receiver, const float *llrs, size_t llr_count, uint8_t *psdu, size_t psdu_bytes, WifiLdpcOutcome *outcomes, size_t outcome_count));
HAS_TYPE(wifi_ldpc_receiver_push_i8, WifiLdpcStatus (WifiLdpcReceiver *receiver, const int8_t *llrs, size_t llr_count, uint8_t *psdu, size_t psdu_bytes, WifiLdpcOutcome *outcomes, size_t outcome_count));
HAS_TYPE(wifi_ldpc_receiver_decoded, size_t (const WifiLdpcReceiver *receiver));
HAS_TYPE(wifi_ldpc_receiver_finish, WifiLdpcStatus (WifiLdpcReceiver *receiver, WifiLdpcReport *report));
HAS_TYPE(wifi_ldpc_decode_soft_i8, WifiLdpcStatus (WifiLdpcDecoder *decoder, const int8_t *llrs, size_t llr_count, int8_t *posteriors, size_t posterior_count, WifiLdpcOutcome *outcome));
HAS_TYPE(wifi_ldpc_decode_soft_f32, WifiLdpcStatus (WifiLdpcDecoder *decoder, const float *llrs, size_t llr_count, int8_t *posteriors, size_t posterior_count, WifiLdpcOutcome *outcome));
HAS_TYPE(wifi_ldpc_quantise, WifiLdpcStatus (WifiLdpcCode code, const float *llrs, size_t llr_count, int8_t *fixed, size_t fixed_count, float *scale));
HAS_TYPE(wifi_ldpc_status_message, const char * (WifiLdpcStatus status));
HAS_TYPE(wifi_ldpc_table_new, WifiLdpcStatus (const int16_t *shifts, size_t shift_count, uint32_t block_columns, uint32_t z, WifiLdpcTable **table));
HAS_TYPE(wifi_ldpc_table_free, void (WifiLdpcTable *table));
HAS_TYPE(wifi_ldpc_table_info, WifiLdpcStatus (const WifiLdpcTable *table, WifiLdpcCodeInfo *info, size_t info_size));
HAS_TYPE(wifi_ldpc_table_encode, WifiLdpcStatus (const WifiLdpcTable *table, const uint8_t *payloads, size_t payload_bytes, uint8_t *codewords, size_t codeword_bytes));
HAS_TYPE(wifi_ldpc_table_decoder_new, WifiLdpcStatus (const WifiLdpcTable *table, const char *algorithm, const WifiLdpcConfig *config, WifiLdpcDecoder **decoder));
HAS_TYPE(wifi_ldpc_transmit, WifiLdpcStatus (const WifiLdpcPacket *packet, uint32_t scrambler_seed, uint32_t service, const uint8_t *psdu, size_t psdu_bytes, uint8_t *coded, size_t coded_bytes));
HAS_TYPE(wifi_ldpc_encode_scrambled, WifiLdpcStatus (const WifiLdpcPacket *packet, const uint8_t *scrambled, size_t scrambled_bytes, uint8_t *coded, size_t coded_bytes));
HAS_TYPE(wifi_ldpc_scramble, WifiLdpcStatus (uint32_t format, uint32_t scrambler_seed, uint8_t *bits, size_t bit_bytes));
HAS_TYPE(wifi_ldpc_respell_seed, WifiLdpcStatus (uint32_t from, uint32_t to, uint32_t *seed));
HAS_TYPE(wifi_ldpc_version, const char * (void));
