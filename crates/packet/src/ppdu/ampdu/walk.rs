//! From an A-MPDU, perhaps a damaged one, to its frames.

use core::iter::FusedIterator;

use super::delimiter::{self, Delimiter};
use crate::ppdu::fcs::{fcs_is_valid, stream_ends_in_fcs};
use crate::ppdu::format::Format;

/// One frame of an A-MPDU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mpdu<'a> {
    /// Where in the PSDU it starts, after its delimiter.
    pub offset: usize,
    /// The frame, with its FCS.
    pub octets: &'a [u8],
    /// Whether it ends in a valid FCS. If not, its octets are wrong.
    pub fcs_ok: bool,
    /// Its delimiter's EOF flag.
    pub eof: bool,
}

/// The frames of the A-MPDU `psdu`, in order. The [module](super) has an example.
///
/// After a bad delimiter it tries each following multiple of four octets, so damage costs only the
/// frames that it touches.
pub fn mpdus(format: Format, psdu: &[u8]) -> Mpdus<'_> {
    Mpdus {
        format,
        psdu,
        padding_start: psdu.len(),
        offset: 0,
        is_searching: false,
        has_ended: false,
        bad_delimiters: 0,
    }
}

/// Whether `psdu` is an A-MPDU that lost nothing: it has a frame, every FCS is valid, and no
/// delimiter is bad.
///
/// ```
/// use wifi_ldpc::ppdu::{Format, ampdu};
///
/// assert!(!ampdu::is_intact(Format::He, b"not an A-MPDU"));
/// ```
pub fn is_intact(format: Format, psdu: &[u8]) -> bool {
    let mut walk = mpdus(format, psdu);
    let first_is_ok = walk.next().is_some_and(|mpdu| mpdu.fcs_ok);
    first_is_ok && walk.all(|mpdu| mpdu.fcs_ok) && walk.bad_delimiters() == 0
}

/// Whether `octets` are an A-MPDU whose first frame has a valid FCS.
pub(crate) fn stream_starts_with_good_frame(
    format: Format,
    mut octets: impl Iterator<Item = u8>,
) -> bool {
    loop {
        // Zeros stand for octets past the end, and are no delimiter.
        let word = [(); delimiter::OCTETS].map(|()| octets.next().unwrap_or(0));
        match Delimiter::read(format, &word, 0) {
            Some(Delimiter { length: 0, .. }) => {}
            Some(Delimiter { length, .. }) => return stream_ends_in_fcs(octets, length),
            None => return false,
        }
    }
}

/// The iterator that [`mpdus`] returns.
#[derive(Clone, Debug)]
pub struct Mpdus<'a> {
    format: Format,
    psdu: &'a [u8],
    /// Where the A-MPDU should end. Only a frame with a valid FCS counts after that.
    padding_start: usize,
    /// Where the next delimiter may be.
    offset: usize,
    /// Whether the chain of delimiters is broken, so that one may be there only by chance.
    is_searching: bool,
    /// Whether EOF padding has begun, after which there is no frame to lose.
    has_ended: bool,
    bad_delimiters: usize,
}

impl Mpdus<'_> {
    /// How often, so far, a delimiter was due and was bad. Each time, one frame or more may have
    /// been lost. Zeros up to the PSDU's end are padding, as is all that follows EOF padding.
    pub const fn bad_delimiters(&self) -> usize {
        self.bad_delimiters
    }

    /// The same walk, for an A-MPDU of `length` octets that any padding may follow.
    pub(crate) const fn with_padding_from(self, length: usize) -> Self {
        Self { padding_start: length, ..self }
    }

    fn is_padding_from(&self, offset: usize) -> bool {
        offset + delimiter::OCTETS > self.padding_start
            || self.psdu.iter().take(self.padding_start).skip(offset).all(|&octet| octet == 0)
    }

    /// Whether a subframe can end at `offset`: a delimiter follows, or the PSDU ends first.
    fn is_boundary(&self, offset: usize) -> bool {
        offset + delimiter::OCTETS > self.psdu.len()
            || Delimiter::read(self.format, self.psdu, offset).is_some()
    }

    fn skip_bad_delimiter(&mut self) {
        if !self.is_searching && !self.has_ended && !self.is_padding_from(self.offset) {
            self.bad_delimiters += 1;
        }
        self.is_searching = true;
        self.offset += delimiter::OCTETS;
    }
}

impl<'a> Iterator for Mpdus<'a> {
    type Item = Mpdu<'a>;

    fn next(&mut self) -> Option<Mpdu<'a>> {
        while self.offset + delimiter::OCTETS <= self.psdu.len() {
            let start = self.offset + delimiter::OCTETS;
            let Some(Delimiter { length, eof }) =
                Delimiter::read(self.format, self.psdu, self.offset)
            else {
                self.skip_bad_delimiter();
                continue;
            };
            let Some(octets) = self.psdu.get(start..start + length) else {
                self.skip_bad_delimiter();
                continue;
            };
            if octets.is_empty() {
                self.has_ended |= eof;
                self.offset = start;
                continue;
            }
            let mpdu = Mpdu { offset: start, octets, fcs_ok: fcs_is_valid(octets), eof };
            if !mpdu.fcs_ok && start > self.padding_start {
                self.skip_bad_delimiter();
                continue;
            }
            let end = (start + length).next_multiple_of(delimiter::OCTETS);
            if mpdu.fcs_ok || self.is_boundary(end) {
                self.offset = end;
                self.is_searching = false;
                self.has_ended = false;
                return Some(mpdu);
            }
            // Noise passes for a delimiter once in 65,536 words, and nothing bears this one out.
            // Its length could jump over good frames, so the search goes on inside it.
            let was_due = !self.is_searching;
            self.offset = start;
            self.is_searching = true;
            if was_due {
                return Some(mpdu);
            }
        }
        None
    }
}

impl FusedIterator for Mpdus<'_> {}
