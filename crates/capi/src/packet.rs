//! A packet's plan, and the transmitter.

use codec::Bits;
use codec::ppdu::{self, Format, ModeParams, Width};
use wifi_ldpc_spec::{ModeSpec, PlanSpec, SizeSpec};

use crate::config::{CodeName, INVALID, flag, narrow};
use crate::pointers::{exclusive, input, output, shared};
use crate::status::{Failure, Fallible, Status, WIFI_LDPC_ERROR_LENGTH, guard};

/// 802.11n.
pub const WIFI_LDPC_FORMAT_HT: u32 = 0;
/// 802.11ac.
pub const WIFI_LDPC_FORMAT_VHT: u32 = 1;
/// 802.11ax.
pub const WIFI_LDPC_FORMAT_HE: u32 = 2;
/// 802.11be.
pub const WIFI_LDPC_FORMAT_EHT: u32 = 3;

/// The standard's test decides on the extra symbol.
pub const WIFI_LDPC_EXTRA_AUTO: u32 = 0;
/// There is no extra symbol.
pub const WIFI_LDPC_EXTRA_OFF: u32 = 1;
/// There is an extra symbol.
pub const WIFI_LDPC_EXTRA_ON: u32 = 2;

/// A packet. Zero it, and then set the format, the MCS, a width and a size.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Packet {
    /// A `WIFI_LDPC_FORMAT_` value.
    pub format: u32,
    /// The modulation and coding scheme.
    pub mcs: u32,
    /// 20, 40, 80, 160 or 320, or 0 with `ru_tones`.
    pub bandwidth_mhz: u32,
    /// All the tones of an HE or EHT resource unit, such as 242, or 726 for 484+242. Or 0.
    pub ru_tones: u32,
    /// Spatial streams, beyond HT. 0 means 1.
    pub streams: u32,
    /// 1 for space-time block coding, or 0.
    pub stbc: u32,
    /// 1 for HE's dual carrier modulation, or 0.
    pub dcm: u32,
    /// The PSDU's octets, or beyond HT the APEP_LENGTH. 0 with `symbols`.
    pub length: u32,
    /// The signalled number of symbols, for a receiver beyond HT. Or 0.
    pub symbols: u32,
    /// The signalled pre-FEC padding factor that goes with `symbols`. 0 means 4.
    pub padding_factor: u32,
    /// A `WIFI_LDPC_EXTRA_` value. With `symbols`, it is the signalled flag.
    pub extra: u32,
    /// Room for later fields. It must be zero.
    pub reserved: [u32; 5],
}

/// A packet's layout, under the standard's names.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Plan {
    /// The code.
    pub code: CodeName,
    /// The octets that it has room for.
    pub psdu_length: u32,
    /// Data bits.
    pub n_pld: u32,
    /// Codewords.
    pub n_cw: u32,
    /// Coded bits, without post-FEC padding.
    pub n_avbits: u32,
    /// Shortened bits.
    pub n_shrt: u32,
    /// Punctured bits.
    pub n_punc: u32,
    /// Repeated bits.
    pub n_rep: u32,
    /// Symbols.
    pub n_sym: u32,
    /// Coded bits in a whole symbol.
    pub n_cbps: u32,
    /// The pre-FEC padding factor.
    pub padding_factor: u32,
    /// 1 with the extra symbol, or 0.
    pub extra: u32,
    /// 1 where other implementations may add the extra symbol against the rule, or 0.
    pub tie: u32,
}

impl Packet {
    pub(crate) fn plan(&self) -> Fallible<ppdu::Plan> {
        let format = match self.format {
            WIFI_LDPC_FORMAT_HT => Format::Ht,
            WIFI_LDPC_FORMAT_VHT => Format::Vht,
            WIFI_LDPC_FORMAT_HE => Format::He,
            WIFI_LDPC_FORMAT_EHT => Format::Eht,
            _ => return Err(INVALID),
        };
        let extra = match self.extra {
            WIFI_LDPC_EXTRA_AUTO => None,
            WIFI_LDPC_EXTRA_OFF => Some(false),
            WIFI_LDPC_EXTRA_ON => Some(true),
            _ => return Err(INVALID),
        };
        let width = match (self.bandwidth_mhz, self.ru_tones, self.reserved) {
            (mhz, 0, [0, 0, 0, 0, 0]) => Width::Mhz(narrow(mhz)?),
            (0, tones, [0, 0, 0, 0, 0]) => Width::Ru(narrow(tones)?),
            _ => return Err(INVALID),
        };
        let params = ModeParams::new(format, narrow(self.mcs)?, width)
            .with_streams(narrow(self.streams.max(1))?);
        let mode = ModeSpec::Mcs(params.with_stbc(flag(self.stbc)?).with_dcm(flag(self.dcm)?));
        let size = match (self.length as usize, self.symbols as usize, self.padding_factor) {
            (length, 0, 0) => SizeSpec::Octets(length),
            (0, symbols, 0) => SizeSpec::Signalled { symbols, padding_factor: None },
            (0, symbols, factor) => {
                SizeSpec::Signalled { symbols, padding_factor: Some(narrow(factor)?) }
            }
            _ => return Err(INVALID),
        };
        Ok(PlanSpec { mode, size, extra }.plan()?)
    }
}

