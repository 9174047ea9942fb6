#include "packet.h"

#include "library.h"

#include <map>
#include <set>

namespace gr::wifi_ldpc {
namespace {

const std::set<std::string> NAMES = {
    "format", "mcs",     "bandwidth",      "ru_tones", "partial_block",  "streams", "stbc",        "dcm",
    "length", "symbols", "padding_factor", "extra",    "scrambler_seed", "service", "aggregation",
};

uint32_t format_of(const pmt::pmt_t& name)
{
    static const std::map<std::string, uint32_t> formats = {
        { "ht", WIFI_LDPC_FORMAT_HT },
        { "vht", WIFI_LDPC_FORMAT_VHT },
        { "he", WIFI_LDPC_FORMAT_HE },
        { "eht", WIFI_LDPC_FORMAT_EHT },
    };
    const auto found = formats.find(pmt::is_null(name) ? "ht" : pmt::write_string(name));
    if (found == formats.end()) {
        throw std::invalid_argument("format must be ht, vht, he or eht");
    }
    return found->second;
}

} // namespace

fields::fields(const pmt::pmt_t& dictionary) : d_dictionary(dictionary)
{
    if (!pmt::is_dict(dictionary)) {
        throw std::invalid_argument("a packet's fields must be a dictionary");
    }
}

fields fields::with(const fields& overrides) const
{
    return fields(pmt::dict_update(d_dictionary, overrides.d_dictionary));
}

pmt::pmt_t fields::get(const char* key) const { return pmt::dict_ref(d_dictionary, pmt::mp(key), pmt::PMT_NIL); }

std::optional<uint32_t> fields::number(const char* key) const
{
    const pmt::pmt_t value = get(key);
    if (pmt::is_null(value)) {
        return std::nullopt;
    }
    const bool is_whole = pmt::is_uint64(value) || (pmt::is_integer(value) && pmt::to_long(value) >= 0);
    if (!is_whole || pmt::to_uint64(value) > UINT32_MAX) {
        throw std::invalid_argument(std::string(key) + " must be a whole number, not " + pmt::write_string(value));
    }
    return pmt::to_uint64(value);
}

std::optional<bool> fields::flag(const char* key) const
{
    const pmt::pmt_t value = get(key);
    if (pmt::is_null(value)) {
        return std::nullopt;
    }
    return pmt::is_bool(value) ? pmt::to_bool(value) : number(key) != 0u;
}

void fields::set(const char* key, const pmt::pmt_t& value)
{
    d_dictionary = pmt::dict_add(d_dictionary, pmt::mp(key), value);
}

void fields::remove(const char* key) { d_dictionary = pmt::dict_delete(d_dictionary, pmt::mp(key)); }

WifiLdpcPacket fields::packet() const
{
    WifiLdpcPacket packet{};
    packet.format = format_of(get("format"));
    packet.mcs = number("mcs").value_or(0);
    packet.ru_tones = number("ru_tones").value_or(0);
    packet.bandwidth_mhz = packet.ru_tones ? 0 : number("bandwidth").value_or(20);
    packet.streams = number("streams").value_or(1);
    packet.stbc = flag("stbc").value_or(false);
    packet.dcm = flag("dcm").value_or(false);
    packet.length = number("length").value_or(0);
    packet.symbols = number("symbols").value_or(0);
    packet.padding_factor = packet.symbols ? number("padding_factor").value_or(0) : 0;
    if (const auto extra = flag("extra")) {
        packet.extra = *extra ? WIFI_LDPC_EXTRA_ON : WIFI_LDPC_EXTRA_OFF;
    }
    if (const auto block = number("partial_block")) {
        check(wifi_ldpc_packet_set_partial_block(&packet, *block), "partial_block");
    }
    return packet;
}

void fields::check_mode() const
{
    for (pmt::pmt_t keys = pmt::dict_keys(d_dictionary); !pmt::is_null(keys); keys = pmt::cdr(keys)) {
        const std::string key = pmt::write_string(pmt::car(keys));
        if (NAMES.count(key) == 0) {
            throw std::invalid_argument("a packet has no field " + key);
        }
    }
    const WifiLdpcPacket described = packet();
    if (wifi_ldpc_points_per_symbol(&described) == 0) {
        throw std::invalid_argument("the standard has no such mode: " + pmt::write_string(d_dictionary) + ": " +
                                    mistake_in(described));
    }
}

} // namespace gr::wifi_ldpc
