#include <gnuradio/wifi_ldpc/packet_blocks.h>

#include "library.h"
#include "packet.h"

#include <gnuradio/io_signature.h>

#include <map>
#include <vector>

namespace gr::wifi_ldpc {
namespace {

using octets = std::vector<uint8_t>;

// A block that takes PDUs on one port, each with its own packet's fields over the block's.
class pdu_block : public gr::block
{
protected:
    pdu_block(const char* name, const char* input, const pmt::pmt_t& defaults)
        : block(name, io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)), d_defaults(defaults)
    {
        d_defaults.check_mode();
        message_port_register_in(pmt::mp(input));
        set_msg_handler(pmt::mp(input), [this](const pmt::pmt_t& message) { take(message); });
    }

    virtual void handle(fields metadata, const pmt::pmt_t& data) = 0;

    void send(const char* port, const fields& metadata, const pmt::pmt_t& data)
    {
        message_port_pub(pmt::mp(port), pmt::cons(metadata.dictionary(), data));
    }

private:
    // An exception would end the block's thread, and with it every later packet.
    void take(const pmt::pmt_t& message)
    {
        try {
            if (!pmt::is_pair(message)) {
                throw std::invalid_argument("it is not a PDU");
            }
            handle(d_defaults.with(fields(pmt::car(message))), pmt::cdr(message));
        } catch (const std::exception& error) {
            d_logger->error("dropped a message: {}", error.what());
        }
    }

    const fields d_defaults;
};

class frames_to_points final : public pdu_block
{
public:
    frames_to_points(const pmt::pmt_t& defaults, bool append_fcs)
        : pdu_block("frames_to_points", "frames", defaults), d_append_fcs(append_fcs)
    {
        message_port_register_out(pmt::mp("points"));
    }

private:
    // Frames one after another, as the library takes them.
    struct frame_list {
        octets bytes;
        std::vector<size_t> lengths;
    };

    void handle(fields metadata, const pmt::pmt_t& data) override
    {
        const frame_list frames = read_frames(data);
        // The frames set the size. Any that the metadata has is left over from another packet.
        metadata.remove("symbols");
        WifiLdpcPacket packet = metadata.packet();
        const bool is_ht = packet.format == WIFI_LDPC_FORMAT_HT;
        const bool is_ampdu = !is_ht || frames.lengths.size() > 1 || metadata.flag("aggregation").value_or(false);
        packet.length = is_ampdu ? ampdu_length(packet.format, frames) : frames.bytes.size();
        const WifiLdpcPlan plan = plan_of(packet, "the packet");
        const octets psdu = is_ampdu ? ampdu(packet.format, frames, plan.psdu_length) : frames.bytes;

        d_seed = d_seed % 127 + 1;
        const uint32_t seed = metadata.number("scrambler_seed").value_or(d_seed);
        const uint32_t service = metadata.number("service").value_or(0);
        std::vector<gr_complex> points(plan.n_sym * wifi_ldpc_points_per_symbol(&packet));
        float* floats = reinterpret_cast<float*>(points.data());
        check(wifi_ldpc_transmit_points(&packet, seed, service, psdu.data(), psdu.size(), floats, points.size()),
              "the packet");

        // What the preamble would signal.
        metadata.set_number("length", packet.length);
        metadata.set_number("scrambler_seed", seed);
        metadata.set("extra", pmt::from_bool(plan.extra));
        if (is_ht) {
            metadata.set("aggregation", pmt::from_bool(is_ampdu));
        } else {
            metadata.set_number("symbols", plan.n_sym);
            metadata.set_number("padding_factor", plan.padding_factor);
        }
        send("points", metadata, pmt::init_c32vector(points.size(), points));
    }

    frame_list read_frames(const pmt::pmt_t& data) const
    {
        frame_list frames;
        const pmt::pmt_t all = pmt::is_vector(data) ? data : pmt::make_vector(1, data);
        for (size_t i = 0; i < pmt::length(all); i++) {
            if (!pmt::is_u8vector(pmt::vector_ref(all, i))) {
                throw std::invalid_argument("a frame must be a vector of bytes");
            }
            octets frame = pmt::u8vector_elements(pmt::vector_ref(all, i));
            if (d_append_fcs) {
                const size_t body = frame.size();
                frame.resize(body + 4);
                check(wifi_ldpc_fcs(frame.data(), body, &frame[body]), "the FCS");
            }
            frames.bytes.insert(frames.bytes.end(), frame.begin(), frame.end());
            frames.lengths.push_back(frame.size());
        }
        return frames;
    }

    static size_t ampdu_length(uint32_t format, const frame_list& frames)
    {
        const auto& [bytes, lengths] = frames;
        size_t length;
        check(wifi_ldpc_ampdu_length(format, bytes.data(), bytes.size(), lengths.data(), lengths.size(), &length),
              "the frames");
        return length;
    }

    static octets ampdu(uint32_t format, const frame_list& frames, size_t psdu_length)
    {
        const auto& [bytes, lengths] = frames;
        octets psdu(psdu_length);
        check(wifi_ldpc_ampdu_build(
                  format, bytes.data(), bytes.size(), lengths.data(), lengths.size(), psdu.data(), psdu.size()),
              "the frames");
        return psdu;
    }

