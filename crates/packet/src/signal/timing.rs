//! Between L-SIG's length and the number of data symbols.
//!
//! L-SIG states the rest of the packet's duration, rounded up to 4 µs, as the octets that would take
//! so long at 6 Mb/s. Times are whole nanoseconds, since floats round the wrong way at a boundary.

use crate::ppdu::Format;
use crate::signal::error::SignalError;
use crate::signal::params::PreambleParams;

/// A symbol of the legacy fields, which is L-SIG's unit of time.
const LEGACY_SYMBOL_NS: u64 = 4000;

/// L-STF, L-LTF and L-SIG.
const LEGACY_PREAMBLE_NS: u64 = 5 * LEGACY_SYMBOL_NS;

const OCTETS_PER_LEGACY_SYMBOL: u64 = 3;

const MAX_L_SIG_LENGTH: u16 = 4095;

/// The durations of a packet's parts.
#[derive(Clone, Copy)]
pub(crate) struct Timing {
    format: Format,
    /// From the end of L-SIG to the first data symbol.
    preamble_ns: u64,
    /// All the LTF symbols, which a midamble repeats.
    training_ns: u64,
    symbol_ns: u64,
    midamble_period: u64,
    extension_ns: u64,
    /// The standard's m, by which HE's lengths fall short of a multiple of 3.
    shortfall: u64,
}

impl Timing {
    pub(crate) fn new(format: Format, params: &PreambleParams) -> Self {
        let guard_ns = u64::from(params.guard_interval_ns);
        let (ltf_ns, symbol_ns) = match format {
            Format::Ht | Format::Vht => (LEGACY_SYMBOL_NS, 3200 + guard_ns),
            Format::He | Format::Eht => {
                (3200 * u64::from(params.ltf_size) + guard_ns, 12_800 + guard_ns)
            }
        };
        // The symbols of 4 µs: the signal fields, with RL-SIG, and the STF.
        let (legacy_symbols, shortfall) = match format {
            Format::Ht => (3, 0),
            Format::Vht => (4, 0),
            Format::He if params.extended_range => (6, 1),
            Format::He => (4, 2),
            Format::Eht => (4 + u64::from(params.eht_sig_symbols), 0),
        };
        let training_ns = u64::from(params.ltf_symbols) * ltf_ns;
        Self {
            format,
            preamble_ns: legacy_symbols * LEGACY_SYMBOL_NS + training_ns,
            training_ns,
            symbol_ns,
            midamble_period: params.midamble_period.into(),
            extension_ns: 1000 * u64::from(params.packet_extension_us),
            shortfall,
        }
    }

    /// No midamble is sent with fewer than two data symbols to follow it.
    fn midambles(&self, symbols: u64) -> u64 {
        symbols.saturating_sub(2).checked_div(self.midamble_period).unwrap_or(0)
    }

    /// When a data symbol starts, from the start of a packet with so many `symbols`.
    pub(crate) fn symbol_start_ns(&self, symbol: usize, symbols: usize) -> u64 {
        let periods = (symbol as u64).checked_div(self.midamble_period).unwrap_or(0);
        let midambles = periods.min(self.midambles(symbols as u64));
        let data_ns = symbol as u64 * self.symbol_ns + midambles * self.training_ns;
        LEGACY_PREAMBLE_NS + self.preamble_ns + data_ns
    }

    /// The whole packet, with its extension.
    pub(crate) fn duration_ns(&self, symbols: usize) -> u64 {
        self.symbol_start_ns(symbols, symbols) + self.extension_ns
    }

    /// L-SIG's length, and whether it needs the disambiguity bit: the rounding and the extension
    /// together leave time for a symbol that is not there.
    pub(crate) fn l_sig_length(&self, symbols: usize) -> Result<(u16, bool), SignalError> {
        let duration_ns = self.duration_ns(symbols);
        let stated_ns = (duration_ns - LEGACY_PREAMBLE_NS).next_multiple_of(LEGACY_SYMBOL_NS);
        let length = (stated_ns / LEGACY_SYMBOL_NS - 1) * OCTETS_PER_LEGACY_SYMBOL - self.shortfall;
        if length > MAX_L_SIG_LENGTH.into() {
            return Err(SignalError::TooLong { duration_us: duration_ns.div_ceil(1000) });
        }
        let after_data_ns = LEGACY_PREAMBLE_NS + stated_ns + self.extension_ns - duration_ns;
        Ok((length as u16, after_data_ns >= self.symbol_ns))
    }

    /// The data symbols and the packet extension in microseconds that L-SIG's `length` means.
    pub(crate) fn read(&self, length: u16, disambiguity: bool) -> Result<(usize, u8), SignalError> {
        let misfit = |expected| SignalError::LSigLength { length, expected };
        if length > MAX_L_SIG_LENGTH {
            return Err(misfit("it has 12 bits"));
        }
        let octets = u64::from(length) + self.shortfall;
        if !octets.is_multiple_of(OCTETS_PER_LEGACY_SYMBOL) {
            return Err(misfit("it is a multiple of 3 in VHT and EHT, and never in HE"));
        }
        let stated_ns = (octets / OCTETS_PER_LEGACY_SYMBOL + 1) * LEGACY_SYMBOL_NS;
        let too_short = misfit("it is shorter than the preamble");
        let after_preamble_ns = stated_ns.checked_sub(self.preamble_ns).ok_or(too_short)?;

        let absent_symbols = u64::from(disambiguity);
        let midambles = if self.midamble_period == 0 {
            0
        } else {
            let last_symbols_ns = (2 + absent_symbols) * self.symbol_ns;
            let period_ns = self.midamble_period * self.symbol_ns + self.training_ns;
            after_preamble_ns.saturating_sub(last_symbols_ns) / period_ns
        };
        let data_and_extension_ns = after_preamble_ns - midambles * self.training_ns;
        let symbols = (data_and_extension_ns / self.symbol_ns).saturating_sub(absent_symbols);
        if symbols == 0 {
            return Err(SignalError::NoData);
        }
        let spare_ns = data_and_extension_ns - symbols * self.symbol_ns;
        let has_extension = self.format.pads_in_quarters();
        let extension_us = if has_extension { spare_ns / LEGACY_SYMBOL_NS * 4 } else { 0 };
        Ok((symbols as usize, extension_us as u8))
    }
}

/// What the signal fields of VHT, HE and EHT say of the data field's end.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    /// The pre-FEC padding factor. A 4 is sent as 0, and a plan takes either.
    pub(crate) padding_factor: u8,
    /// The LDPC extra symbol, or extra symbol segment.
    pub(crate) extra: bool,
    /// VHT's short GI N_SYM disambiguation, or the PE disambiguity of HE and EHT.
    pub(crate) disambiguity: bool,
}
