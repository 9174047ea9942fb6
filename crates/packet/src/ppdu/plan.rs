//! A packet's layout: each format's padding to symbols, on top of the shared rate matcher.

use wifi_ldpc_tables::{Code, Rate};

use crate::ppdu::error::{PpduError, check_size};
use crate::ppdu::format::{Format, SERVICE_BITS};
use crate::ppdu::mode::Mode;
use crate::ppdu::rate_match::{CodewordPlan, RateMatch, Shares};

/// How much of the air a packet takes, in quarters of a symbol, or of a pair of symbols with
/// STBC. HT and VHT take whole symbols only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Quarters(usize);

impl Quarters {
    fn holding(mode: &Mode, data_bits: usize) -> Self {
        let group = mode.m_stbc() * mode.n_dbps();
        let last = match data_bits % group {
            0 => 0,
            rest if mode.format().pads_in_quarters() => {
                rest.div_ceil(mode.m_stbc() * mode.data_bits(mode.n_cbps_short)).min(4)
            }
            _ => 4,
        };
        Self(data_bits / group * 4 + last)
    }

    /// What the format's longest length takes.
    fn most(mode: &Mode) -> Self {
        Self::holding(mode, SERVICE_BITS + 8 * mode.format().max_length())
    }

    /// `n_sym` symbols, of which the last is filled as far as `padding_factor`.
    fn of_symbols(mode: &Mode, n_sym: usize, padding_factor: u8) -> Result<Self, PpduError> {
        // The signal fields send a factor of 4 as 0.
        let padding_factor = if padding_factor == 0 { 4 } else { padding_factor };
        let factors = if mode.format().pads_in_quarters() { 1..=4 } else { 4..=4 };
        require(factors.contains(&padding_factor), "the padding factor is 1 to 4, and 4 for VHT")?;
        require(n_sym.is_multiple_of(mode.m_stbc()), "STBC needs an even number of symbols")?;
        let whole = (n_sym / mode.m_stbc()).saturating_mul(4);
        Ok(Self(whole.saturating_sub(4 - usize::from(padding_factor))))
    }

    fn symbols(self, mode: &Mode) -> usize {
        self.0.div_ceil(4) * mode.m_stbc()
    }

    fn padding_factor(self) -> u8 {
        ((self.0 - 1) % 4 + 1) as u8
    }

    /// What the extra symbol, or HE's extra segment, adds.
    fn extra(mode: &Mode, extra: bool) -> usize {
        usize::from(extra) * if mode.format().pads_in_quarters() { 1 } else { 4 }
    }

    fn coded_bits(self, mode: &Mode) -> usize {
        mode.m_stbc() * (self.0 / 4 * mode.n_cbps() + self.0 % 4 * mode.n_cbps_short)
    }

    fn data_bits(self, mode: &Mode) -> usize {
        mode.m_stbc()
            * (self.0 / 4 * mode.n_dbps() + self.0 % 4 * mode.data_bits(mode.n_cbps_short))
    }
}

fn require(holds: bool, expected: &'static str) -> Result<(), PpduError> {
    if holds { Ok(()) } else { Err(PpduError::Signalled { expected }) }
}

/// How long one user of a multi-user packet needs it to last, before any extra symbol. It is for
/// [`Plan::align_users_to`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InitialDuration {
    /// N_SYM,init.
    pub symbols: usize,
    /// The pre-FEC padding factor a_init: 1 to 4, and 4 for VHT.
    pub padding_factor: u8,
}

impl InitialDuration {
    /// What a BCC user with an APEP_LENGTH of `length` needs. Each of its N_ES `encoders` adds six
    /// tail bits. HE and EHT have one encoder, and VHT up to 12.
    ///
    /// # Errors
    /// For HT, which has one user, and if `length` or `encoders` is out of range.
    pub fn of_bcc_user(mode: Mode, length: usize, encoders: usize) -> Result<Self, PpduError> {
        const TAIL_BITS: usize = 6;
        let format = mode.format();
        let most_encoders = match format {
            Format::Ht => return Err(format.no_mode("it has no multi-user packets")),
            Format::Vht => 12,
            Format::He | Format::Eht => 1,
        };
        if !(1..=most_encoders).contains(&encoders) {
            return Err(format.no_mode("a BCC user has one encoder, or up to 12 in VHT"));
        }
        if !(1..=format.max_length()).contains(&length) {
            return Err(PpduError::Length { format, actual: length });
        }
        let needed = Quarters::holding(&mode, SERVICE_BITS + 8 * length + TAIL_BITS * encoders);
        Ok(Self { symbols: needed.symbols(&mode), padding_factor: needed.padding_factor() })
    }
}

