// libwifi_ldpc: the LDPC codec of IEEE 802.11n, ac, ax and be. MIT OR Apache-2.0.
//
// Bits are packed LSB first: bit i is bit i % 8 of byte i / 8. A positive LLR means bit 0, and
// int8_t LLRs have 4 units to an LLR of 1.
//
// Pointers. Each must be valid for its length during the call, and none is kept after it. A
// buffer of length 0 may be null. Outputs must not overlap each other or an input. Null pointers,
// wrong lengths and unknown enum values give an error status, and no panic reaches the caller.
//
// Threads. A handle may be used by one thread at a time, and may move between threads. Different
// handles, and the functions that take none, may be used from any number of threads at once.
//
// Memory. Only the _new functions allocate. They need up to 160 KiB of stack, and the others
// under 64 KiB.

#ifndef WIFI_LDPC_H
#define WIFI_LDPC_H

// Made by cbindgen from crates/capi/src. Do not edit.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The best back end for this CPU.
#define WIFI_LDPC_BACKEND_AUTO 0

// Plain code, for any CPU.
#define WIFI_LDPC_BACKEND_PORTABLE 1

// 128-bit x86-64 vectors.
#define WIFI_LDPC_BACKEND_SSE41 2

// 256-bit x86-64 vectors.
#define WIFI_LDPC_BACKEND_AVX2 3

// 512-bit x86-64 vectors.
#define WIFI_LDPC_BACKEND_AVX512 4

// 128-bit AArch64 vectors.
#define WIFI_LDPC_BACKEND_NEON 5

// Min-sum less 0 to 15 units.
#define WIFI_LDPC_CORRECTION_OFFSET 0

// Min-sum times 1 to 16 sixteenths.
#define WIFI_LDPC_CORRECTION_NORMALISED 1

// 802.11n.
#define WIFI_LDPC_FORMAT_HT 0

// 802.11ac.
#define WIFI_LDPC_FORMAT_VHT 1

// 802.11ax.
#define WIFI_LDPC_FORMAT_HE 2

// 802.11be.
#define WIFI_LDPC_FORMAT_EHT 3

// The standard's test decides on the extra symbol.
#define WIFI_LDPC_EXTRA_AUTO 0

// There is no extra symbol.
#define WIFI_LDPC_EXTRA_OFF 1

// There is an extra symbol.
#define WIFI_LDPC_EXTRA_ON 2

// A decoder for one code.
typedef struct WifiLdpcDecoder WifiLdpcDecoder;

// A receiver of packets, one after another.
typedef struct WifiLdpcReceiver WifiLdpcReceiver;

// One of the 12 codes, such as `{1944, 5, 6}`.
typedef struct {
  // 648, 1296 or 1944.
  uint32_t n;
  // The rate is 1/2, 2/3, 3/4 or 5/6.
  uint32_t rate_numerator;
  // See `rate_numerator`.
  uint32_t rate_denominator;
} WifiLdpcCode;

// 0 for success, or one of the negative `WIFI_LDPC_ERROR_` values.
typedef int32_t WifiLdpcStatus;

// A decoder's settings. Start from `wifi_ldpc_config_default()`.
typedef struct {
  // The most iterations for a codeword, up to 65535.
  uint32_t max_iterations;
  // 1 to stop as soon as a codeword has converged, or 0.
  uint32_t early_stop;
  // 1 to give the codewords that fail up to 50 iterations of sum-product, or 0.
  uint32_t rescue;
  // A `WIFI_LDPC_BACKEND_` value.
  uint32_t backend;
  // A `WIFI_LDPC_CORRECTION_` value.
  uint32_t correction;
  // Its units or sixteenths.
  uint32_t correction_value;
  // The units for a float LLR of 1, or 0 to find each codeword's scale.
  float scale;
  // Room for later settings. It must be zero.
  uint32_t reserved[5];
} WifiLdpcConfig;

// How the decoding of one codeword went.
typedef struct {
  // The iterations used.
  uint16_t iterations;
  // The checks that the output still fails.
  uint16_t unsatisfied_checks;
  // The float LLRs that were clipped.
  uint16_t clipped;
  // 1 if every check holds and no information bit is undecided, or 0.
  uint8_t converged;
  // 1 if it was the rescue that converged, or 0.
  uint8_t rescued;
} WifiLdpcOutcome;

