// libwifi_ldpc: the LDPC codec of IEEE 802.11n, ac, ax, be, bn and ad. MIT OR Apache-2.0.
//
// Link with `pkg-config --cflags --libs wifi_ldpc`. This program encodes a codeword and decodes it,
// and then sends a packet as constellation points and receives it:
//
//     #include <string.h>
//     #include <wifi_ldpc.h>
//
//     int main(void) {
//         WifiLdpcCode code = {648, 2, 3};  // n = 648 and k = 432 bits
//         uint8_t payload[54] = "hello", codeword[81], decoded[54];
//         if (wifi_ldpc_encode(code, payload, 54, codeword, 81)) return 1;
//
//         float llrs[648];
//         for (int i = 0; i < 648; i++) llrs[i] = codeword[i / 8] >> i % 8 & 1 ? -1.0f : 1.0f;
//         llrs[7] = -llrs[7];
//
//         WifiLdpcDecoder *decoder;
//         WifiLdpcOutcome outcome;
//         if (wifi_ldpc_decoder_new(code, NULL, &decoder)) return 1;
//         WifiLdpcStatus status = wifi_ldpc_decode_f32(decoder, llrs, 648, decoded, 54, &outcome, 1);
//         wifi_ldpc_decoder_free(decoder);
//         if (status || !outcome.converged || memcmp(decoded, payload, 54)) return 1;
//
//         WifiLdpcPacket packet = {.format = WIFI_LDPC_FORMAT_HT, .mcs = 4, .bandwidth_mhz = 20, .length = 54};
//         WifiLdpcPlan plan;
//         if (wifi_ldpc_plan(&packet, &plan)) return 1;
//         size_t count = plan.n_sym * wifi_ldpc_points_per_symbol(&packet);
//         float points[2 * 1024];  // I and Q of at least `count` points
//         if (wifi_ldpc_transmit_points(&packet, 93, 0, payload, 54, points, count)) return 1;
//
//         WifiLdpcPointReceiver *receiver;
//         WifiLdpcReport report;
//         if (wifi_ldpc_point_receiver_new(NULL, NULL, &receiver)) return 1;
//         status = wifi_ldpc_point_receiver_start(receiver, &packet);
//         if (!status) status = wifi_ldpc_point_receiver_push_f32(receiver, points, count, NULL, 0, decoded, 54, NULL, 0);
//         if (!status) status = wifi_ldpc_point_receiver_finish(receiver, &report);
//         wifi_ldpc_point_receiver_free(receiver);
//         return status || !report.success || memcmp(decoded, payload, 54);
//     }
//
// Functions. Each name starts with wifi_ldpc_, and each _new has a _free.
//   Codes               code_at, code_info, payload_bits, base_matrix, unsatisfied_checks
//   Encoding            encode
//   Decoding            decoder_new, then decode_f32, decode_i8, decode_hard or decode_soft_f32
//   Checking hardware   decode_layers
//   Your own QC code    table_new, table_encode, table_decoder_new
//   A packet's layout   plan, packet_check, codeword_plans, symbol_bits, tone_map, align_users
//   Sending a packet    transmit for coded bits, or transmit_points
//   Receiving LLRs      receiver_new, then _start, _push_f32 or _push_i8, and _finish
//   Receiving points    point_receiver_new, then _start, _push_f32 or _push_i16, and _finish
//   Points to LLRs      demap_f32, demap_i16
//   Signal fields       read_signal, write_signal
//   Subcarriers         tones_new, then _counts, _list, _extract or _insert
//   MAC frames          fcs, fcs_is_valid, ampdu_build, psdu_frames, receiver_verdict, point_receiver_verdict
//
// Bits are packed LSB first: bit i is bit i % 8 of byte i / 8. A codeword is its k information bits
// and then its parity. An LLR is ln(P(0) / P(1)), so a positive one means bit 0, and 0 is an erasure.
// int8_t LLRs have 4 units to an LLR of 1 unless wifi_ldpc_config_set_llr_units says otherwise.
// A point is I and then Q, at a mean power of 1, and counts as one item. Points are in the order
// symbol, stream, and data tone from the lowest up.
//
// Errors. A status is 0 or negative, and wifi_ldpc_status_message puts it into words. A codeword
// that could not be corrected is not an error: look at its WifiLdpcOutcome, or the WifiLdpcReport.
//
// Algorithms, for the functions that take one by name:
//   "fast"                  8-bit layered offset min-sum in SIMD, the default. It finds the scale of floats.
//   "fast-offset:1"         The same with another offset. "fast-normalised:13" has a factor instead.
//   "rescue"                fast, and then sum-product for the codewords that it fails on.
//   "deep", "deep:6"        fast, and then a search at effort 1 to 6, or 4. It corrects the most.
//   "model:llr=5"           A bit-true model of a hardware decoder, with chosen word widths.
//   "sum-product", "min-sum", "normalised-min-sum:0.8", "offset-min-sum:0.5", "bit-flipping"
//                           Textbook decoders in floating point, which are slow. They flood, unless
//                           "layered-" comes first. Give them LLRs of their true scale.
//
// Pointers. Each must be valid for its length during the call, and none is kept after it. A
// buffer of length 0 may be null. Null pointers, wrong lengths, unknown enum values, and outputs
// that overlap each other or an input give an error status, and no panic reaches the caller.
//
// NaN. A NaN among the LLRs is WIFI_LDPC_ERROR_NAN, and then none of the call's outputs can be
// trusted. A decoder can be used again at once. A receiver reports it no later than the call that
// completes its codeword, and drops the packet.
//
// Growth. Where a struct says that it can grow, later versions may add fields at its end, so its
// functions take its sizeof. Fields that the running library does not know are set to zero. The
// other structs keep their layouts.
//
// Threads. A handle may be used by one thread at a time, and may move between threads. Different
// handles, and the functions that take none, may be used from any number of threads at once.
//
// Memory. Only these allocate: the _new functions, wifi_ldpc_align_users, wifi_ldpc_ampdu_length,
// wifi_ldpc_ampdu_build, and algorithms by name other than the kinds of fast, rescue and deep.
// A WifiLdpcTable also allocates to encode if its parity part is neither dual diagonals nor a
// triangle, and to decode payloads that are not its first block columns.
// wifi_ldpc_decoder_new and wifi_ldpc_receiver_new need up to 160 KiB of stack, and the other _new
// functions up to 512 KiB. The rest need under 64 KiB, or 128 KiB with an algorithm by name.

