//! The frames in a received PSDU, which is either one bare frame or an A-MPDU.

use core::iter::FusedIterator;

use crate::ppdu::ampdu::{self, Mpdu, Mpdus};
use crate::ppdu::fcs::fcs_is_valid;
use crate::ppdu::format::Format;

/// The MAC frames in a received PSDU, in order, whether or not their FCS is valid.
///
/// `length` is the plan's [`length`](crate::ppdu::Plan::length), and `psdu` may go on into the
/// padding. A PSDU that ends in a valid FCS is one bare frame. So is an HT PSDU in which no
/// delimiter is found. Any other is an A-MPDU.
///
/// ```
/// use wifi_ldpc::ppdu::{Format, fcs, frames};
///
/// let psdu = [&b"a MAC frame"[..], &fcs(b"a MAC frame")].concat();
/// let found: Vec<_> = frames(Format::Ht, &psdu, psdu.len()).collect();
/// assert!(found.len() == 1 && found[0].fcs_ok);
/// ```
pub fn frames(format: Format, psdu: &[u8], length: usize) -> Frames<'_> {
    let bare = |octets, fcs_ok| Frames {
        bare: Some(Mpdu { offset: 0, octets, fcs_ok, eof: false }),
        ampdu: None,
    };
    let planned = psdu.get(..length).unwrap_or(psdu);
    if fcs_is_valid(planned) {
        return bare(planned, true);
    }
    if psdu.len() > planned.len() && fcs_is_valid(psdu) {
        return bare(psdu, true);
    }
    let walk = ampdu::mpdus(format, psdu).with_padding_from(planned.len());
    if format == Format::Ht && walk.clone().next().is_none() {
        return bare(planned, false);
    }
    Frames { bare: None, ampdu: Some(walk) }
}

/// The iterator that [`frames`] returns.
#[derive(Clone, Debug)]
pub struct Frames<'a> {
    bare: Option<Mpdu<'a>>,
    ampdu: Option<Mpdus<'a>>,
}

impl Frames<'_> {
    /// Whether the PSDU is an A-MPDU, and not one bare frame.
    pub const fn is_ampdu(&self) -> bool {
        self.ampdu.is_some()
    }

    /// As [`Mpdus::bad_delimiters`].
    pub fn bad_delimiters(&self) -> usize {
        self.ampdu.as_ref().map_or(0, Mpdus::bad_delimiters)
    }
}

impl<'a> Iterator for Frames<'a> {
    type Item = Mpdu<'a>;

    fn next(&mut self) -> Option<Mpdu<'a>> {
        match &mut self.ampdu {
            Some(walk) => walk.next(),
            None => self.bare.take(),
        }
    }
}

impl FusedIterator for Frames<'_> {}