// A packet. Zero it, and then set the format, the MCS, a width and a size.
typedef struct {
  // A `WIFI_LDPC_FORMAT_` value.
  uint32_t format;
  // The modulation and coding scheme.
  uint32_t mcs;
  // 20, 40, 80, 160 or 320, or 0 with `ru_tones`.
  uint32_t bandwidth_mhz;
  // All the tones of an HE or EHT resource unit, such as 242, or 726 for 484+242. Or 0.
  uint32_t ru_tones;
  // Spatial streams, beyond HT. 0 means 1.
  uint32_t streams;
  // 1 for space-time block coding, or 0.
  uint32_t stbc;
  // 1 for HE's dual carrier modulation, or 0.
  uint32_t dcm;
  // The PSDU's octets, or beyond HT the APEP_LENGTH. 0 with `symbols`.
  uint32_t length;
  // The signalled number of symbols, for a receiver beyond HT. Or 0.
  uint32_t symbols;
  // The signalled pre-FEC padding factor that goes with `symbols`. 0 means 4.
  uint32_t padding_factor;
  // A `WIFI_LDPC_EXTRA_` value. With `symbols`, it is the signalled flag.
  uint32_t extra;
  // Room for later fields. It must be zero.
  uint32_t reserved[5];
} WifiLdpcPacket;

// A packet's layout, under the standard's names.
typedef struct {
  // The code.
  WifiLdpcCode code;
  // The octets that it has room for.
  uint32_t psdu_length;
  // Data bits.
  uint32_t n_pld;
  // Codewords.
  uint32_t n_cw;
  // Coded bits, without post-FEC padding.
  uint32_t n_avbits;
  // Shortened bits.
  uint32_t n_shrt;
  // Punctured bits.
  uint32_t n_punc;
  // Repeated bits.
  uint32_t n_rep;
  // Symbols.
  uint32_t n_sym;
  // Coded bits in a whole symbol.
  uint32_t n_cbps;
  // The pre-FEC padding factor.
  uint32_t padding_factor;
  // 1 with the extra symbol, or 0.
  uint32_t extra;
  // 1 where other implementations may add the extra symbol against the rule, or 0.
  uint32_t tie;
} WifiLdpcPlan;

// How a whole packet went.
typedef struct {
  // 1 if every codeword converged and the scrambler seed is valid, or 0.
  uint32_t success;
  // Codewords that did not converge.
  uint32_t failed_codewords;
  // Iterations over all codewords.
  uint32_t iterations;
  // The transmitter's seed, or 0.
  uint32_t scrambler_seed;
  // The descrambled SERVICE field.
  uint32_t service;
} WifiLdpcReport;

// Success. A codeword that does not converge is still a successful call.
#define WIFI_LDPC_OK 0

// A pointer is null or misaligned.
#define WIFI_LDPC_ERROR_POINTER -1

// A buffer has the wrong length.
#define WIFI_LDPC_ERROR_LENGTH -2

// No such code.
#define WIFI_LDPC_ERROR_CODE -3

// An enum value is unknown, or a setting is out of range.
#define WIFI_LDPC_ERROR_VALUE -4

// This CPU cannot run the back end.
#define WIFI_LDPC_ERROR_BACKEND -5

// An LLR is NaN.
#define WIFI_LDPC_ERROR_NAN -6

// No such mode, packet length or signalled fields.
#define WIFI_LDPC_ERROR_PACKET -7

// The scrambler seed or the SERVICE field is invalid.
#define WIFI_LDPC_ERROR_SCRAMBLER -8

// No packet was started.
#define WIFI_LDPC_ERROR_NOT_STARTED -9

// An input and an output overlap.
#define WIFI_LDPC_ERROR_OVERLAP -10

// A bug in the library.
#define WIFI_LDPC_ERROR_INTERNAL -11

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The information bits k of a code, or 0 if there is no such code. A payload takes (k + 7) / 8
// bytes, and a codeword n / 8.
size_t wifi_ldpc_payload_bits(WifiLdpcCode code);

// Encodes one payload, or any number of them one after another.
WifiLdpcStatus wifi_ldpc_encode(WifiLdpcCode code,
                                const uint8_t *payloads,
                                size_t payload_bytes,
                                uint8_t *codewords,
                                size_t codeword_bytes);

// Makes a decoder, or stores null. `config` may be null for the default.
WifiLdpcStatus wifi_ldpc_decoder_new(WifiLdpcCode code,
                                     const WifiLdpcConfig *config,
                                     WifiLdpcDecoder **decoder);

// Frees a decoder. Null is allowed.
void wifi_ldpc_decoder_free(WifiLdpcDecoder *decoder);

// Decodes one codeword or a batch: `codeword_count` of them, from n LLRs each. `bits` gets their
// payloads, or their whole codewords if it has n / 8 bytes for each.
WifiLdpcStatus wifi_ldpc_decode_i8(WifiLdpcDecoder *decoder,
                                   const int8_t *llrs,
                                   size_t llr_count,
                                   uint8_t *bits,
                                   size_t bit_bytes,
                                   WifiLdpcOutcome *outcomes,
                                   size_t codeword_count);