#ifndef WIFI_LDPC_H
#define WIFI_LDPC_H

// Made by cbindgen from crates/capi/src. Do not edit.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The version of this header. `wifi_ldpc_version()` gives the running library's.
#define WIFI_LDPC_VERSION "0.1.0"
#define WIFI_LDPC_VERSION_MAJOR 0
#define WIFI_LDPC_VERSION_MINOR 1
#define WIFI_LDPC_VERSION_PATCH 0

// The best back end for this CPU. All back ends give the same results.
#define WIFI_LDPC_BACKEND_AUTO 0

// Plain code, for any CPU.
#define WIFI_LDPC_BACKEND_PORTABLE 1

// x86-64 with SSE4.1, in 128-bit vectors.
#define WIFI_LDPC_BACKEND_SSE41 2

// x86-64 with AVX2, in 256-bit vectors.
#define WIFI_LDPC_BACKEND_AVX2 3

// x86-64 with AVX-512BW. It decodes with the same 256-bit kernel as AVX2. Only on AMD's CPUs does it
// use 512-bit vectors, and only to quantise floats.
#define WIFI_LDPC_BACKEND_AVX512 4

// AArch64 with NEON, in 128-bit vectors.
#define WIFI_LDPC_BACKEND_NEON 5

// Offset min-sum: each message is 0 to 15 units smaller in magnitude. The default is 2.
#define WIFI_LDPC_CORRECTION_OFFSET 0

// Normalised min-sum: each message is multiplied by 1 to 16 sixteenths.
#define WIFI_LDPC_CORRECTION_NORMALISED 1

// `int8_t` LLRs have 4 units to an LLR of 1, and floats may have any scale.
#define WIFI_LDPC_LLR_UNITS_DEFAULT 0.0

// LLRs of either type may have any scale.
#define WIFI_LDPC_LLR_UNITS_AUTO -1.0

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

// EHT's seed as this library takes it: the sequence's first 11 bits, with the first on top.
#define WIFI_LDPC_SEED_FIRST_BIT_HIGHEST 0

// The same bits with the first lowest, as in SCRAMBLER_INITIAL_VALUE.
#define WIFI_LDPC_SEED_FIRST_BIT_LOWEST 1

// The register before the first clock, with x11 on top.
#define WIFI_LDPC_SEED_REGISTER 2

// Bins as an FFT gives them: subcarrier 0 first, and the negative ones in the second half.
#define WIFI_LDPC_BINS_NATURAL 0

// Bins as after fftshift: from the lowest frequency up, with subcarrier 0 in bin N/2.
#define WIFI_LDPC_BINS_SHIFTED 1

// No mistake is suspected.
#define WIFI_LDPC_CAUSE_NONE 0

// The SERVICE field should be zero and is not, and no known mistake explains that.
#define WIFI_LDPC_CAUSE_UNKNOWN 1

// The LLRs have the opposite sign, or the points are negated.
#define WIFI_LDPC_CAUSE_OPPOSITE_SIGN 2

// The packet is HE, and was decoded as EHT.
#define WIFI_LDPC_CAUSE_HE 3

// The packet is EHT, and was decoded as HE.
#define WIFI_LDPC_CAUSE_EHT 4

// A decoder for one code.
typedef struct WifiLdpcDecoder WifiLdpcDecoder;

// A receiver of packets from their points, one after another.
typedef struct WifiLdpcPointReceiver WifiLdpcPointReceiver;

// A receiver of packets, one after another.
typedef struct WifiLdpcReceiver WifiLdpcReceiver;

// Any quasi-cyclic code. It never changes, so threads may share it.
typedef struct WifiLdpcTable WifiLdpcTable;

// The data and pilot subcarriers of a channel or a resource unit.
typedef struct WifiLdpcTones WifiLdpcTones;

// 0 for success, or one of the negative `WIFI_LDPC_ERROR_` values.
typedef int32_t WifiLdpcStatus;

// A code by its length and its rate, such as `{1944, 5, 6}`.
typedef struct {
  // 648, 1296 or 1944, 3888 for the draft of 802.11bn, or 672 for 802.11ad.
  uint32_t n;
  // The rate is 1/2, 2/3, 3/4 or 5/6. With n = 672 it is 1/2, 5/8, 3/4 or 13/16.
  uint32_t rate_numerator;
  // See `rate_numerator`.
  uint32_t rate_denominator;
} WifiLdpcCode;

// A code's sizes. It can grow.
typedef struct {
  // Bits in a codeword.
  uint32_t n;
  // Information bits.
  uint32_t k;
  // The size Z of a block of H.
  uint32_t z;
  // Rows of the base matrix.
  uint32_t block_rows;
  // Columns of the base matrix.
  uint32_t block_columns;
} WifiLdpcCodeInfo;

// A decoder's settings. Start from `wifi_ldpc_config_default()`.
//
// A zeroed config is valid, but is not the default. It runs no iteration, so it gives the signs of
// the LLRs and corrects nothing.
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
  // The offset in units, or the factor in sixteenths.
  uint32_t correction_value;
  // The units for a float LLR of 1, or 0 to find each codeword's scale. One that is negative,
  // infinite or NaN is `WIFI_LDPC_ERROR_VALUE`.
  float scale;
  // Zero, but for what the `wifi_ldpc_config_set_` functions keep here.
  uint32_t reserved[5];
} WifiLdpcConfig;

