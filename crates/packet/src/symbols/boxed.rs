//! A receiver of points on the heap, for threads with a small stack.

extern crate alloc;

use alloc::boxed::Box;

use wifi_ldpc_decoder::{Config, DecodeError, Decoder};
use wifi_ldpc_tables::Code;

use crate::symbols::Receiver;

impl Receiver<Box<Decoder>> {
    /// A receiver on the heap, whose [`Decoder`] has these settings. A stack of 128 KiB is enough
    /// to make it and use it, even in a debug build. It allocates nothing more after this.
    ///
    /// ```
    /// use wifi_ldpc::symbols::Receiver;
    /// use wifi_ldpc::Config;
    ///
    /// let receiver = Receiver::boxed(Config::default())?;
    /// # Ok::<(), wifi_ldpc::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Decoder::with_config`].
    pub fn boxed(config: Config) -> Result<Box<Self>, DecodeError> {
        Decoder::boxed(Code::ALL[0], config).map(Self::boxed_around)
    }

    /// In a stack frame of its own, so that its size is not added to the decoder's.
    #[inline(never)]
    fn boxed_around(decoder: Box<Decoder>) -> Box<Self> {
        Box::new(Self::new(decoder))
    }
}
