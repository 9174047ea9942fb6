//! The subcarriers of one user, and their FFT bins.

use crate::ppdu::{Format, Mode, PpduError, Width};
use crate::tones::multi_ru::Subchannels;
use crate::tones::resource_unit::Channel;
use crate::tones::subcarriers::Occupied;

/// The order of an FFT's bins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinOrder {
    /// As an FFT gives them: subcarrier 0 first, and the negative subcarriers in the second half.
    Natural,
    /// As after `fftshift`: from the lowest frequency up, with subcarrier 0 in bin N/2.
    Shifted,
}

impl BinOrder {
    /// The bin of a subcarrier that an FFT of `size` has.
    fn bin(self, subcarrier: i16, size: usize) -> usize {
        let centre = match self {
            Self::Natural if subcarrier < 0 => size,
            Self::Natural => 0,
            Self::Shifted => size / 2,
        };
        centre.wrapping_add_signed(subcarrier.into())
    }
}

/// The data and pilot subcarriers of a channel or a resource unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tones {
    occupied: Occupied,
    fft_size: usize,
    partial_block: Option<usize>,
}

impl Tones {
    /// The tones of a mode that fills its channel.
    ///
    /// HT MCS 32 has 96 data tones: its 48 points in the lower half, and their copies in the upper.
    ///
    /// # Errors
    /// If the mode is [raw](Mode::raw), or its resource unit is no whole channel.
    pub fn new(mode: &Mode) -> Result<Self, PpduError> {
        let format = mode.format();
        let params = mode.params().ok_or(format.no_mode("a raw N_CBPS has no tones"))?;
        let bandwidth_mhz = params
            .width
            .channel_mhz()
            .ok_or(format.no_mode("the tones of a resource unit need its channel and its index"))?;
        match format {
            Format::Ht | Format::Vht => Ok(Self::before_he(bandwidth_mhz, params.mcs == 32)),
            // The duplicate mode sends two 484-tone units in 80 MHz, and not one of 996.
            _ if mode.is_duplicated() && bandwidth_mhz == 80 => {
                let mut channel = Channel::new(format, bandwidth_mhz);
                (0..4).for_each(|subchannel| channel.take_242(subchannel));
                Ok(Self { occupied: channel.occupied, fft_size: 1024, partial_block: None })
            }
            _ => Self::of_resource_unit(format, bandwidth_mhz, params.width, 1),
        }
    }

    /// The tones of an HE or EHT resource unit or multi-RU in a channel.
    ///
    /// `index` is the standard's: it counts from 1 at the lowest frequency, through the whole
    /// channel. The index of a large multi-RU counts the positions of its gap.
    ///
    /// ```
    /// use wifi_ldpc::ppdu::{Format, Width};
    /// use wifi_ldpc::tones::Tones;
    ///
    /// let tones = Tones::of_resource_unit(Format::He, 20, Width::Ru(26), 5)?;
    /// assert!(tones.pilots().eq([-10, 10]));
    /// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
    /// ```
    ///
    /// # Errors
    /// If the format has no such channel or unit, or the channel has no unit with that index.
    pub fn of_resource_unit(
        format: Format,
        bandwidth_mhz: u16,
        unit: Width,
        index: usize,
    ) -> Result<Self, PpduError> {
        if !format.pads_in_quarters() {
            return Err(format.no_mode("it has no resource units"));
        }
        // Each of these refuses a width that the format lacks.
        Width::Mhz(bandwidth_mhz).tones(format)?;
        unit.tones(format)?;

        let tones = unit.resource_unit();
        let mut channel = Channel::new(format, bandwidth_mhz);
        channel.take(tones, index).ok_or(
            format.no_mode("the channel has no resource unit of that size and index, from 1"),
        )?;
        let subchannels = Subchannels::of(tones, index, bandwidth_mhz);
        Ok(Self {
            occupied: channel.occupied,
            fft_size: usize::from(bandwidth_mhz / 20) * 256,
            partial_block: subchannels.and_then(Subchannels::partial_block),
        })
    }

    /// A channel of HT or VHT.
    fn before_he(bandwidth_mhz: u16, is_duplicated: bool) -> Self {
        let (centres, used, pilots): (&[i16], _, &[i16]) = match bandwidth_mhz {
            20 => (&[0], 1..=28, &[7, 21]),
            40 if is_duplicated => (&[-32, 32], 1..=26, &[7, 21]),
            40 => (&[0], 2..=58, &[11, 25, 53]),
            80 => (&[0], 2..=122, &[11, 39, 75, 103]),
            _ => (&[-128, 128], 2..=122, &[11, 39, 75, 103]),
        };
        let mut occupied = Occupied::NONE;
        for &centre in centres {
            occupied.add_symmetric(centre, used.clone(), pilots);
        }
        Self { occupied, fft_size: usize::from(bandwidth_mhz / 20) * 64, partial_block: None }
    }

    /// The data subcarriers from the lowest up, which is the order of a stream's points.
    pub fn data(&self) -> impl ExactSizeIterator<Item = i16> + Clone {
        self.occupied.data.iter()
    }

    /// The pilot subcarriers from the lowest up.
    pub fn pilots(&self) -> impl ExactSizeIterator<Item = i16> + Clone {
        self.occupied.pilots.iter()
    }

    /// The size of the FFT when there are as many samples in a second as the channel has hertz.
    pub const fn fft_size(&self) -> usize {
        self.fft_size
    }

    /// For a multi-RU with a partly filled 80 MHz block: what [`Mode::with_partial_block_at`] needs.
    pub const fn partial_block(&self) -> Option<usize> {
        self.partial_block
    }

    /// Copies the data tones out of one symbol's FFT bins. It suits anything that is held for each
    /// bin: points, a channel estimate or weights. An oversampled FFT may have more bins than
    /// [`fft_size`](Self::fft_size).
    ///
    /// # Errors
    /// If there are too few bins, or `data` does not have one element for each data tone.
    pub fn extract<T: Copy>(
        &self,
        bins: &[T],
        order: BinOrder,
        data: &mut [T],
    ) -> Result<(), PpduError> {
        self.check_sizes(bins.len(), data.len())?;
        for (value, subcarrier) in data.iter_mut().zip(self.data()) {
            *value = bins[order.bin(subcarrier, bins.len())];
        }
        Ok(())
    }

    /// The reverse of [`extract`](Self::extract). It leaves the other bins as they are, so pilots
    /// and other users can be filled in before or after.
    ///
    /// # Errors
    /// As `extract`.
    pub fn insert<T: Copy>(
        &self,
        data: &[T],
        order: BinOrder,
        bins: &mut [T],
    ) -> Result<(), PpduError> {
        self.check_sizes(bins.len(), data.len())?;
        for (&value, subcarrier) in data.iter().zip(self.data()) {
            bins[order.bin(subcarrier, bins.len())] = value;
        }
        Ok(())
    }

    fn check_sizes(&self, bins: usize, data: usize) -> Result<(), PpduError> {
        if bins < self.fft_size {
            let what = "FFT bins or more";
            return Err(PpduError::Size { what, expected: self.fft_size, actual: bins });
        }
        let expected = self.data().len();
        if data != expected {
            return Err(PpduError::Size { what: "data tones", expected, actual: data });
        }
        Ok(())
    }
}