// How the decoding of one codeword went.
typedef struct {
  // The iterations used.
  uint16_t iterations;
  // The checks that the output still fails. If none does and it has not converged, the output
  // is a codeword but only a guess, which an outer check such as an FCS may confirm.
  uint16_t unsatisfied_checks;
  // The float LLRs that were clipped.
  uint16_t clipped;
  // 1 if every check holds and no information bit is undecided, or 0.
  uint8_t converged;
  // 1 if min-sum failed and a stronger decoder converged instead, or 0.
  uint8_t rescued;
} WifiLdpcOutcome;

// The model's update of one 1 of H, which is an edge of the Tanner graph. It can grow.
typedef struct {
  // The iteration, from 1.
  uint32_t iteration;
  // The block row, which is the layer.
  uint32_t row;
  // The block column.
  uint32_t column;
  // The check within the block row. With a shift s, its bit is (lane + s) % z of the column.
  uint32_t lane;
  // Q: the posterior less the old message.
  int32_t q;
  // R: the new message.
  int32_t r;
  // P: the new posterior.
  int32_t p;
} WifiLdpcEdge;

// A packet. Zero it, and then set the format, the MCS, a width, and a `length` or `symbols`.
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
  // The PSDU's octets, or beyond HT the APEP_LENGTH. With `symbols` it may be 0, for all the
  // octets that they hold.
  uint32_t length;
  // The signalled number of symbols, for a receiver or one of several users beyond HT. Or 0.
  uint32_t symbols;
  // The signalled pre-FEC padding factor that goes with `symbols`. 0 means 4.
  uint32_t padding_factor;
  // A `WIFI_LDPC_EXTRA_` value. With `symbols`, it is the signalled flag.
  uint32_t extra;
  // Zero, but for what the `wifi_ldpc_packet_set_` functions keep here.
  uint32_t reserved[5];
} WifiLdpcPacket;

// A packet's layout, under the standard's names.
typedef struct {
  // The code.
  WifiLdpcCode code;
  // The octets that it can hold: at least `length`, and beyond HT often more.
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
  // 1 if the PSDU was decoded, or 0. Every codeword must have converged, or be a guess that the
  // frames confirm. A scrambler seed of zero needs a valid FCS. It is 0 if HE and EHT were mixed
  // up and an FCS shows it, but a wrong FCS alone is no failure: see `WifiLdpcVerdict`.
  uint32_t success;
  // Codewords that did not converge.
  uint32_t failed_codewords;
  // Iterations over all codewords.
  uint32_t iterations;
  // The transmitter's scrambler seed, or 0 if none was found.
  uint32_t scrambler_seed;
  // The descrambled SERVICE field.
  uint32_t service;
} WifiLdpcReport;

// What became of a packet's frames, and how good its signal was. It can grow.
typedef struct {
  // 1 if no frame was lost: there is one, every FCS is valid, and no delimiter is bad.
  uint32_t fcs_valid;
  // 1 if the PSDU is an A-MPDU, or 0 if it is one bare frame.
  uint32_t is_ampdu;
  // The frames that `wifi_ldpc_psdu_frames` finds.
  uint32_t frames;
  // Those with a valid FCS.
  uint32_t good_frames;
  // The delimiters that were due and bad. At each, frames may have been lost.
  uint32_t bad_delimiters;
  // A `WIFI_LDPC_CAUSE_`: the likely reason why no FCS is valid.
  uint32_t cause;
  // 1 if undoing that mistake gives a valid FCS, or 0 if only the SERVICE field points to it.
  uint32_t cause_confirmed;
  // The points' signal-to-noise ratio in dB. On a flat channel, the EVM is minus this. It is NaN
  // from LLRs, and where noise blurs the constellation too much to be measured.
  float snr_db;
  // The points' amplitude over the right one, which the receiver corrected. NaN from LLRs.
  float gain;
} WifiLdpcVerdict;

// What a preamble says besides the mode and the length. Zero it, and then set what you need.
typedef struct {
  // 400 or 800 in HT and VHT, and 800, 1600 or 3200 in HE and EHT. 0 means 800.
  uint32_t guard_interval_ns;
  // HE and EHT: 1, 2 or 4 for a 1x, 2x or 4x LTF. 0 means 4x with 3200 ns, and otherwise 2x.
  uint32_t ltf_size;
  // The format's own LTF symbols. 0 means what the streams need. Only EHT may have more.
  uint32_t ltf_symbols;
  // HE and EHT: the packet extension, 0 to 16 in steps of 4, or in EHT 20.
  uint32_t packet_extension_us;
  // HE: 10 or 20 data symbols between midambles, or 0 for none.
  uint32_t midamble_period;
  // HE: 1 for extended range, on 242 tones or on 106-tone unit 2 of 20 MHz.
  uint32_t extended_range;
  // 0 means the spatial streams, or with STBC twice as many, but at most 4 in HT. Only HT has a
  // choice: two streams with STBC can also make three.
  uint32_t space_time_streams;
  // HT: the extension spatial streams, 0 to 3.
  uint32_t extension_streams;
  // EHT: in a punctured channel, the index of the multi-RU that is left, from 1. Otherwise 0.
  uint32_t ru_index;
  // EHT: the MCS of EHT-SIG, which is 0, 1, 3 or 15.
  uint32_t eht_sig_mcs;
  // EHT: the symbols of EHT-SIG. 0 means what its MCS needs.
  uint32_t eht_sig_symbols;
  // EHT: 1 if a 320 MHz channel is one of the set 320-2.
  uint32_t is_320_2;
  // HT: 1 if the PSDU is an A-MPDU.
  uint32_t aggregated;
  // 1 if the packet is beamformed.
  uint32_t beamformed;
  // Beyond HT: 1 if the packet is for an access point.
  uint32_t uplink;
  // VHT's partial AID, or EHT's STA-ID.
  uint32_t station_id;
  // HE and EHT: 0 to 63.
  uint32_t bss_color;
  // HE and EHT: the subfield's value, 0 to 15.
  uint32_t spatial_reuse;
  // HE and EHT: the subfield's value, 0 to 127, of which 127 states no duration.
  uint32_t txop;
  // Set by `wifi_ldpc_read_signal`, and not read: the channel's width, which `ru_tones` lies in.
  uint32_t channel_mhz;
  // Set by `wifi_ldpc_read_signal`, and not read: from the start of L-STF to the first data symbol.
  uint32_t data_start_ns;
  // Set by `wifi_ldpc_read_signal`, and not read: the whole packet's duration.
  uint32_t duration_ns;
  // Zero.
  uint32_t reserved[10];
} WifiLdpcPreamble;

