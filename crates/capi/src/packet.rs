//! A packet's options, and its plan.

use std::ffi::c_char;
use std::io::Write;

use codec::Rate;
use codec::ppdu::{self, Format, ModeParams, PpduError, Width};
use wifi_ldpc_spec::{ModeSpec, NamedCode, PlanSpec, SizeSpec};

use crate::codes::CodeName;
use crate::pointers::guard;
use crate::status::{Failure, Fallible, INVALID, Status, flag, narrow};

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

/// A packet. Zero it, and then set the format, the MCS, a width, and a `length` or `symbols`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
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
    /// The PSDU's octets, or beyond HT the APEP_LENGTH. With `symbols` it may be 0, for all the
    /// octets that they hold.
    pub length: u32,
    /// The signalled number of symbols, for a receiver or one of several users beyond HT. Or 0.
    pub symbols: u32,
    /// The signalled pre-FEC padding factor that goes with `symbols`. 0 means 4.
    pub padding_factor: u32,
    /// A `WIFI_LDPC_EXTRA_` value. With `symbols`, it is the signalled flag.
    pub extra: u32,
    /// Zero, but for what the `wifi_ldpc_packet_set_` functions keep here.
    pub reserved: [u32; 5],
}

/// A packet's layout, under the standard's names.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Plan {
    /// The code.
    pub code: CodeName,
    /// The octets that it can hold: at least `length`, and beyond HT often more.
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

pub(crate) fn format_of(value: u32) -> Fallible<Format> {
    match value {
        WIFI_LDPC_FORMAT_HT => Ok(Format::Ht),
        WIFI_LDPC_FORMAT_VHT => Ok(Format::Vht),
        WIFI_LDPC_FORMAT_HE => Ok(Format::He),
        WIFI_LDPC_FORMAT_EHT => Ok(Format::Eht),
        _ => Err(INVALID),
    }
}

// The words of `reserved` that have a use. Zero is each one's default.
const RAW_N_CBPS: usize = 0;
/// The numerator in the top half, and the denominator in the bottom half.
const RAW_RATE: usize = 1;
/// One more than the block's number.
const PARTIAL_BLOCK: usize = 2;
const FIRST_UNUSED: usize = 3;

/// Why a packet has no plan.
pub(crate) enum Mistake {
    /// A field breaks this rule.
    Field(&'static str),
    /// The standard has no such packet.
    Packet(PpduError),
}

impl From<PpduError> for Mistake {
    fn from(error: PpduError) -> Self {
        Self::Packet(error)
    }
}

impl From<Mistake> for Failure {
    fn from(mistake: Mistake) -> Self {
        match mistake {
            Mistake::Field(_) => INVALID,
            Mistake::Packet(error) => error.into(),
        }
    }
}

/// A field's value, or the `rule` that it breaks.
fn field<T, E>(value: Result<T, E>, rule: &'static str) -> Result<T, Mistake> {
    value.map_err(|_| Mistake::Field(rule))
}

impl Packet {
    fn mode_spec(&self) -> Result<ModeSpec, Mistake> {
        if self.reserved[FIRST_UNUSED..].iter().any(|&word| word != 0) {
            return Err(Mistake::Field("reserved is not zero: zero the packet before setting it"));
        }
        let format = field(format_of(self.format), "format must be a WIFI_LDPC_FORMAT_ value")?;
        let stbc = field(flag(self.stbc), "stbc must be 0 or 1")?;
        let n_cbps = self.reserved[RAW_N_CBPS] as usize;
        let fraction = self.reserved[RAW_RATE] as usize;
        if n_cbps != 0 || fraction != 0 {
            let rate = Rate::from_fraction(fraction >> 16, fraction & 0xffff);
            let rate =
                field(rate, "reserved holds no raw mode: zero the packet before setting it")?;
            return Ok(ModeSpec::Raw { format, n_cbps, rate, stbc });
        }
        let width = match (self.bandwidth_mhz, self.ru_tones) {
            (mhz, 0) => Width::Mhz(field(narrow(mhz), "bandwidth_mhz is too large")?),
            (0, tones) => Width::Ru(field(narrow(tones), "ru_tones is too large")?),
            _ => {
                return Err(Mistake::Field("set bandwidth_mhz or ru_tones, and leave the other 0"));
            }
        };
        let params = ModeParams::new(format, field(narrow(self.mcs), "mcs is too large")?, width)
            .with_streams(field(narrow(self.streams.max(1)), "streams is too large")?)
            .with_stbc(stbc)
            .with_dcm(field(flag(self.dcm), "dcm must be 0 or 1")?);
        match self.reserved[PARTIAL_BLOCK].checked_sub(1) {
            None => Ok(ModeSpec::Mcs(params)),
            Some(block) => Ok(ModeSpec::MultiRu { params, partial_block: block as usize }),
        }
    }

