#include <gnuradio/wifi_ldpc/fec.h>

#include "library.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <vector>

namespace gr::wifi_ldpc {
namespace {

// The library decodes a batch faster than single codewords, as long as the LLRs stay in the cache.
constexpr size_t BATCH = 16;
// Far more than a frame needs, and few enough that its size fits GNU Radio's int.
constexpr unsigned MAX_CODEWORDS = 65536;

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

void pack(const uint8_t* bits, size_t count, std::vector<uint8_t>& packed)
{
    std::fill(packed.begin(), packed.end(), 0);
    for (size_t i = 0; i < count; i++) {
        packed[i / 8] |= (bits[i] & 1) << i % 8;
    }
}

// A code, and how many of its codewords make a frame.
struct framing {
    WifiLdpcCode code{};
    size_t n;
    size_t k = 0;
    size_t codewords;
    bool has_leftover_bits = false;

    framing(unsigned length, const std::string& rate, unsigned count) : n(length), codewords(count)
    {
        code.n = length;
        char rest;
        if (std::sscanf(rate.c_str(), "%u/%u%c", &code.rate_numerator, &code.rate_denominator, &rest) == 2) {
            k = wifi_ldpc_payload_bits(code);
        }
        check(k == 0 ? WIFI_LDPC_ERROR_CODE : WIFI_LDPC_OK, "the code");
        if (count < 1 || count > MAX_CODEWORDS) {
            throw std::invalid_argument("a frame has 1 to 65536 codewords");
        }
    }

    size_t payload_bytes() const { return (k + 7) / 8; }

    // The tagged and the message blocks call this for each frame, and some go on even if it is
    // refused. Rounding down keeps within their buffers.
    bool resize(unsigned payload_bits)
    {
        codewords = payload_bits / k;
        has_leftover_bits = payload_bits % k != 0;
        return true;
    }

    void report_leftover_bits(gr::logger& log) const
    {
        if (has_leftover_bits) {
            log.error("a frame is not a whole number of codewords (k = {}, n = {}): its end is lost", k, n);
        }
    }
};

class encoder final : public fec::generic_encoder
{
public:
    explicit encoder(const framing& frame)
        : generic_encoder("wifi_ldpc_encoder"),
          d_frame(frame),
          d_payload(frame.payload_bytes()),
          d_codeword(frame.n / 8)
    {
    }

    double rate() override { return double(d_frame.n) / d_frame.k; }
    int get_input_size() override { return d_frame.codewords * d_frame.k; }
    int get_output_size() override { return d_frame.codewords * d_frame.n; }
    bool set_frame_size(unsigned payload_bits) override { return d_frame.resize(payload_bits); }

    void generic_work(void* input, void* output) override
    {
        d_frame.report_leftover_bits(*d_logger);
        for (size_t i = 0; i < d_frame.codewords; i++) {
            pack(static_cast<const uint8_t*>(input) + i * d_frame.k, d_frame.k, d_payload);
            check(wifi_ldpc_encode(
                      d_frame.code, d_payload.data(), d_payload.size(), d_codeword.data(), d_codeword.size()),
                  "encoding");
            unpack(d_codeword.data(), d_frame.n, static_cast<uint8_t*>(output) + i * d_frame.n);
        }
    }

private:
    framing d_frame;
    std::vector<uint8_t> d_payload;
    std::vector<uint8_t> d_codeword;
};

class decoder final : public fec::generic_decoder
{
public:
    decoder(const framing& frame, const std::string& algorithm, unsigned max_iterations)
        : generic_decoder("wifi_ldpc_decoder"),
          d_frame(frame),
          d_llrs(BATCH * frame.n),
          d_payloads(BATCH * frame.payload_bytes())
    {
        const WifiLdpcConfig config = config_with(max_iterations);
        check(wifi_ldpc_decoder_new_named(frame.code, algorithm.c_str(), &config, &d_decoder),
              "the algorithm or its iterations");
    }

    decoder(const decoder&) = delete;
    ~decoder() override { wifi_ldpc_decoder_free(d_decoder); }

    double rate() override { return double(d_frame.k) / d_frame.n; }
    int get_input_size() override { return d_frame.codewords * d_frame.n; }
    int get_output_size() override { return d_frame.codewords * d_frame.k; }
    bool set_frame_size(unsigned payload_bits) override { return d_frame.resize(payload_bits); }
    // The mean over the last frame's codewords.
    float get_iterations() override { return d_frame.codewords ? float(d_iterations) / d_frame.codewords : 0; }

    void generic_work(void* input, void* output) override
    {
        d_frame.report_leftover_bits(*d_logger);
        d_iterations = 0;
        for (size_t first = 0; first < d_frame.codewords; first += BATCH) {
            decode_batch(static_cast<const float*>(input) + first * d_frame.n,
                         std::min(BATCH, d_frame.codewords - first),
                         static_cast<uint8_t*>(output) + first * d_frame.k);
        }
    }

private:
    void decode_batch(const float* soft_bits, size_t count, uint8_t* bits)
    {
        // The library's sign is the opposite of GNU Radio's. It would refuse a NaN, and one bad
        // sample should not stop a flowgraph.
        const size_t llr_count = count * d_frame.n;
        float* llrs = d_llrs.data();
        for (size_t i = 0; i < llr_count; i++) {
            const float negated = -soft_bits[i];
            llrs[i] = std::isnan(negated) ? 0.0f : negated;
        }

        const size_t row_bytes = d_frame.payload_bytes();
        WifiLdpcOutcome outcomes[BATCH];
        check(wifi_ldpc_decode_f32(d_decoder, llrs, llr_count, d_payloads.data(), count * row_bytes, outcomes, count),
              "decoding");
        for (size_t i = 0; i < count; i++) {
            unpack(&d_payloads[i * row_bytes], d_frame.k, bits + i * d_frame.k);
            d_iterations += outcomes[i].iterations;
        }
    }

    framing d_frame;
    std::vector<float> d_llrs;
    std::vector<uint8_t> d_payloads;
    WifiLdpcDecoder* d_decoder = nullptr;
    size_t d_iterations = 0;
};

} // namespace

fec::generic_encoder::sptr make_encoder(unsigned n, const std::string& rate, unsigned codewords)
{
    return std::make_shared<encoder>(framing(n, rate, codewords));
}

fec::generic_decoder::sptr make_decoder(
    unsigned n, const std::string& rate, unsigned codewords, const std::string& algorithm, unsigned max_iterations)
{
    return std::make_shared<decoder>(framing(n, rate, codewords), algorithm, max_iterations);
}

} // namespace gr::wifi_ldpc
