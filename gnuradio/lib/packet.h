// A packet's fields, as they travel in a PDU's metadata.
#pragma once

#include <pmt/pmt.h>
#include <wifi_ldpc.h>

#include <optional>

namespace gr::wifi_ldpc {

// A dictionary of fields. Reading a value of the wrong type throws std::invalid_argument.
class fields
{
public:
    explicit fields(const pmt::pmt_t& dictionary);

    // These fields, with those of `overrides` in their place.
    fields with(const fields& overrides) const;

    const pmt::pmt_t& dictionary() const { return d_dictionary; }
    // PMT_NIL if there is no such key.
    pmt::pmt_t get(const char* key) const;
    std::optional<uint32_t> number(const char* key) const;
    std::optional<bool> flag(const char* key) const;
    void set(const char* key, const pmt::pmt_t& value);
    void set_number(const char* key, long value) { set(key, pmt::from_long(value)); }
    void remove(const char* key);

    // The packet that they describe. Its size may still be missing.
    WifiLdpcPacket packet() const;
    // Throws if a key is not a field's name, or if there is no such mode.
    void check_mode() const;

private:
    pmt::pmt_t d_dictionary;
};

} // namespace gr::wifi_ldpc
