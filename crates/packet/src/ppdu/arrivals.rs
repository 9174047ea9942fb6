//! The codewords that one push of LLRs completes, as a stream that keeps the decoder busy.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::stream::{HAS_SIMD, Output, Pieces, Stream};
use wifi_ldpc_decoder::{Decode, DecodeError, Llrs, Outcome};
use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_tables::{Code, MAX_N};

use crate::ppdu::assembler::{Assembler, Scratch, split};
use crate::ppdu::receiver::Progress;
use crate::ppdu::{CodewordPlan, DecodedCodeword, Plan};

/// How far the decoder may run ahead of a codeword that is slow to converge. Those that overtake
/// it wait here, since codewords are delivered in order.
const WINDOW: usize = if HAS_SIMD { 8 } else { 1 };

/// A codeword between its start and its delivery.
struct Waiting {
    layout: CodewordPlan,
    /// How it went, once the decoder has finished it.
    outcome: Option<Outcome>,
    row: [u8; MAX_N / 8],
}

struct Arrivals<'a, 'llrs> {
    progress: &'a mut Progress,
    assembler: &'a mut Assembler,
    deliver: &'a mut dyn FnMut(DecodedCodeword<'_>),
    /// The LLRs that no codeword has taken yet.
    rest: Llrs<'llrs>,
    /// The place in the packet of the stream's codeword 0.
    first: usize,
    /// The layout of the next codeword to start.
    next: CodewordPlan,
    /// A place is set up when it is first used, as many pushes complete only one codeword.
    window: [Option<Waiting>; WINDOW],
    scratch: Scratch,
    /// Whether an error came from here, and so has its place among the packet's LLRs already.
    has_failed: bool,
}

/// Decodes and delivers each codeword that `llrs` completes, and keeps the LLRs that are left.
pub(crate) fn take(
    progress: &mut Progress,
    assembler: &mut Assembler,
    decoder: &mut dyn Decode,
    mut llrs: Llrs<'_>,
    deliver: &mut dyn FnMut(DecodedCodeword<'_>),
) -> Result<(), DecodeError> {
    assembler.expect(llrs);
    let first = progress.delivered;
    let mut next = progress.shares.codeword(first);
    if llrs.len() >= assembler.missing(&next) {
        let code = progress.plan.code();
        let mut arrivals = Arrivals {
            progress,
            assembler,
            deliver,
            rest: llrs,
            first,
            next,
            window: core::array::from_fn(|_| None),
            scratch: None,
            has_failed: false,
        };
        decoder.decode_stream(code, &mut arrivals).map_err(|error| arrivals.locate(error))?;
        llrs = arrivals.rest;
        next = arrivals.next;
    }
    let received = progress.received;
    progress.received += llrs.len();
    assembler.keep(&next, llrs).map_err(|error| error.map_index(|index| received + index))
}

impl Arrivals<'_, '_> {
    /// The window's place for the stream's codeword `index`.
    fn waiting(&mut self, index: usize) -> &mut Waiting {
        let unused = || Waiting { layout: CodewordPlan::default(), outcome: None, row: [0; _] };
        self.window[index % WINDOW].get_or_insert_with(unused)
    }

    /// Turns a place in the stream's codewords into one in the packet's LLRs.
    fn locate(&self, error: DecodeError) -> DecodeError {
        if self.has_failed {
            return error;
        }
        let plan = &self.progress.plan;
        let n = plan.code().n();
        error.map_index(|index| sent_at(plan, self.first + index / n, index % n))
    }

    /// Hands over each finished codeword whose turn has come.
    fn deliver_in_order(&mut self) {
        let code = self.progress.plan.code();
        loop {
            let place = (self.progress.delivered - self.first) % WINDOW;
            let Some(waiting) = &mut self.window[place] else { return };
            let Some(outcome) = waiting.outcome.take() else { return };
            let outcome = despite_puncturing(code, &waiting.layout, &waiting.row, outcome);
            (self.deliver)(self.progress.add_codeword(
                &waiting.row,
                waiting.layout.data,
                outcome,
                &mut [[0; _]; _],
            ));
        }
    }
}

impl Stream for Arrivals<'_, '_> {
    fn is_ready(&self, index: usize) -> bool {
        let has_room = self.first + index < self.progress.delivered + WINDOW;
        has_room && self.rest.len() >= self.assembler.missing(&self.next)
    }

    fn has_several(&self) -> bool {
        // The second codeword is about as long as the first, and a wrong guess costs only time.
        self.rest.len() >= self.assembler.missing(&self.next) + self.next.transmitted() / 2
    }

    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError> {
        let code = self.progress.plan.code();
        let number = self.first + index;
        let layout = core::mem::replace(&mut self.next, self.progress.shares.codeword(number + 1));
        self.waiting(index).layout = layout;

        let last;
        (last, self.rest) = split(self.rest, self.assembler.missing(&layout));
        let received = self.progress.received;
        self.progress.received += last.len();
        let pieces = self.assembler.complete(code, &layout, last, &mut self.scratch);
        self.has_failed = pieces.is_err();
        pieces.map_err(|error| error.map_index(|index| received + index))
    }

    fn following(&self, _: usize) -> Llrs<'_> {
        self.rest
    }

    fn output(&mut self, index: usize, converged: bool) -> Output<'_> {
        let code = self.progress.plan.code();
        let waiting = self.waiting(index);
        // `despite_puncturing` needs the parity.
        if !converged && waiting.layout.punctured > 0 {
            Output::Codeword(&mut waiting.row[..code.codeword_bytes()])
        } else {
            Output::Payload(&mut waiting.row[..code.payload_bytes()])
        }
    }

    fn finished(&mut self, index: usize, outcome: Outcome) {
        self.waiting(index).outcome = Some(outcome);
        self.deliver_in_order();
    }
}

/// Where among a packet's LLRs the first copy of a codeword's `bit` was sent.
fn sent_at(plan: &Plan, codeword: usize, bit: usize) -> usize {
    let before: usize = plan.codewords().take(codeword).map(|layout| layout.transmitted()).sum();
    let layout = plan.codeword(codeword);
    before + if bit < layout.data { bit } else { bit.saturating_sub(layout.shortened) }
}

/// A decoder may never work out a long run of punctured bits, which nobody needs. If the bits
/// that were sent are those of the payload's own codeword, the codeword has converged. A guess
/// is always a codeword, so for a guess this proves nothing.
fn despite_puncturing(
    code: Code,
    layout: &CodewordPlan,
    decoded: &[u8],
    mut outcome: Outcome,
) -> Outcome {
    if outcome.converged || outcome.undecided || outcome.guessed || layout.punctured == 0 {
        return outcome;
    }
    let again = &mut [0; MAX_N / 8][..code.codeword_bytes()];
    let sent = code.k() + layout.parity;
    if Encoder::new(code).encode_batch(&decoded[..code.payload_bytes()], again).is_ok()
        && Bits::from_slice(again)[..sent] == Bits::from_slice(decoded)[..sent]
    {
        outcome.converged = true;
        outcome.unsatisfied_checks = 0;
    }
    outcome
}
