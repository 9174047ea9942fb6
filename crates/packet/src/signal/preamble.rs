//! A packet's plan together with the signal fields that announce it.

use wifi_ldpc_bits::Bits;

use crate::ppdu::{Format, Mode, ModeParams, Plan, Width};
use crate::signal::error::{SignalError, require};
use crate::signal::field::{Field, TAIL_BITS};
use crate::signal::params::{PreambleParams, signalled_mode};
use crate::signal::timing::{Ending, Timing};
use crate::signal::{eht, he, ht, puncturing, vht};
use crate::tones::Tones;

/// The signal fields of a single-user LDPC packet, and all that follows from them. The
/// [module](crate::signal) has examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preamble {
    plan: Plan,
    mode_params: ModeParams,
    params: PreambleParams,
    l_sig_length: u16,
    /// The signal fields, LSB first. Those of VHT are followed by VHT-SIG-B.
    packed: [u8; 16],
}

/// The bits of the fields that [`Preamble::read`] takes.
const fn bit_count(format: Format) -> usize {
    match format {
        Format::Ht => ht::HT_SIG.len(),
        Format::Vht => vht::VHT_SIG_A.len(),
        Format::He => he::HE_SIG_A.len(),
        Format::Eht => eht::U_SIG.len() + eht::EHT_SIG.len(),
    }
}

impl Preamble {
    /// Reads the signal fields of a received packet.
    ///
    /// `bits` is HT-SIG (48 bits), VHT-SIG-A (48), HE-SIG-A (52), or U-SIG (52) followed by EHT-SIG
    /// (52, and any padding). They are in the order sent, with CRC and tail.
    ///
    /// HT states its own length, and uses L-SIG's only to settle a [tie](Plan::is_tie). Give 0 if
    /// there is none. In HE, a length that leaves 2 when divided by 3 means extended range. A
    /// multi-user packet has such a length too. That is noticed here if it comes from an access
    /// point, but only the caller can be sure: extended range turns HE-SIG-A's second symbol by 90°.
    ///
    /// # Errors
    /// If the fields are damaged, hold a reserved value, or announce anything but a single user's
    /// LDPC-coded data.
    pub fn read(format: Format, l_sig_length: u16, bits: &Bits) -> Result<Self, SignalError> {
        Self::interpret(format, l_sig_length, bits).map_err(SignalError::as_received)
    }

    fn interpret(format: Format, l_sig_length: u16, bits: &Bits) -> Result<Self, SignalError> {
        let (plan, params) = match format {
            Format::Ht => ht::read(l_sig_length, bits)?,
            Format::Vht => plan_by_duration(vht::read(bits)?, l_sig_length)?,
            Format::He => plan_by_duration(he::read(l_sig_length, bits)?, l_sig_length)?,
            Format::Eht => plan_by_duration(eht::read(bits)?, l_sig_length)?,
        };
        let ones = bits.iter_ones().take_while(|&position| position < bit_count(format));
        let packed: u128 = ones.map(|position| 1 << position).sum();
        let mode_params = signalled_mode(&plan.mode())?;
        Ok(Self { plan, mode_params, params, l_sig_length, packed: packed.to_le_bytes() })
    }

    /// The signal fields that a transmitter sends before the data of `plan`.
    ///
    /// # Errors
    /// If the format has no such preamble, or the packet lasts longer than L-SIG can state.
    pub fn new(plan: &Plan, params: PreambleParams) -> Result<Self, SignalError> {
        let mode = signalled_mode(&plan.mode())?;
        let params = params.resolve(&mode)?;
        let timing = Timing::new(mode.format, &params);
        let (l_sig_length, disambiguity) = timing.l_sig_length(plan.n_sym())?;
        let ending =
            Ending { padding_factor: plan.padding_factor(), extra: plan.extra(), disambiguity };
        let (first, second, boundary) = match mode.format {
            Format::Ht => (ht::write(&mode, &params, plan)?, Field::default(), 0),
            Format::Vht => {
                let (sig_b, _) = vht::sig_b(mode.width, plan.length());
                (vht::write(&mode, &params, ending)?, sig_b, vht::VHT_SIG_A.len())
            }
            Format::He => (he::write(&mode, &params, ending)?, Field::default(), 0),
            Format::Eht => {
                let arranged = puncturing::arrange(plan.mode(), mode.width, params.ru_index)?;
                let rule = "the mode's partial block is where the multi-RU's index puts it";
                require(arranged == plan.mode(), rule)?;
                let [u_sig, eht_sig] = eht::write(&mode, &params, ending)?;
                (u_sig, eht_sig, eht::U_SIG.len())
            }
        };
        let packed = (u128::from(first.0) | u128::from(second.0) << boundary).to_le_bytes();
        Ok(Self { plan: *plan, mode_params: mode, params, l_sig_length, packed })
    }