// As `wifi_ldpc_decode_i8`, from float LLRs of any scale. An infinity is a certain bit.
WifiLdpcStatus wifi_ldpc_decode_f32(WifiLdpcDecoder *decoder,
                                    const float *llrs,
                                    size_t llr_count,
                                    uint8_t *bits,
                                    size_t bit_bytes,
                                    WifiLdpcOutcome *outcomes,
                                    size_t codeword_count);

// Decodes one codeword into its first k or all n posterior LLRs. A decoder with the rescue has
// none, and gives `WIFI_LDPC_ERROR_VALUE`.
WifiLdpcStatus wifi_ldpc_decode_soft_i8(WifiLdpcDecoder *decoder,
                                        const int8_t *llrs,
                                        size_t llr_count,
                                        int8_t *posteriors,
                                        size_t posterior_count,
                                        WifiLdpcOutcome *outcome);

// The default settings: 20 iterations of offset min-sum, early stop and the automatic scale.
WifiLdpcConfig wifi_ldpc_config_default(void);

// Works out a packet's layout.
WifiLdpcStatus wifi_ldpc_plan(const WifiLdpcPacket *packet, WifiLdpcPlan *plan);

// Scrambles, encodes and rate-matches a PSDU into (n_avbits + 7) / 8 bytes. The seed is 1 to
// 127, or to 2047 for EHT. `service` is the SERVICE field, which is 0 but for VHT's CRC.
WifiLdpcStatus wifi_ldpc_transmit(const WifiLdpcPacket *packet,
                                  uint32_t scrambler_seed,
                                  uint32_t service,
                                  const uint8_t *psdu,
                                  size_t psdu_bytes,
                                  uint8_t *coded,
                                  size_t coded_bytes);

// As `wifi_ldpc_transmit`, from n_pld bits that are padded and scrambled already.
WifiLdpcStatus wifi_ldpc_encode_scrambled(const WifiLdpcPacket *packet,
                                          const uint8_t *scrambled,
                                          size_t scrambled_bytes,
                                          uint8_t *coded,
                                          size_t coded_bytes);

// Whether the last four octets of a MAC frame are its FCS. False for a null pointer.
bool wifi_ldpc_fcs_is_valid(const uint8_t *frame, size_t frame_bytes);

// Makes a receiver, or stores null. `config` may be null for the default.
WifiLdpcStatus wifi_ldpc_receiver_new(const WifiLdpcConfig *config, WifiLdpcReceiver **receiver);

// Frees a receiver. Null is allowed.
void wifi_ldpc_receiver_free(WifiLdpcReceiver *receiver);

// Starts a packet, and drops any that was under way.
WifiLdpcStatus wifi_ldpc_receiver_start(WifiLdpcReceiver *receiver, const WifiLdpcPacket *packet);

// Takes the packet's next LLRs, a symbol's or all of them, without post-FEC padding. Each
// codeword that they complete is decoded into its place in `psdu` and in `outcomes`.
//
// Give the same buffers in each call: `psdu` with the packet's length, or up to the plan's
// psdu_length, and `outcomes` with n_cw items or none.
WifiLdpcStatus wifi_ldpc_receiver_push_f32(WifiLdpcReceiver *receiver,
                                           const float *llrs,
                                           size_t llr_count,
                                           uint8_t *psdu,
                                           size_t psdu_bytes,
                                           WifiLdpcOutcome *outcomes,
                                           size_t outcome_count);

// As `wifi_ldpc_receiver_push_f32`, from LLRs in the decoder's units.
WifiLdpcStatus wifi_ldpc_receiver_push_i8(WifiLdpcReceiver *receiver,
                                          const int8_t *llrs,
                                          size_t llr_count,
                                          uint8_t *psdu,
                                          size_t psdu_bytes,
                                          WifiLdpcOutcome *outcomes,
                                          size_t outcome_count);

// How many of the packet's codewords are decoded so far. 0 for a null pointer.
size_t wifi_ldpc_receiver_decoded(const WifiLdpcReceiver *receiver);

// Ends the packet. If LLRs are still to come, it is `WIFI_LDPC_ERROR_LENGTH` and stays open.
WifiLdpcStatus wifi_ldpc_receiver_finish(WifiLdpcReceiver *receiver, WifiLdpcReport *report);

// What a status means. The text is static, and never null.
const char *wifi_ldpc_status_message(WifiLdpcStatus status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* WIFI_LDPC_H */