    pub(crate) fn set_partial_block(&mut self, block: u32) -> Fallible {
        self.reserved[PARTIAL_BLOCK] = block.checked_add(1).ok_or(INVALID)?;
        Ok(())
    }

    pub(crate) fn mode(&self) -> Result<ppdu::Mode, Mistake> {
        Ok(self.mode_spec()?.mode()?)
    }

    pub(crate) fn plan(&self) -> Result<ppdu::Plan, Mistake> {
        let mode = self.mode_spec()?;
        let extra = match self.extra {
            WIFI_LDPC_EXTRA_AUTO => None,
            WIFI_LDPC_EXTRA_OFF => Some(false),
            WIFI_LDPC_EXTRA_ON => Some(true),
            _ => return Err(Mistake::Field("extra must be a WIFI_LDPC_EXTRA_ value")),
        };
        let plan_of = |size| PlanSpec { mode, size, extra }.plan();
        let octets = SizeSpec::Octets(self.length as usize);
        let padding_factor = field(narrow(self.padding_factor), "padding_factor is too large")?;
        let signalled = SizeSpec::Signalled {
            symbols: self.symbols as usize,
            padding_factor: (padding_factor != 0).then_some(padding_factor),
        };
        match (self.length, self.symbols, self.padding_factor) {
            (_, 0, 0) => Ok(plan_of(octets)?),
            (0, _, _) => Ok(plan_of(signalled)?),
            (_, 0, _) => Err(Mistake::Field("padding_factor goes with symbols, which is 0")),
            _ => Ok(lengthen(plan_of(octets)?, plan_of(signalled)?)?),
        }
    }
}

/// The plan of one `user` of a packet that lasts as long as `whole`.
fn lengthen(user: ppdu::Plan, whole: ppdu::Plan) -> Result<ppdu::Plan, PpduError> {
    if user.length() > whole.psdu_length() {
        return Err(PpduError::Signalled { expected: "the symbols must hold the length" });
    }
    let mut both = [user, whole];
    ppdu::Plan::align_users(&mut both)?;
    Ok(both[0].with_extra(whole.extra()))
}

/// Gives an HT or VHT packet its coded bits in a symbol and its rate, in place of an MCS and a
/// width. Such a packet has no tones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_packet_set_raw_mode(
    packet: *mut Packet,
    n_cbps: u32,
    rate_numerator: u16,
    rate_denominator: u16,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let packet = unsafe { borrows.exclusive(packet) }?;
        Rate::from_fraction(rate_numerator.into(), rate_denominator.into())?;
        packet.reserved[RAW_N_CBPS] = n_cbps;
        packet.reserved[RAW_RATE] = u32::from(rate_numerator) << 16 | u32::from(rate_denominator);
        Ok(())
    })
}

/// For a multi-RU such as 2x996+484: says which 80 MHz block, from 0 at the lowest frequency, is
/// the partly filled one. By default it is the last. It changes the points, and not the coded bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_packet_set_partial_block(
    packet: *mut Packet,
    block: u32,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let packet = unsafe { borrows.exclusive(packet) }?;
        packet.set_partial_block(block)
    })
}

/// Works out a packet's layout. If that fails, `wifi_ldpc_packet_check` says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_plan(packet: *const Packet, plan: *mut Plan) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let found = borrows.shared(packet)?.plan()?;
        *borrows.exclusive(plan)? = Plan {
            code: NamedCode::from(found.code()).into(),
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

/// Gives the status that `wifi_ldpc_plan` would, and says in `message` what is wrong with the packet,
/// such as "no such VHT mode: ..." with the rule that it breaks. The text is empty for a valid
/// packet. It is cut to fit `capacity` bytes with its closing zero, and 256 are enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_packet_check(
    packet: *const Packet,
    message: *mut c_char,
    capacity: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let packet = borrows.shared(packet)?;
        let message = borrows.output(message.cast::<u8>(), capacity)?;
        message.fill(0);
        let Err(mistake) = packet.plan() else { return Ok(()) };
        let mut text = &mut message[..capacity.saturating_sub(1)];
        // Writing fails only where the text is cut short, which is allowed.
        let _ = match &mistake {
            Mistake::Field(rule) => write!(text, "{rule}"),
            Mistake::Packet(error) => write!(text, "{error}"),
        };
        Err(mistake.into())
    })
}