/// Everything that the transmitter and the receiver must agree on about one packet. The names
/// are the standard's, and all arithmetic is exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    mode: Mode,
    length: usize,
    initial: Quarters,
    extra: bool,
    tie: bool,
    matched: RateMatch,
}

impl Mode {
    /// The plan for `length` octets: the PSDU of HT, or the APEP_LENGTH of the later formats.
    ///
    /// # Errors
    /// If `length` is 0, or above the format's [longest](Format::max_length).
    pub fn plan(self, length: usize) -> Result<Plan, PpduError> {
        Plan::new(self, length)
    }
}

impl Plan {
    /// The plan for `length` octets: the PSDU of HT, or the APEP_LENGTH of the later formats.
    pub fn new(mode: Mode, length: usize) -> Result<Self, PpduError> {
        if !(1..=mode.format().max_length()).contains(&length) {
            return Err(PpduError::Length { format: mode.format(), actual: length });
        }
        Ok(Self::filling(mode, length, Quarters::holding(&mode, SERVICE_BITS + 8 * length)))
    }

    /// A receiver's plan for VHT, HE or EHT, from the signalled number of symbols, pre-FEC padding
    /// factor and extra symbol flag. The factor is 1 to 4, and 4 for VHT. A 0, which is how a 4 is
    /// sent, means 4. The plan's length is the whole PSDU's.
    pub fn from_signalled(
        mode: Mode,
        n_sym: usize,
        padding_factor: u8,
        extra: bool,
    ) -> Result<Self, PpduError> {
        require(mode.format() != Format::Ht, "HT signals a length, not a number of symbols")?;
        let signalled = Quarters::of_symbols(&mode, n_sym, padding_factor)?;
        let initial = Quarters(signalled.0.saturating_sub(Quarters::extra(&mode, extra)));
        require(initial <= Quarters::most(&mode), "the symbols hold more than the longest PSDU")?;
        let length = initial.data_bits(&mode).saturating_sub(SERVICE_BITS) / 8;
        require(length > 0, "the symbols must hold the SERVICE field and at least one octet")?;
        Ok(Self::filling(mode, length, initial).with_extra(extra))
    }

    fn filling(mode: Mode, length: usize, initial: Quarters) -> Self {
        let n_pld = if mode.format() == Format::Ht {
            SERVICE_BITS + 8 * length
        } else {
            initial.data_bits(&mode)
        };
        let matched = RateMatch::new(mode.rate(), n_pld, initial.coded_bits(&mode));
        let need = matched.need_for_extra();
        let tie = need.is_eq() && mode.rate() == Rate::R5_6;
        Self { mode, length, initial, extra: false, tie, matched }.with_extra(need.is_gt())
    }

    /// The same packet with the extra symbol forced on or off, as multi-user packets need, and as
    /// some transmitters have it at a [tie](Self::is_tie).
    #[must_use]
    pub fn with_extra(mut self, extra: bool) -> Self {
        self.extra = extra;
        self.matched.n_avbits = self.quarters().coded_bits(&self.mode);
        self
    }

    /// Gives the LDPC users of one multi-user packet a common duration: that of the longest, with
    /// the extra symbol if any of them then needs it.
    ///
    /// # Errors
    /// If the users differ in format or STBC, or are HT, or if one would be padded beyond the
    /// format's [longest length](Format::max_length).
    pub fn align_users(users: &mut [Self]) -> Result<(), PpduError> {
        Self::align(users, Quarters(0))
    }

    /// As [`align_users`](Self::align_users), in a packet that lasts at least as long as `least`,
    /// which is usually what its longest BCC user needs.
    ///
    /// ```
    /// use wifi_ldpc::ppdu::{Format, InitialDuration, Mode, ModeParams, Plan, Width};
    ///
    /// let mode = Mode::new(ModeParams::new(Format::He, 4, Width::Ru(106)))?;
    /// let bcc_user = InitialDuration::of_bcc_user(mode, 1000, 1)?;
    /// let mut ldpc_users = [Plan::new(mode, 100)?];
    /// Plan::align_users_to(&mut ldpc_users, bcc_user)?;
    /// assert_eq!(ldpc_users[0].n_sym(), 27);
    /// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
    /// ```
    ///
    /// # Errors
    /// As `align_users`, and if no packet of the users' format has that duration.
    pub fn align_users_to(users: &mut [Self], least: InitialDuration) -> Result<(), PpduError> {
        let Some(first) = users.first() else { return Ok(()) };
        let least = Quarters::of_symbols(&first.mode, least.symbols, least.padding_factor)?;
        Self::align(users, least)
    }

