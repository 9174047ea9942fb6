//! The deep decoder: min-sum for every codeword, and a search for each that it fails on.

use core::fmt;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::stream::LlrInput;
use wifi_ldpc_decoder::{Config, Decode, DecodeError, Decoder, Llrs, Outcome};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::Effort;
use crate::ordered::Matcher;
use crate::received::Received;
use crate::search::Search;
use crate::word::Word;

/// A [`Decoder`] whose failures get varied retries and ordered statistics, which correct more
/// than floating-point belief propagation does. Batches and packets go through [`Decode`].
///
/// A codeword that `decoder` fails on ends in one of three ways:
///
/// | [`Outcome`] | The output is |
/// |---|---|
/// | `converged` and `rescued` | A codeword that fits the LLRs too well for chance |
/// | `guessed` | The nearest codeword found, which only an outer check can confirm |
/// | Neither | What `decoder` gave |
///
/// It never overrules a certain bit, and the same input always gives the same result. It holds
/// 100 KiB, needs 128 KiB of stack when optimised, and never allocates.
///
/// ```
/// use wifi_ldpc::{Code, Decode, Decoder, Deep, Effort, Llrs, Outcome};
///
/// let code = Code::find(648, "1/2")?;
/// let mut deep = Deep::new(Decoder::new(code), Effort::DEFAULT);
///
/// // The all-zero codeword, with one bit in seven wrong.
/// let llrs: [f32; 648] = std::array::from_fn(|bit| if bit % 7 == 0 { -0.2 } else { 1.0 });
/// let mut payload = [0xff; 41];
/// let mut outcomes = [Outcome::default()];
/// deep.decode_rows(code, Llrs::Float(&llrs), &mut payload, &mut outcomes)?;
/// assert!(outcomes[0].converged && payload == [0; 41]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Deep {
    first: Decoder,
    /// The retries are tuned for the default settings, which `first` may not have.
    retrier: Decoder,
    matcher: Matcher,
    effort: Effort,
}

impl Deep {
    /// Adds a search of this effort to `decoder`.
    pub fn new(decoder: Decoder, effort: Effort) -> Self {
        let code = decoder.code();
        let config = Config::default().with_backend(decoder.config().backend);
        // `decoder` proves that this CPU has the back end, and any other gives the same bits.
        let retrier = Decoder::with_config(code, config).unwrap_or_else(|_| Decoder::new(code));
        Self { first: decoder, retrier, matcher: Matcher::new(), effort }
    }

    /// The bound on its work for a codeword.
    pub fn effort(&self) -> Effort {
        self.effort
    }

    /// Changes the effort, which costs nothing, so it can follow each packet's deadline.
    pub fn set_effort(&mut self, effort: Effort) {
        self.effort = effort;
    }

    /// As [`Decoder::decode`], on the code that the decoder had last.
    ///
    /// ```
    /// use wifi_ldpc::{Bits, Code, Decoder, Deep, Effort};
    ///
    /// let mut deep = Deep::new(Decoder::new(Code::find(648, "2/3")?), Effort::DEFAULT);
    /// let mut payload = [0xff; 54];
    /// let outcome = deep.decode(&[1.0f32; 648], Bits::from_slice_mut(&mut payload))?;
    /// assert!(outcome.converged && payload == [0; 54]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are not n LLRs, one is NaN, or `bits` is neither k nor n long.
    pub fn decode<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        bits: &mut Bits,
    ) -> Result<Outcome, DecodeError> {
        let llrs = llrs.into();
        // This also checks the lengths.
        let mut outcome = self.first.decode(llrs, bits)?;
        if !outcome.converged {
            let mut row = [0; MAX_N / 8];
            let length = bits.len();
            Bits::from_slice_mut(&mut row)[..length].copy_from_bitslice(bits);
            self.deepen(self.first.code(), llrs, &mut row[..length.div_ceil(8)], &mut outcome)?;
            bits.copy_from_bitslice(&Bits::from_slice(&row)[..length]);
        }
        Ok(outcome)
    }

    /// Searches for one codeword that failed, and updates its row and outcome with what it finds.
    fn deepen(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        row: &mut [u8],
        outcome: &mut Outcome,
    ) -> Result<(), DecodeError> {
        let received = Received::new(code, llrs, self.first.config().backend)?;
        let mut search = Search::new(&received);
        let completed = self.completed(&received, llrs)?;
        let is_completed = completed.is_some();
        match completed {
            Some(codeword) => search.adopt(codeword),
            None => search.run(self.effort, &mut self.retrier, &mut self.matcher)?,
        }
        outcome.iterations = outcome.iterations.saturating_add(search.iterations);

        let Some(nearest) = search.nearest else { return Ok(()) };
        if is_completed && !nearest.is_trusted() {
            // A packet receiver accepts this from min-sum, and would not accept it as a guess.
            return Ok(());
        }
        let length = if row.len() == code.codeword_bytes() { code.n() } else { code.k() };
        nearest.word.pack(length, row);
        outcome.converged = nearest.is_trusted();
        outcome.rescued = outcome.converged && !is_completed;
        outcome.guessed = !outcome.converged;
        outcome.unsatisfied_checks = 0;
        outcome.undecided = false;
        Ok(())
    }

    /// The first decoding's codeword, if all that it lacked was punctured bits.
    fn completed(
        &mut self,
        received: &Received,
        llrs: Llrs<'_>,
    ) -> Result<Option<Word>, DecodeError> {
        if !received.is_punctured() {
            return Ok(None);
        }
        // It runs again because the caller's row may not hold the parity.
        let posteriors = &mut [0; MAX_N][..received.code.n()];
        if self.first.decode_soft(llrs, posteriors)?.undecided {
            return Ok(None);
        }
        Ok(received.completed(&Word::from_signs(posteriors)))
    }
}

impl Decode for Deep {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        // This also checks the lengths, and that no LLR is NaN.
        self.first.decode_rows(code, llrs, rows, outcomes)?;
        let row_bytes = rows.len() / outcomes.len().max(1);
        for (index, outcome) in outcomes.iter_mut().enumerate() {
            let first = index * code.n();
            if !outcome.converged
                && let Some(llrs) = llrs.get(first..first + code.n())
            {
                self.deepen(code, llrs, &mut rows[index * row_bytes..][..row_bytes], outcome)?;
            }
        }
        Ok(())
    }

    fn llr_input(&self) -> LlrInput {
        LlrInput { is_fixed_point: false, ..self.first.llr_input() }
    }
}

impl fmt::Debug for Deep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deep")
            .field("decoder", &self.first)
            .field("effort", &self.effort)
            .finish_non_exhaustive()
    }
}
