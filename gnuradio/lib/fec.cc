#include <gnuradio/wifi_ldpc/fec.h>

#include "codewords.h"
#include "library.h"

#include <vector>

namespace gr::wifi_ldpc {
namespace {

// Far more than a frame needs, and few enough that its size fits GNU Radio's int.
constexpr unsigned MAX_CODEWORDS = 65536;

// A code, and how many of its codewords make a frame.
struct framing : named_code {
    size_t codewords;
    bool has_leftover_bits = false;

    framing(unsigned length, const std::string& rate, unsigned count) : named_code(length, rate), codewords(count)
    {
        if (count < 1 || count > MAX_CODEWORDS) {
            throw std::invalid_argument("a frame has 1 to 65536 codewords");
        }
    }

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
            pack(static_cast<const uint8_t*>(input) + i * d_frame.k, d_frame.k, d_payload.data());
            check(wifi_ldpc_encode(
                      d_frame.name, d_payload.data(), d_payload.size(), d_codeword.data(), d_codeword.size()),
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
        : generic_decoder("wifi_ldpc_decoder"), d_frame(frame), d_decoder(frame, algorithm, max_iterations)
    {
    }

    double rate() override { return double(d_frame.k) / d_frame.n; }
    int get_input_size() override { return d_frame.codewords * d_frame.n; }
    int get_output_size() override { return d_frame.codewords * d_frame.k; }
    bool set_frame_size(unsigned payload_bits) override { return d_frame.resize(payload_bits); }
    // The mean over the last frame's codewords.
    float get_iterations() override { return d_frame.codewords ? float(d_iterations) / d_frame.codewords : 0; }

    void generic_work(void* input, void* output) override
    {
        d_frame.report_leftover_bits(*d_logger);
        const auto& outcomes =
            d_decoder.decode(static_cast<const float*>(input), d_frame.codewords, static_cast<uint8_t*>(output));
        d_iterations = 0;
        for (const WifiLdpcOutcome& outcome : outcomes) {
            d_iterations += outcome.iterations;
        }
    }

private:
    framing d_frame;
    codeword_decoder d_decoder;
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