// The signal fields that a transmitter sends. Bits are packed LSB first, in the order sent.
typedef struct {
  // L-SIG's length.
  uint32_t l_sig_length;
  // The whole packet's duration.
  uint32_t duration_ns;
  // The SERVICE field to transmit with. In VHT it holds the CRC of VHT-SIG-B.
  uint32_t service;
  // 48 in HT and VHT, 52 in HE, and 104 in EHT.
  uint32_t bit_count;
  // HT-SIG, VHT-SIG-A, HE-SIG-A, or U-SIG and then EHT-SIG, each with its CRC and tail.
  uint8_t bits[16];
  // 26, 27 or 29 in VHT, and otherwise 0.
  uint32_t vht_sig_b_bit_count;
  // VHT-SIG-B with its tail, before it is repeated to fill a wide channel.
  uint8_t vht_sig_b[4];
} WifiLdpcSignal;

// Where one frame of a PSDU lies. It can grow.
typedef struct {
  // Its first octet's index in the PSDU.
  uint32_t offset;
  // Its octets, with the FCS.
  uint32_t length;
  // 1 if its FCS is valid. With 0, its octets are wrong.
  uint32_t fcs_ok;
  // Its delimiter's EOF flag.
  uint32_t eof;
} WifiLdpcFrame;

// What happens to one codeword. It sends its data, then its parity less the punctured end, and
// then those bits again from the start for `repeated` bits. It can grow.
typedef struct {
  // Scrambled data bits that it carries.
  uint32_t data;
  // Zeros that fill its payload after the data, and are not sent.
  uint32_t shortened;
  // Parity bits that are sent.
  uint32_t parity;
  // The last parity bits, which are not sent.
  uint32_t punctured;
  // Bits that are sent again.
  uint32_t repeated;
} WifiLdpcCodewordPlan;

// Success. A codeword that does not converge is still a successful call.
#define WIFI_LDPC_OK 0

// A pointer is null or misaligned.
#define WIFI_LDPC_ERROR_POINTER -1

// A buffer has the wrong length.
#define WIFI_LDPC_ERROR_LENGTH -2

// No such code.
#define WIFI_LDPC_ERROR_CODE -3

// An enum value or a name is unknown, or a setting is out of range.
#define WIFI_LDPC_ERROR_VALUE -4

// This CPU cannot run the back end.
#define WIFI_LDPC_ERROR_BACKEND -5

// An LLR or a point is NaN.
#define WIFI_LDPC_ERROR_NAN -6

// No such mode, packet length or signalled fields. `wifi_ldpc_packet_check` says which.
#define WIFI_LDPC_ERROR_PACKET -7

// The scrambler seed or the SERVICE field is invalid.
#define WIFI_LDPC_ERROR_SCRAMBLER -8

// No packet was started.
#define WIFI_LDPC_ERROR_NOT_STARTED -9

// An output overlaps an input or another output.
#define WIFI_LDPC_ERROR_OVERLAP -10

// A bug in the library.
#define WIFI_LDPC_ERROR_INTERNAL -11

// A signal field's CRC is wrong.
#define WIFI_LDPC_ERROR_CRC -12

// The signal fields hold a reserved value.
#define WIFI_LDPC_ERROR_RESERVED -13

// The signal fields say that the packet is coded with BCC.
#define WIFI_LDPC_ERROR_BCC -14

// The signal fields are those of a multi-user or trigger-based packet.
#define WIFI_LDPC_ERROR_MULTI_USER -15

// The signal fields are those of a sounding packet.
#define WIFI_LDPC_ERROR_NO_DATA -16

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// What a status means. The text is static, and never null.
const char *wifi_ldpc_status_message(WifiLdpcStatus status);

// The version of the library that is running, such as "0.1.0". `WIFI_LDPC_VERSION` is the
// header's. The text is static.
const char *wifi_ldpc_version(void);

// Lists the codes, from index 0. Past the last one it is `WIFI_LDPC_ERROR_CODE`.
WifiLdpcStatus wifi_ldpc_code_at(size_t index, WifiLdpcCode *code);

// The information bits k of a code, or 0 if there is no such code. A payload takes (k + 7) / 8
// bytes, and a codeword n / 8.
size_t wifi_ldpc_payload_bits(WifiLdpcCode code);

// A code's sizes. `info_size` is `sizeof *info`.
WifiLdpcStatus wifi_ldpc_code_info(WifiLdpcCode code, WifiLdpcCodeInfo *info, size_t info_size);

// The base matrix row by row, block_rows times block_columns shifts, with -1 for a null block.
WifiLdpcStatus wifi_ldpc_base_matrix(WifiLdpcCode code, int16_t *shifts, size_t shift_count);