    const bool d_append_fcs;
    // Each packet gets the next seed, as from a real transmitter.
    uint32_t d_seed = 0;
};

class points_to_frames final : public pdu_block
{
public:
    points_to_frames(const pmt::pmt_t& defaults, const std::string& algorithm, unsigned max_iterations)
        : pdu_block("points_to_frames", "points", defaults)
    {
        message_port_register_out(pmt::mp("frames"));
        message_port_register_out(pmt::mp("psdu"));
        const WifiLdpcConfig config = config_with(max_iterations);
        check(wifi_ldpc_point_receiver_new(algorithm.c_str(), &config, &d_receiver), "the algorithm or its iterations");
    }

    ~points_to_frames() override { wifi_ldpc_point_receiver_free(d_receiver); }

private:
    void handle(fields metadata, const pmt::pmt_t& data) override
    {
        if (!pmt::is_c32vector(data)) {
            throw std::invalid_argument("points must be a vector of complex floats");
        }
        const WifiLdpcPacket packet = metadata.packet();
        const WifiLdpcPlan plan = plan_of(packet, "the packet, which needs a length or symbols");

        size_t point_count;
        const float* points = reinterpret_cast<const float*>(pmt::c32vector_elements(data, point_count));
        const std::vector<float> weights = weights_of(metadata);
        octets psdu(plan.psdu_length);
        WifiLdpcReport report;
        check(wifi_ldpc_point_receiver_start(d_receiver, &packet), "the packet");
        check(wifi_ldpc_point_receiver_push_f32(d_receiver, points, point_count, weights.data(), weights.size(),
                                                psdu.data(), psdu.size(), nullptr, 0),
              "the points or their weights");
        check(wifi_ldpc_point_receiver_finish(d_receiver, &report), "too few points");

        metadata.remove("weights");
        metadata.set("success", pmt::from_bool(report.success));
        metadata.set_number("failed_codewords", report.failed_codewords);
        metadata.set_number("iterations", report.iterations);
        metadata.set_number("scrambler_seed", report.scrambler_seed);
        describe_verdict(psdu, metadata);
        send("psdu", metadata, pmt::init_u8vector(psdu.size(), psdu));
        for (const WifiLdpcFrame& frame : frames_of(packet, psdu)) {
            if (frame.fcs_ok) {
                metadata.set_number("offset", frame.offset);
                send("frames", metadata, pmt::init_u8vector(frame.length, &psdu[frame.offset]));
            }
        }
    }

    static std::vector<float> weights_of(const fields& metadata)
    {
        const pmt::pmt_t weights = metadata.get("weights");
        if (pmt::is_null(weights)) {
            return {};
        }
        if (!pmt::is_f32vector(weights)) {
            throw std::invalid_argument("weights must be a vector of 32-bit floats");
        }
        return pmt::f32vector_elements(weights);
    }

    void describe_verdict(const octets& psdu, fields& metadata) const
    {
        static const std::map<uint32_t, const char*> causes = {
            { WIFI_LDPC_CAUSE_UNKNOWN, "unknown" },
            { WIFI_LDPC_CAUSE_OPPOSITE_SIGN, "opposite-sign" },
            { WIFI_LDPC_CAUSE_HE, "he" },
            { WIFI_LDPC_CAUSE_EHT, "eht" },
        };
        WifiLdpcVerdict verdict;
        check(wifi_ldpc_point_receiver_verdict(d_receiver, psdu.data(), psdu.size(), &verdict, sizeof verdict),
              "the PSDU");
        metadata.set("fcs_valid", pmt::from_bool(verdict.fcs_valid));
        metadata.set("snr_db", pmt::from_double(verdict.snr_db));
        metadata.remove("diagnosis");
        if (const auto cause = causes.find(verdict.cause); cause != causes.end()) {
            metadata.set("diagnosis", pmt::mp(cause->second));
        }
    }

    static std::vector<WifiLdpcFrame> frames_of(const WifiLdpcPacket& packet, const octets& psdu)
    {
        // Each frame of an A-MPDU takes more than four octets, and a bare one may take fewer.
        std::vector<WifiLdpcFrame> frames(psdu.size() / 4 + 1);
        size_t count;
        check(wifi_ldpc_psdu_frames(
                  &packet, psdu.data(), psdu.size(), frames.data(), sizeof(WifiLdpcFrame), frames.size(), &count),
              "the PSDU");
        frames.resize(count);
        return frames;
    }

    WifiLdpcPointReceiver* d_receiver = nullptr;
};

} // namespace

block_sptr make_frames_to_points(const pmt::pmt_t& packet, bool append_fcs)
{
    return gnuradio::make_block_sptr<frames_to_points>(packet, append_fcs);
}

block_sptr make_points_to_frames(const pmt::pmt_t& packet, const std::string& algorithm, unsigned max_iterations)
{
    return gnuradio::make_block_sptr<points_to_frames>(packet, algorithm, max_iterations);
}

} // namespace gr::wifi_ldpc