    /// The plan. A received one beyond HT has the length of the whole PSDU, with its padding.
    pub const fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The MCS, the width, the spatial streams, STBC and DCM.
    pub const fn mode_params(&self) -> &ModeParams {
        &self.mode_params
    }

    /// The guard interval, the training fields and the rest, with no default left open.
    pub const fn params(&self) -> &PreambleParams {
        &self.params
    }

    /// The width of the channel, of which an extended-range or a punctured packet fills a part.
    pub fn bandwidth_mhz(&self) -> u16 {
        let channel = puncturing::channel_and_pattern(self.mode_params.width, self.params.ru_index);
        // The only other width is the 106 tones of extended range.
        channel.map_or(20, |(bandwidth_mhz, _)| bandwidth_mhz)
    }

    /// The subcarriers of the data field.
    ///
    /// # Errors
    /// None is expected, since the mode has been checked.
    pub fn tones(&self) -> Result<Tones, SignalError> {
        const UPPER_106: u8 = 2;
        let ModeParams { format, width, .. } = self.mode_params;
        let index = if width == Width::Ru(106) { UPPER_106 } else { self.params.ru_index };
        Ok(match index {
            0 => Tones::new(&self.plan.mode())?,
            _ => Tones::of_resource_unit(format, self.bandwidth_mhz(), width, index.into())?,
        })
    }

    /// L-SIG's length.
    pub const fn l_sig_length(&self) -> u16 {
        self.l_sig_length
    }

    /// The format's signal fields, as [`read`](Self::read) takes them.
    pub fn bits(&self) -> &Bits {
        &Bits::from_slice(&self.packed)[..bit_count(self.mode_params.format)]
    }

    /// A transmitter's VHT-SIG-B with its tail, before it is repeated to fill a wide channel. It is
    /// empty for other formats, and in a preamble that was read.
    pub fn vht_sig_b(&self) -> &Bits {
        let after_sig_a = &Bits::from_slice(&self.packed)[vht::VHT_SIG_A.len()..];
        let is_present = self.mode_params.format == Format::Vht && after_sig_a.any();
        let (_, data_bits) = vht::sig_b(self.mode_params.width, self.plan.length());
        &after_sig_a[..if is_present { (data_bits + TAIL_BITS) as usize } else { 0 }]
    }

    /// A transmitter's SERVICE field, for [`transmit_with_service`](crate::ppdu::transmit_with_service).
    /// It holds the CRC of [`vht_sig_b`](Self::vht_sig_b), and is 0 if that is empty.
    pub fn service(&self) -> u16 {
        if self.vht_sig_b().is_empty() {
            return 0;
        }
        let (sig_b, data_bits) = vht::sig_b(self.mode_params.width, self.plan.length());
        u16::from(sig_b.crc(data_bits)) << 8
    }

    /// When the guard interval of each data symbol starts, in nanoseconds from the start of L-STF.
    /// Midambles make gaps. HT is taken to be in its mixed format.
    pub fn symbol_starts_ns(&self) -> impl ExactSizeIterator<Item = u64> + use<> {
        let (timing, symbols) = (self.timing(), self.plan.n_sym());
        (0..symbols).map(move |symbol| timing.symbol_start_ns(symbol, symbols))
    }

    /// From the start of L-STF to the end of the data field or its packet extension.
    pub fn duration_ns(&self) -> u64 {
        self.timing().duration_ns(self.plan.n_sym())
    }

    fn timing(&self) -> Timing {
        Timing::new(self.mode_params.format, &self.params)
    }
}

/// The plan of a packet beyond HT, which states its duration and not its length.
fn plan_by_duration(
    (mode, params, ending): (Mode, PreambleParams, Ending),
    l_sig_length: u16,
) -> Result<(Plan, PreambleParams), SignalError> {
    let params = params.resolve(&signalled_mode(&mode)?)?;
    let (symbols, packet_extension_us) =
        Timing::new(mode.format(), &params).read(l_sig_length, ending.disambiguity)?;
    let plan = Plan::from_signalled(mode, symbols, ending.padding_factor, ending.extra)?;
    Ok((plan, PreambleParams { packet_extension_us, ..params }))
}
