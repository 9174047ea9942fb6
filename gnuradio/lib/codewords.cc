#include "codewords.h"

#include "library.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>

namespace gr::wifi_ldpc {
namespace {

// Codewords in one call to the library: enough to keep it busy, and few enough for the cache.
constexpr size_t BATCH = 64;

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
    : d_code(code), d_payloads(BATCH * code.payload_bytes())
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
        decode_batch(soft_bits + first * d_code.n, in_batch, bits + first * d_code.k, &d_outcomes[first]);
    }
    return d_outcomes;
}

void codeword_decoder::decode_batch(const float* soft_bits, size_t count, uint8_t* bits, WifiLdpcOutcome* outcomes)
{
    const size_t llr_count = count * d_code.n;
    const size_t row_bytes = d_code.payload_bytes();
    const auto decode_from = [&](const float* llrs) {
        return wifi_ldpc_decode_f32_positive_is_one(
            d_decoder, llrs, llr_count, d_payloads.data(), count * row_bytes, outcomes, count);
    };

    WifiLdpcStatus status = decode_from(soft_bits);
    if (status == WIFI_LDPC_ERROR_NAN) {
        // One bad sample should not stop a flowgraph.
        const auto is_nan = [](float soft_bit) { return std::isnan(soft_bit); };
        d_without_nans.resize(llr_count);
        std::replace_copy_if(soft_bits, soft_bits + llr_count, d_without_nans.begin(), is_nan, 0.0f);
        status = decode_from(d_without_nans.data());
    }
    check(status, "decoding");
    for (size_t i = 0; i < count; i++) {
        unpack(&d_payloads[i * row_bytes], d_code.k, bits + i * d_code.k);
    }
}

} // namespace gr::wifi_ldpc