// Counts the checks that a word of n / 8 bytes fails. A codeword fails none.
WifiLdpcStatus wifi_ldpc_unsatisfied_checks(WifiLdpcCode code,
                                            const uint8_t *word,
                                            size_t word_bytes,
                                            size_t *count);

// Encodes one payload, or any number of them one after another.
WifiLdpcStatus wifi_ldpc_encode(WifiLdpcCode code,
                                const uint8_t *payloads,
                                size_t payload_bytes,
                                uint8_t *codewords,
                                size_t codeword_bytes);

// The default settings: 20 iterations of offset min-sum, early stop and the automatic scale.
WifiLdpcConfig wifi_ldpc_config_default(void);

// Says which value stands for an LLR of 1, as the command line's `--llr-units` does. The same
// numbers then decode alike as `int8_t` and as `float`. `units` is that positive value, or a
// `WIFI_LDPC_LLR_UNITS_` value. A receiver of points takes only the default.
WifiLdpcStatus wifi_ldpc_config_set_llr_units(WifiLdpcConfig *config, float units);

// Whether this CPU can run a `WIFI_LDPC_BACKEND_`.
bool wifi_ldpc_backend_is_available(uint32_t backend);

// Makes a decoder, or stores null. `config` may be null for the default.
WifiLdpcStatus wifi_ldpc_decoder_new(WifiLdpcCode code,
                                     const WifiLdpcConfig *config,
                                     WifiLdpcDecoder **decoder);