/// Works out a packet's layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_plan(packet: *const Packet, plan: *mut Plan) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let (found, plan) = unsafe { (shared(packet)?.plan()?, exclusive(plan)?) };
        let rate = found.mode().rate();
        *plan = Plan {
            code: CodeName {
                n: found.code().n() as u32,
                rate_numerator: rate.numerator() as u32,
                rate_denominator: rate.denominator() as u32,
            },
            psdu_length: found.psdu_length() as u32,
            n_pld: found.n_pld() as u32,
            n_cw: found.n_cw() as u32,
            n_avbits: found.n_avbits() as u32,
            n_shrt: found.n_shrt() as u32,
            n_punc: found.n_punc() as u32,
            n_rep: found.n_rep() as u32,
            n_sym: found.n_sym() as u32,
            n_cbps: found.mode().n_cbps() as u32,
            padding_factor: found.padding_factor().into(),
            extra: found.extra().into(),
            tie: found.is_tie().into(),
        };
        Ok(())
    })
}

/// The `count` bits that `bytes` must just hold, after clearing the last byte.
fn coded_bits(bytes: &mut [u8], count: usize) -> Fallible<&mut Bits> {
    match bytes {
        _ if bytes.len() != count.div_ceil(8) => return Err(Failure(WIFI_LDPC_ERROR_LENGTH)),
        [.., last] => *last = 0,
        [] => {}
    }
    Ok(&mut Bits::from_slice_mut(bytes)[..count])
}

/// Scrambles, encodes and rate-matches a PSDU into (n_avbits + 7) / 8 bytes. The seed is 1 to
/// 127, or to 2047 for EHT. `service` is the SERVICE field, which is 0 but for VHT's CRC.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_transmit(
    packet: *const Packet,
    scrambler_seed: u32,
    service: u32,
    psdu: *const u8,
    psdu_bytes: usize,
    coded: *mut u8,
    coded_bytes: usize,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let (plan, psdu) = unsafe { (shared(packet)?.plan()?, input(psdu, psdu_bytes)?) };
        // SAFETY: the header's contract.
        let coded = coded_bits(unsafe { output(coded, coded_bytes, psdu) }?, plan.n_avbits())?;
        Ok(ppdu::transmit_with_service(
            &plan,
            narrow(scrambler_seed)?,
            narrow(service)?,
            psdu,
            coded,
        )?)
    })
}

/// As `wifi_ldpc_transmit`, from n_pld bits that are padded and scrambled already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_encode_scrambled(
    packet: *const Packet,
    scrambled: *const u8,
    scrambled_bytes: usize,
    coded: *mut u8,
    coded_bytes: usize,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let (plan, scrambled) =
            unsafe { (shared(packet)?.plan()?, input(scrambled, scrambled_bytes)?) };
        if scrambled.len() != plan.n_pld().div_ceil(8) {
            return Err(Failure(WIFI_LDPC_ERROR_LENGTH));
        }
        // SAFETY: the header's contract.
        let coded = coded_bits(unsafe { output(coded, coded_bytes, scrambled) }?, plan.n_avbits())?;
        Ok(ppdu::encode_scrambled(&plan, &Bits::from_slice(scrambled)[..plan.n_pld()], coded)?)
    })
}

/// Whether the last four octets of a MAC frame are its FCS. False for a null pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_fcs_is_valid(frame: *const u8, frame_bytes: usize) -> bool {
    // SAFETY: the header's contract.
    unsafe { input(frame, frame_bytes) }.is_ok_and(ppdu::fcs_is_valid)
}