    fn align(users: &mut [Self], least: Quarters) -> Result<(), PpduError> {
        let Some(first) = users.first().map(Self::mode) else { return Ok(()) };
        let format = first.format();
        let mut longest = least;
        for user in users.iter() {
            let is_alike = user.mode.format() == format && user.mode.m_stbc() == first.m_stbc();
            if format == Format::Ht || !is_alike {
                return Err(
                    format.no_mode("the users of a packet share STBC and one of VHT, HE and EHT")
                );
            }
            longest = longest.max(user.initial);
        }
        if users.iter().any(|user| longest > Quarters::most(&user.mode)) {
            return Err(
                format.no_mode("padding to the longest user must not pass the longest PSDU")
            );
        }
        for user in users.iter_mut() {
            *user = Self::filling(user.mode, user.length, longest);
        }
        let extra = users.iter().any(|user| user.extra);
        for user in users {
            *user = user.with_extra(extra);
        }
        Ok(())
    }

    /// Whether the test for the extra symbol is an exact tie at rate 5/6. The standard then adds
    /// none, but implementations that round 1 - 5/6 in floating point do. Other rates' ties are
    /// not in dispute.
    pub const fn is_tie(&self) -> bool {
        self.tie
    }

    /// This plan, or at an HT tie its other layout if that is the one with `coded_bits`.
    #[must_use]
    pub fn for_coded_bits(self, coded_bits: usize) -> Self {
        let other = self.with_extra(!self.extra);
        if self.tie && self.mode.format() == Format::Ht && other.n_avbits() == coded_bits {
            other
        } else {
            self
        }
    }

    fn quarters(&self) -> Quarters {
        Quarters(self.initial.0 + Quarters::extra(&self.mode, self.extra))
    }

    /// The mode.
    pub const fn mode(&self) -> Mode {
        self.mode
    }

    /// The octets that it was planned for.
    pub const fn length(&self) -> usize {
        self.length
    }

    /// The octets that it can carry. Beyond HT, the MAC pads the PSDU to this, which can be
    /// more than [`Format::max_length`].
    pub const fn psdu_length(&self) -> usize {
        (self.n_pld() - SERVICE_BITS) / 8
    }

    /// The code, whose length is L_LDPC.
    pub const fn code(&self) -> Code {
        self.matched.code
    }

    /// Data bits: the SERVICE field, the PSDU and any pre-FEC padding.
    pub const fn n_pld(&self) -> usize {
        self.matched.n_pld
    }

    /// Codewords.
    pub const fn n_cw(&self) -> usize {
        self.matched.n_cw
    }

    /// Coded bits, with the extra symbol and without post-FEC padding.
    pub const fn n_avbits(&self) -> usize {
        self.matched.n_avbits
    }

    /// Shortened bits in all.
    pub const fn n_shrt(&self) -> usize {
        self.matched.n_shrt()
    }

    /// Punctured bits in all.
    pub const fn n_punc(&self) -> usize {
        self.matched.n_punc()
    }

    /// Repeated bits in all.
    pub const fn n_rep(&self) -> usize {
        self.matched.n_rep()
    }

    /// OFDM symbols.
    pub fn n_sym(&self) -> usize {
        self.quarters().symbols(&self.mode)
    }

    /// Whether it has the extra symbol, or the extra symbol segment of HE and EHT.
    pub const fn extra(&self) -> bool {
        self.extra
    }

    /// The pre-FEC padding factor a: the quarters of the last symbol that hold coded bits.
    pub fn padding_factor(&self) -> u8 {
        self.quarters().padding_factor()
    }

    /// The coded bits in each symbol in turn. Post-FEC padding follows any that has under N_CBPS.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        let (mode, quarters) = (self.mode, self.quarters().0);
        let whole = quarters / 4 * mode.m_stbc();
        (0..self.n_sym()).map(move |symbol| {
            if symbol < whole { mode.n_cbps() } else { quarters % 4 * mode.n_cbps_short }
        })
    }

    /// What happens to each codeword in turn.
    pub fn codewords(&self) -> impl ExactSizeIterator<Item = CodewordPlan> + use<> {
        let matched = self.matched;
        (0..matched.n_cw).map(move |index| matched.codeword(index))
    }

    /// Gives any of [`codewords`](Self::codewords) without a division.
    pub(crate) fn shares(&self) -> Shares {
        self.matched.shares()
    }

    /// One of [`codewords`](Self::codewords).
    pub(crate) fn codeword(&self, index: usize) -> CodewordPlan {
        self.matched.codeword(index)
    }

    /// A PSDU has the planned length, and may go on into the padding.
    pub(crate) fn check_psdu(&self, octets: usize) -> Result<(), PpduError> {
        check_size("PSDU octets", octets.clamp(self.length, self.psdu_length()), octets)
    }
}
