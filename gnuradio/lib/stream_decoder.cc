#include <gnuradio/wifi_ldpc/stream_decoder.h>

#include "codewords.h"

#include <gnuradio/io_signature.h>

#include <algorithm>

namespace gr::wifi_ldpc {
namespace {

// GNU Radio's usual buffer has soft bits for some twenty microseconds, which is about what it takes
// to wake the thread that fills it. This many last for a millisecond or more.
constexpr int BUFFERED_SOFT_BITS = 1 << 20;

class stream_decoder final : public gr::block
{
public:
    stream_decoder(const named_code& code, const std::string& algorithm, unsigned max_iterations)
        : block("wifi_ldpc_stream_decoder", io_signature::make(1, 1, sizeof(float)), io_signature::make(1, 1, 1)),
          d_n(code.n),
          d_k(code.k),
          d_decoder(code, algorithm, max_iterations)
    {
        set_fixed_rate(true);
        set_relative_rate(code.k, code.n);
        ask_for_large_buffers();
    }

    // By now the buffers are made, and single codewords can pass.
    bool start() override
    {
        set_output_multiple(d_k);
        return block::start();
    }

    // A flowgraph that is changed or run again makes new buffers.
    bool stop() override
    {
        ask_for_large_buffers();
        return block::stop();
    }

    int fixed_rate_ninput_to_noutput(int soft_bits) override { return soft_bits / d_n * d_k; }
    int fixed_rate_noutput_to_ninput(int bits) override { return bits / d_k * d_n; }
    void forecast(int bits, gr_vector_int& soft_bits) override { soft_bits[0] = fixed_rate_noutput_to_ninput(bits); }

    int general_work(int capacity,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        const int count = std::min(capacity / d_k, available[0] / d_n);
        const auto& outcomes =
            d_decoder.decode(static_cast<const float*>(inputs[0]), count, static_cast<uint8_t*>(outputs[0]));
        for (int i = 0; i < count; i++) {
            if (!outcomes[i].converged) {
                add_item_tag(0, nitems_written(0) + i * d_k, d_failure_key, pmt::PMT_T);
            }
        }
        consume_each(count * d_n);
        return count * d_k;
    }

private:
    // A block cannot set the size of its input's buffer. But the buffers on both its sides are made
    // to hold two of its output multiples.
    void ask_for_large_buffers() { set_output_multiple(BUFFERED_SOFT_BITS / d_n / 2 * d_k); }

    const int d_n;
    const int d_k;
    const pmt::pmt_t d_failure_key = pmt::intern("failed_codeword");
    codeword_decoder d_decoder;
};

} // namespace

gr::block_sptr
make_stream_decoder(unsigned n, const std::string& rate, const std::string& algorithm, unsigned max_iterations)
{
    return gnuradio::make_block_sptr<stream_decoder>(named_code(n, rate), algorithm, max_iterations);
}

} // namespace gr::wifi_ldpc
