#include "codewords.h"

#include "library.h"

#include <volk/volk.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>

namespace gr::wifi_ldpc {
namespace {

// The library decodes a batch faster than single codewords, as long as the LLRs stay in the cache.
constexpr size_t BATCH = 16;

// The eight bits of each byte, lowest first and one to a byte.
constexpr auto UNPACKED = [] {
    std::array<std::array<uint8_t, 8>, 256> table{};
    for (size_t byte = 0; byte < 256; byte++) {
        for (size_t bit = 0; bit < 8; bit++) {
            table[byte][bit] = byte >> bit & 1;
        }
    }
    return table;
}();

// The first touch of a page waits while the CPU looks up its address. Asked for together and ahead
// of time, those lookups overlap, which gains about a tenth in a virtual machine.
template <typename T>
void touch_pages(const T* items, size_t count)
{
    constexpr size_t PAGE = 4096;
    for (size_t i = 0; i < count; i += PAGE / sizeof(T)) {
        __builtin_prefetch(items + i, 0, 2);
    }
}

} // namespace

void pack(const uint8_t* bits, size_t count, uint8_t* packed)
{
    std::fill_n(packed, (count + 7) / 8, 0);
    for (size_t i = 0; i < count; i++) {
        packed[i / 8] |= (bits[i] & 1) << i % 8;
    }
}

void unpack(const uint8_t* packed, size_t count, uint8_t* bits)
{
    const size_t whole_bytes = count / 8;
    for (size_t i = 0; i < whole_bytes; i++) {
        std::memcpy(bits + 8 * i, UNPACKED[packed[i]].data(), 8);
    }
    if (count % 8 != 0) {
        std::memcpy(bits + 8 * whole_bytes, UNPACKED[packed[whole_bytes]].data(), count % 8);
    }
}

named_code::named_code(unsigned length, const std::string& rate) : n(length)
{
    name.n = length;
    char rest;
    if (std::sscanf(rate.c_str(), "%u/%u%c", &name.rate_numerator, &name.rate_denominator, &rest) == 2) {
        k = wifi_ldpc_payload_bits(name);
    }
    check(k == 0 ? WIFI_LDPC_ERROR_CODE : WIFI_LDPC_OK, "the code");
}

codeword_decoder::codeword_decoder(const named_code& code, const std::string& algorithm, unsigned max_iterations)
    : d_code(code), d_llrs(BATCH * code.n), d_payloads(BATCH * code.payload_bytes())
{
    const WifiLdpcConfig config = config_with(max_iterations);
    check(wifi_ldpc_decoder_new_named(code.name, algorithm.c_str(), &config, &d_decoder),
          "the algorithm or its iterations");
}

codeword_decoder::~codeword_decoder() { wifi_ldpc_decoder_free(d_decoder); }

const std::vector<WifiLdpcOutcome>& codeword_decoder::decode(const float* soft_bits, size_t count, uint8_t* bits)
{
    d_outcomes.resize(count);
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t in_batch = std::min(BATCH, count - first);
        const size_t next = first + in_batch;
        touch_pages(soft_bits + next * d_code.n, std::min(BATCH, count - next) * d_code.n);
        touch_pages(bits + first * d_code.k, in_batch * d_code.k);
        decode_batch(soft_bits + first * d_code.n, in_batch, bits + first * d_code.k, &d_outcomes[first]);
    }
    return d_outcomes;
}

void codeword_decoder::decode_batch(const float* soft_bits, size_t count, uint8_t* bits, WifiLdpcOutcome* outcomes)
{
    const size_t llr_count = count * d_code.n;
    const size_t row_bytes = d_code.payload_bytes();
    float* llrs = d_llrs.data();
    const auto decode_llrs = [&] {
        return wifi_ldpc_decode_f32(d_decoder, llrs, llr_count, d_payloads.data(), count * row_bytes, outcomes, count);
    };

    // The library's sign is the opposite of GNU Radio's.
    volk_32f_s32f_multiply_32f(llrs, soft_bits, -1.0f, llr_count);
    WifiLdpcStatus status = decode_llrs();
    if (status == WIFI_LDPC_ERROR_NAN) {
        // One bad sample should not stop a flowgraph.
        std::replace_if(llrs, llrs + llr_count, [](float llr) { return std::isnan(llr); }, 0.0f);
        status = decode_llrs();
    }
    check(status, "decoding");
    for (size_t i = 0; i < count; i++) {
        unpack(&d_payloads[i * row_bytes], d_code.k, bits + i * d_code.k);
    }
}

} // namespace gr::wifi_ldpc
