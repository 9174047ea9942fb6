//! From a packet's options to its [`Tones`].

use wifi_ldpc::ppdu::{Mode, PpduError};
use wifi_ldpc::tones::Tones;

/// The tones of a mode. If it has a resource unit, `index` says which, from 1, and `channel_mhz` in
/// what channel. The channel is by default the narrowest that has the unit, and a unit that is the
/// only one of its size needs no index.
///
/// # Errors
/// If the mode is raw, the channel has no such unit, or it has several and `index` is `None`.
pub fn find_tones(
    mode: &Mode,
    channel_mhz: Option<u16>,
    index: Option<usize>,
) -> Result<Tones, PpduError> {
    let whole_channel = Tones::new(mode);
    let Some(params) = mode.params() else { return whole_channel };
    let in_channel = |mhz, index| Tones::of_resource_unit(params.format, mhz, params.width, index);
    let has_it = |&mhz: &u16| in_channel(mhz, index.unwrap_or(1)).is_ok();
    let narrowest = [20, 40, 80, 160, 320].into_iter().find(has_it);
    let mhz = channel_mhz.or(narrowest).unwrap_or(20);

    let is_own_channel = channel_mhz.is_none() || channel_mhz == narrowest;
    if whole_channel.is_ok() && is_own_channel && index.unwrap_or(1) == 1 {
        return whole_channel;
    }
    if index.is_none() && in_channel(mhz, 2).is_ok() {
        let expected = "the channel has several resource units of that size, so give the index";
        return Err(PpduError::Mode { format: params.format, expected });
    }
    in_channel(mhz, index.unwrap_or(1))
}