// As `wifi_ldpc_decoder_new`, with an algorithm by name, from the list at the top of this file.
// Unless it is null, it replaces the config's `rescue`,
// `correction` and `correction_value`. The rescue and "deep" take only n = 648, 1296 and 1944.
WifiLdpcStatus wifi_ldpc_decoder_new_named(WifiLdpcCode code,
                                           const char *algorithm,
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

// As `wifi_ldpc_decode_f32`, but a positive LLR means bit 1, as in GNU Radio.
WifiLdpcStatus wifi_ldpc_decode_f32_positive_is_one(WifiLdpcDecoder *decoder,
                                                    const float *llrs,
                                                    size_t llr_count,
                                                    uint8_t *bits,
                                                    size_t bit_bytes,
                                                    WifiLdpcOutcome *outcomes,
                                                    size_t codeword_count);

// As `wifi_ldpc_decode_i8`, but 127, -127 and -128 are certain bits, which never flip.
WifiLdpcStatus wifi_ldpc_decode_marked(WifiLdpcDecoder *decoder,
                                       const int8_t *llrs,
                                       size_t llr_count,
                                       uint8_t *bits,
                                       size_t bit_bytes,
                                       WifiLdpcOutcome *outcomes,
                                       size_t codeword_count);

// As `wifi_ldpc_decode_i8`, from hard decisions: n / 8 bytes for each codeword.
WifiLdpcStatus wifi_ldpc_decode_hard(WifiLdpcDecoder *decoder,
                                     const uint8_t *words,
                                     size_t word_bytes,
                                     uint8_t *bits,
                                     size_t bit_bytes,
                                     WifiLdpcOutcome *outcomes,
                                     size_t codeword_count);

// Decodes one codeword, and gives the values of every layer. The decoder's algorithm must be
// "model", with any settings, or else it is `WIFI_LDPC_ERROR_VALUE`. `posteriors` gets all n, and
// a negative one is a decision for 1.
//
// The edges are in the order iteration, layer, block from the left, and lane. `edge_size` is
// `sizeof *edges`. `count` gets how many there are, and the first `capacity` of them are written.
WifiLdpcStatus wifi_ldpc_decode_layers(WifiLdpcDecoder *decoder,
                                       const int8_t *llrs,
                                       size_t llr_count,
                                       int16_t *posteriors,
                                       size_t posterior_count,
                                       WifiLdpcOutcome *outcome,
                                       WifiLdpcEdge *edges,
                                       size_t edge_size,
                                       size_t capacity,
                                       size_t *count);

// Decodes one codeword into its first k or all n posterior LLRs. Only plain min-sum has them: the
// rescue and the other algorithms give `WIFI_LDPC_ERROR_VALUE`. A table whose payload is not its
// first block columns gives only all n.
WifiLdpcStatus wifi_ldpc_decode_soft_i8(WifiLdpcDecoder *decoder,
                                        const int8_t *llrs,
                                        size_t llr_count,
                                        int8_t *posteriors,
                                        size_t posterior_count,
                                        WifiLdpcOutcome *outcome);

// As `wifi_ldpc_decode_soft_i8`, from float LLRs. The posteriors are in the decoder's units.
WifiLdpcStatus wifi_ldpc_decode_soft_f32(WifiLdpcDecoder *decoder,
                                         const float *llrs,
                                         size_t llr_count,
                                         int8_t *posteriors,
                                         size_t posterior_count,
                                         WifiLdpcOutcome *outcome);

// Rounds one codeword's float LLRs just as a decoder does, for `wifi_ldpc_decode_marked`. `scale`
// is the units for an LLR of 1, or 0 to find it. It gets the scale that was used. n is
// 648, 1296 or 1944.
WifiLdpcStatus wifi_ldpc_quantise(WifiLdpcCode code,
                                  const float *llrs,
                                  size_t llr_count,
                                  int8_t *fixed,
                                  size_t fixed_count,
                                  float *scale);

// Makes a code from `shift_count` shifts, row by row with -1 for a null block, or stores null.
// Rows may depend on each other, and k is n less the rank. It is `WIFI_LDPC_ERROR_CODE` if the
// shifts are not whole rows, leave no information bits, or make too large a matrix.
WifiLdpcStatus wifi_ldpc_table_new(const int16_t *shifts,
                                   size_t shift_count,
                                   uint32_t block_columns,
                                   uint32_t z,
                                   WifiLdpcTable **table);

// Frees a table. Its decoders stay valid. Null is allowed.
void wifi_ldpc_table_free(WifiLdpcTable *table);

// As `wifi_ldpc_code_info`. A payload takes (k + 7) / 8 bytes, and a codeword (n + 7) / 8.
WifiLdpcStatus wifi_ldpc_table_info(const WifiLdpcTable *table,
                                    WifiLdpcCodeInfo *info,
                                    size_t info_size);

// As `wifi_ldpc_encode`. The information bits come first wherever the matrix allows.
WifiLdpcStatus wifi_ldpc_table_encode(const WifiLdpcTable *table,
                                      const uint8_t *payloads,
                                      size_t payload_bytes,
                                      uint8_t *codewords,
                                      size_t codeword_bytes);

// As `wifi_ldpc_decoder_new_named`. If a payload takes as many bytes as a codeword, the decoder
// gives codewords. Min-sum takes up to Z = 512 and 32 blocks in a row. Past that it is
// `WIFI_LDPC_ERROR_VALUE`, and "layered-sum-product" will do.
WifiLdpcStatus wifi_ldpc_table_decoder_new(const WifiLdpcTable *table,
                                           const char *algorithm,
                                           const WifiLdpcConfig *config,
                                           WifiLdpcDecoder **decoder);

// Gives an HT or VHT packet its coded bits in a symbol and its rate, in place of an MCS and a
// width. Such a packet has no tones.
WifiLdpcStatus wifi_ldpc_packet_set_raw_mode(WifiLdpcPacket *packet,
                                             uint32_t n_cbps,
                                             uint16_t rate_numerator,
                                             uint16_t rate_denominator);

// For a multi-RU such as 2x996+484: says which 80 MHz block, from 0 at the lowest frequency, is
// the partly filled one. By default it is the last. It changes the points, and not the coded bits.
WifiLdpcStatus wifi_ldpc_packet_set_partial_block(WifiLdpcPacket *packet, uint32_t block);

// Works out a packet's layout. If that fails, `wifi_ldpc_packet_check` says why.
WifiLdpcStatus wifi_ldpc_plan(const WifiLdpcPacket *packet, WifiLdpcPlan *plan);

// Gives the status that `wifi_ldpc_plan` would, and says in `message` what is wrong with the packet,
// such as "no such VHT mode: ..." with the rule that it breaks. The text is empty for a valid
// packet. It is cut to fit `capacity` bytes with its closing zero, and 256 are enough.
WifiLdpcStatus wifi_ldpc_packet_check(const WifiLdpcPacket *packet,
                                      char *message,
                                      size_t capacity);

// Makes a receiver, or stores null. `config` may be null for the default.
WifiLdpcStatus wifi_ldpc_receiver_new(const WifiLdpcConfig *config, WifiLdpcReceiver **receiver);

// As `wifi_ldpc_receiver_new`, with an algorithm as `wifi_ldpc_decoder_new_named` takes it.
WifiLdpcStatus wifi_ldpc_receiver_new_named(const char *algorithm,
                                            const WifiLdpcConfig *config,
                                            WifiLdpcReceiver **receiver);

// Frees a receiver. Null is allowed.
void wifi_ldpc_receiver_free(WifiLdpcReceiver *receiver);

// Starts a packet, and drops any that was under way.
WifiLdpcStatus wifi_ldpc_receiver_start(WifiLdpcReceiver *receiver, const WifiLdpcPacket *packet);

// Takes the packet's next LLRs, a symbol's or all of them, without post-FEC padding. Each
// codeword that they complete is decoded into its position in `psdu` and in `outcomes`.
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

// As `wifi_ldpc_receiver_push_f32`, from `int8_t` LLRs.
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

// Judges the frames of the packet that was just received into `psdu`. `verdict_size` is
// `sizeof *verdict`. It is `WIFI_LDPC_ERROR_NOT_STARTED` from a start until that packet's last push.
WifiLdpcStatus wifi_ldpc_receiver_verdict(const WifiLdpcReceiver *receiver,
                                          const uint8_t *psdu,
                                          size_t psdu_bytes,
                                          WifiLdpcVerdict *verdict,
                                          size_t verdict_size);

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

// Scrambles or descrambles bits in place, from the start of a packet in a `WIFI_LDPC_FORMAT_`.
WifiLdpcStatus wifi_ldpc_scramble(uint32_t format,
                                  uint32_t scrambler_seed,
                                  uint8_t *bits,
                                  size_t bit_bytes);

// Turns EHT's scrambler seed from one `WIFI_LDPC_SEED_` spelling into another, in place.
WifiLdpcStatus wifi_ldpc_respell_seed(uint32_t from, uint32_t to, uint32_t *seed);

// Writes the max-log LLRs of any number of whole symbols: n_cbps for each, in the order of the coded
// bits. Post-FEC padding is among them, and `wifi_ldpc_symbol_bits` says how many come before it.
// The packet needs no length.
//
// There are no weights, or one for each stream and tone, or one for each point. If each is its
// point's signal-to-noise ratio, these are true LLRs.
WifiLdpcStatus wifi_ldpc_demap_f32(const WifiLdpcPacket *packet,
                                   const float *points,
                                   size_t point_count,
                                   const float *weights,
                                   size_t weight_count,
                                   float *llrs,
                                   size_t llr_count);

// The same for points in which `scale` stands for an amplitude of 1.
WifiLdpcStatus wifi_ldpc_demap_i16(const WifiLdpcPacket *packet,
                                   const int16_t *points,
                                   size_t point_count,
                                   float scale,
                                   const float *weights,
                                   size_t weight_count,
                                   float *llrs,
                                   size_t llr_count);

// The data tones of one stream in one symbol, with those that carry the copies of DCM and of EHT's
// duplicate mode. 0 if the packet is null or has no such mode.
size_t wifi_ldpc_data_tone_count(const WifiLdpcPacket *packet);

// The points in one symbol: streams times data tones. 0 if the packet is null or has no such mode.
size_t wifi_ldpc_points_per_symbol(const WifiLdpcPacket *packet);

// As `wifi_ldpc_transmit`, and on to the points of all n_sym symbols, with post-FEC padding.
WifiLdpcStatus wifi_ldpc_transmit_points(const WifiLdpcPacket *packet,
                                         uint32_t scrambler_seed,
                                         uint32_t service,
                                         const uint8_t *psdu,
                                         size_t psdu_bytes,
                                         float *points,
                                         size_t point_count);

// Makes a receiver of points, or stores null. `algorithm` and `config` are as for
// `wifi_ldpc_decoder_new_named`, and either may be null.
WifiLdpcStatus wifi_ldpc_point_receiver_new(const char *algorithm,
                                            const WifiLdpcConfig *config,
                                            WifiLdpcPointReceiver **receiver);

// Frees a receiver of points. Null is allowed.
void wifi_ldpc_point_receiver_free(WifiLdpcPointReceiver *receiver);

// Starts a packet, and drops any that was under way.
WifiLdpcStatus wifi_ldpc_point_receiver_start(WifiLdpcPointReceiver *receiver,
                                              const WifiLdpcPacket *packet);

// Takes the points of the packet's next symbols, one or more. `psdu` and `outcomes` are as for
// `wifi_ldpc_receiver_push_f32`.
//
// A weight is proportional to its point's signal-to-noise ratio, and 0 erases the point. Give
// none, one for each point of a symbol, or one for each of these points.
//
// A wrong length changes nothing. A NaN point, or a weight that is NaN or negative (which is
// `WIFI_LDPC_ERROR_VALUE`), drops the packet.
WifiLdpcStatus wifi_ldpc_point_receiver_push_f32(WifiLdpcPointReceiver *receiver,
                                                 const float *points,
                                                 size_t point_count,
                                                 const float *weights,
                                                 size_t weight_count,
                                                 uint8_t *psdu,
                                                 size_t psdu_bytes,
                                                 WifiLdpcOutcome *outcomes,
                                                 size_t outcome_count);

// As `wifi_ldpc_point_receiver_push_f32`, from integers. `scale` is the one that stands for an
// amplitude of 1, such as 4096.
WifiLdpcStatus wifi_ldpc_point_receiver_push_i16(WifiLdpcPointReceiver *receiver,
                                                 const int16_t *points,
                                                 size_t point_count,
                                                 float scale,
                                                 const float *weights,
                                                 size_t weight_count,
                                                 uint8_t *psdu,
                                                 size_t psdu_bytes,
                                                 WifiLdpcOutcome *outcomes,
                                                 size_t outcome_count);

// Ends the packet. If symbols are still to come, it is `WIFI_LDPC_ERROR_LENGTH` and stays open.
WifiLdpcStatus wifi_ldpc_point_receiver_finish(WifiLdpcPointReceiver *receiver,
                                               WifiLdpcReport *report);

// As `wifi_ldpc_receiver_verdict`.
WifiLdpcStatus wifi_ldpc_point_receiver_verdict(const WifiLdpcPointReceiver *receiver,
                                                const uint8_t *psdu,
                                                size_t psdu_bytes,
                                                WifiLdpcVerdict *verdict,
                                                size_t verdict_size);

// Reads the signal fields of a single-user packet into `packet`, which is then ready for a receiver,
// and into `preamble`, which may be null.
//
// `bits` holds HT-SIG (48 bits), VHT-SIG-A (48), HE-SIG-A (52), or U-SIG and then EHT-SIG (104), in
// the order sent and with CRC and tail. HT uses `l_sig_length` only to settle a tie, and it may be 0.
// A bad CRC, a reserved value, BCC, several users and a missing data field each have a status.
WifiLdpcStatus wifi_ldpc_read_signal(uint32_t format,
                                     uint32_t l_sig_length,
                                     const uint8_t *bits,
                                     size_t bit_count,
                                     WifiLdpcPacket *packet,
                                     WifiLdpcPreamble *preamble);

// Makes the signal fields for a single-user packet. A null `preamble` means a guard interval of
// 800 ns, no TXOP duration, and zeros for the rest.
WifiLdpcStatus wifi_ldpc_write_signal(const WifiLdpcPacket *packet,
                                      const WifiLdpcPreamble *preamble,
                                      WifiLdpcSignal *signal);

// Finds a packet's tones, or stores null. The packet needs no length.
//
// For a whole channel, give 0 twice. With `ru_tones`, `ru_index` says which unit it is, from 1 at
// the lowest frequency, in a channel of `channel_mhz`, or with 0 in the narrowest that has it.
WifiLdpcStatus wifi_ldpc_tones_new(const WifiLdpcPacket *packet,
                                   uint32_t channel_mhz,
                                   uint32_t ru_index,
                                   WifiLdpcTones **tones);

// Frees a packet's tones. Null is allowed.
void wifi_ldpc_tones_free(WifiLdpcTones *tones);

// How many data and pilot subcarriers there are, and the size of the FFT when there are as many
// samples in a second as the channel has hertz.
WifiLdpcStatus wifi_ldpc_tones_counts(const WifiLdpcTones *tones,
                                      size_t *data_count,
                                      size_t *pilot_count,
                                      size_t *fft_size);

// Lists the data and the pilot subcarriers from the lowest up, with 0 at the channel's centre.
// Each count is that of `wifi_ldpc_tones_counts`, or 0 to leave its list out.
WifiLdpcStatus wifi_ldpc_tones_list(const WifiLdpcTones *tones,
                                    int16_t *data,
                                    size_t data_count,
                                    int16_t *pilots,
                                    size_t pilot_count);

// Copies the data tones out of one symbol's FFT bins, of which an oversampled FFT may have more.
// `order` is a `WIFI_LDPC_BINS_` value. `item_size` is the bytes of one bin: 8 for a point in
// floats, 4 for one in `int16_t` or for a weight, or 16.
WifiLdpcStatus wifi_ldpc_tones_extract(const WifiLdpcTones *tones,
                                       uint32_t order,
                                       size_t item_size,
                                       const void *bins,
                                       size_t bin_count,
                                       void *data,
                                       size_t data_count);

// The reverse of `wifi_ldpc_tones_extract`. It leaves the other bins as they are.
WifiLdpcStatus wifi_ldpc_tones_insert(const WifiLdpcTones *tones,
                                      uint32_t order,
                                      size_t item_size,
                                      const void *data,
                                      size_t data_count,
                                      void *bins,
                                      size_t bin_count);

// Computes the frame check sequence of a frame's body: the four octets that go after it.
WifiLdpcStatus wifi_ldpc_fcs(const uint8_t *body, size_t body_bytes, uint8_t *fcs);

// Whether the last four octets of a MAC frame are its FCS. False for a null pointer.
bool wifi_ldpc_fcs_is_valid(const uint8_t *frame, size_t frame_bytes);

// The octets of an A-MPDU in a `WIFI_LDPC_FORMAT_`, which is the `length` of its packet. `frames`
// holds the frames one after another, each with its FCS, and `lengths` has the octets of each.
WifiLdpcStatus wifi_ldpc_ampdu_length(uint32_t format,
                                      const uint8_t *frames,
                                      size_t frame_bytes,
                                      const size_t *lengths,
                                      size_t frame_count,
                                      size_t *length);

// Writes that A-MPDU. Empty delimiters pad the rest of `psdu`, so give it the plan's psdu_length.
WifiLdpcStatus wifi_ldpc_ampdu_build(uint32_t format,
                                     const uint8_t *frames,
                                     size_t frame_bytes,
                                     const size_t *lengths,
                                     size_t frame_count,
                                     uint8_t *psdu,
                                     size_t psdu_bytes);

// Finds the frames of an A-MPDU, even a damaged one. `frame_size` is `sizeof *frames`. `count`
// gets how many there are, and the first `capacity` of them are written.
WifiLdpcStatus wifi_ldpc_ampdu_frames(uint32_t format,
                                      const uint8_t *psdu,
                                      size_t psdu_bytes,
                                      WifiLdpcFrame *frames,
                                      size_t frame_size,
                                      size_t capacity,
                                      size_t *count);

// As `wifi_ldpc_ampdu_frames`, for the received PSDU of any packet, which may be one bare frame.
// It is that if it ends in a valid FCS, or is HT and has no delimiter.
WifiLdpcStatus wifi_ldpc_psdu_frames(const WifiLdpcPacket *packet,
                                     const uint8_t *psdu,
                                     size_t psdu_bytes,
                                     WifiLdpcFrame *frames,
                                     size_t frame_size,
                                     size_t capacity,
                                     size_t *count);

// Whether a PSDU is an A-MPDU that lost nothing: it has a frame, every FCS is valid, and no
// delimiter is bad. False for a null pointer or an unknown format.
bool wifi_ldpc_ampdu_is_intact(uint32_t format, const uint8_t *psdu, size_t psdu_bytes);

// The plan of each of a packet's n_cw codewords. `plan_size` is `sizeof *plans`.
WifiLdpcStatus wifi_ldpc_codeword_plans(const WifiLdpcPacket *packet,
                                        WifiLdpcCodewordPlan *plans,
                                        size_t plan_size,
                                        size_t plan_count);

// The coded bits in each of a packet's n_sym symbols, without post-FEC padding.
WifiLdpcStatus wifi_ldpc_symbol_bits(const WifiLdpcPacket *packet,
                                     uint32_t *bits,
                                     size_t symbol_count);

// The length of `wifi_ldpc_tone_map`'s map, or 0 if the packet is null or has no such mode. It is
// the data tones of one stream in one symbol, except in EHT's duplicate mode, MCS 14, where it is
// half of them. To size a buffer of points, use `wifi_ldpc_points_per_symbol`.
size_t wifi_ldpc_tone_count(const WifiLdpcPacket *packet);

// The LDPC tone mapper: point i of a stream's symbol goes on the data tone `tones[i]`, counted
// from the lowest frequency. In EHT MCS 14 it maps the lower half of the data tones, which the
// upper half repeats. The packet needs no length.
WifiLdpcStatus wifi_ldpc_tone_map(const WifiLdpcPacket *packet, uint32_t *tones, size_t tone_count);

// How long a BCC user needs a multi-user packet to last, for `wifi_ldpc_align_users`: its
// N_SYM,init and its initial padding factor. `user` has its mode and its APEP_LENGTH. `encoders`
// is N_ES, which is 1, or up to 12 in VHT.
WifiLdpcStatus wifi_ldpc_bcc_user_duration(const WifiLdpcPacket *user,
                                           uint32_t encoders,
                                           uint32_t *symbols,
                                           uint32_t *padding_factor);

// Gives the LDPC users of one multi-user packet a common duration: that of the longest, with the
// extra symbol if any of them then needs it. It sets their `symbols`, `padding_factor` and
// `extra`, and after an error it has changed nothing.
//
// With BCC users too, give what `wifi_ldpc_bcc_user_duration` says of the longest of them.
// Without any, give 0 for both.
WifiLdpcStatus wifi_ldpc_align_users(WifiLdpcPacket *users,
                                     size_t user_count,
                                     uint32_t least_symbols,
                                     uint32_t least_padding_factor);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* WIFI_LDPC_H */
