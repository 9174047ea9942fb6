//! The codewords that one push of LLRs completes, as a stream that keeps the decoder busy.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::stream::{Engine, HAS_SIMD, Output, Pieces, Stream};
use wifi_ldpc_decoder::{Decode, DecodeError, Llrs, Outcome};
use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_tables::{Code, MAX_N};

use crate::ppdu::plan::Plan;
use crate::ppdu::progress::Progress;
use crate::ppdu::rate_dematcher::{RateDematcher, Scratch, split};
use crate::ppdu::rate_match::CodewordPlan;
use crate::ppdu::report::DecodedCodeword;

/// How far the decoder may run ahead of a codeword that is slow to converge. Those that overtake
/// it wait here, since codewords are delivered in order.
const WINDOW: usize = if HAS_SIMD { 8 } else { 1 };

/// A codeword between its start and its delivery.
struct Waiting {
    layout: CodewordPlan,
    /// Where among the stream's LLRs it starts.
    start: usize,
    /// How it went, once the decoder has finished it.
    outcome: Option<Outcome>,
    row: [u8; MAX_N / 8],
}

struct Codewords<'a, 'llrs> {
    progress: &'a mut Progress,
    dematcher: &'a mut RateDematcher,
    engine: Engine,
    deliver: &'a mut dyn FnMut(DecodedCodeword<'_>),
    /// Whether codeword 0 began in an earlier push. The dematcher has then kept all of it.
    is_first_kept: bool,
    /// The LLRs of the other codewords, and how many of them have been given to the decoder.
    llrs: Llrs<'llrs>,
    taken: usize,
    /// The index in the packet of the stream's codeword 0.
    first: usize,
    /// The codewords that have started, and the layout of the next.
    started: usize,
    next: CodewordPlan,
    /// A slot is set up when it is first used, as many pushes complete only one codeword.
    window: [Option<Waiting>; WINDOW],
    scratch: Scratch,
    /// Whether an error came from here, and so has its index among the packet's LLRs already.
    has_failed: bool,
}

/// Decodes and delivers each codeword that `llrs` completes, and keeps the LLRs that are left.
pub(crate) fn decode(
    progress: &mut Progress,
    dematcher: &mut RateDematcher,
    decoder: &mut dyn Decode,
    mut llrs: Llrs<'_>,
    deliver: &mut dyn FnMut(DecodedCodeword<'_>),
) -> Result<(), DecodeError> {
    dematcher.expect(llrs);
    let first = progress.delivered;
    let mut next = progress.shares.codeword(first);
    let missing = next.transmitted() - dematcher.kept();
    if llrs.len() >= missing {
        let is_first_kept = dematcher.kept() > 0;
        if is_first_kept {
            let last;
            (last, llrs) = split(llrs, missing);
            keep(progress, dematcher, &next, last)?;
        }
        let code = progress.plan.code();
        let mut codewords = Codewords {
            progress,
            dematcher,
            engine: decoder.llr_input().engine,
            deliver,
            is_first_kept,
            llrs,
            taken: 0,
            first,
            started: 0,
            next,
            window: core::array::from_fn(|_| None),
            scratch: None,
            has_failed: false,
        };
        decoder.decode_stream(code, &mut codewords).map_err(|error| codewords.locate(error))?;
        llrs = split(llrs, codewords.taken).1;
        next = codewords.next;
        progress.received += codewords.taken;
    }
    keep(progress, dematcher, &next, llrs)
}

/// Gives the dematcher the next LLRs of a codeword that spans several pushes.
fn keep(
    progress: &mut Progress,
    dematcher: &mut RateDematcher,
    layout: &CodewordPlan,
    llrs: Llrs<'_>,
) -> Result<(), DecodeError> {
    let received = progress.received;
    progress.received += llrs.len();
    dematcher.keep(layout, llrs).map_err(|error| error.map_index(|index| received + index))
}

impl Codewords<'_, '_> {
    /// The window's slot for the stream's codeword `index`.
    fn waiting(&mut self, index: usize) -> &mut Waiting {
        let layout = CodewordPlan::default();
        let unused = || Waiting { layout, start: 0, outcome: None, row: [0; _] };
        self.window[index % WINDOW].get_or_insert_with(unused)
    }

    fn is_kept(&self, index: usize) -> bool {
        index == 0 && self.is_first_kept
    }

    /// How many of the stream's LLRs the next codeword takes.
    fn needed(&self) -> usize {
        if self.is_kept(self.started) { 0 } else { self.next.transmitted() }
    }

    /// Gives the next codeword its slot and its LLRs.
    fn start_next(&mut self) {
        let (layout, start) = (self.next, self.taken);
        self.taken += self.needed();
        let waiting = self.waiting(self.started);
        waiting.layout = layout;
        waiting.start = start;
        self.started += 1;
        self.next = self.progress.shares.codeword(self.first + self.started);
    }

    /// Turns an index in the stream's codewords into one in the packet's LLRs.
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
            let slot = (self.progress.delivered - self.first) % WINDOW;
            let Some(waiting) = &mut self.window[slot] else { return };
            let Some(mut outcome) = waiting.outcome.take() else { return };
            if lacks_only_punctured_bits(code, waiting, outcome) {
                outcome.converged = true;
                outcome.unsatisfied_checks = 0;
            }
            (self.deliver)(self.progress.add_codeword(
                &waiting.row,
                waiting.layout.data,
                outcome,
                &mut [[0; _]; _],
            ));
        }
    }
}

impl Stream for Codewords<'_, '_> {
    fn is_ready(&self, index: usize) -> bool {
        let delivered = self.progress.delivered - self.first;
        // A retry of the kept codeword would need its floats again.
        let would_spoil_kept = index > 0
            && delivered == 0
            && self.is_first_kept
            && self.dematcher.overwrites_kept_floats(&self.next, self.llrs);
        index < delivered + WINDOW
            && !would_spoil_kept
            && self.llrs.len() - self.taken >= self.needed()
    }

    fn has_several(&self) -> bool {
        // The second codeword is about as long as the first, and a wrong guess costs only time.
        self.llrs.len() >= self.needed() + self.next.transmitted() / 2
    }

    fn may_stop_halfway(&self) -> bool {
        self.progress.may_stop_halfway
    }

    fn pieces(&mut self, index: usize) -> Result<Pieces<'_>, DecodeError> {
        if index == self.started {
            self.start_next();
        }
        let &mut Waiting { layout, start, .. } = self.waiting(index);
        let sent = if self.is_kept(index) {
            None
        } else {
            self.llrs.get(start..start + layout.transmitted())
        };
        let code = self.progress.plan.code();
        let pieces = self.dematcher.pieces(self.engine, code, &layout, sent, &mut self.scratch);
        self.has_failed = pieces.is_err();
        pieces.map_err(|error| error.map_index(|index| self.progress.received + start + index))
    }

    fn following(&self, _: usize) -> Llrs<'_> {
        split(self.llrs, self.taken).1
    }

    fn output(&mut self, index: usize, converged: bool) -> Output<'_> {
        let code = self.progress.plan.code();
        let waiting = self.waiting(index);
        // `lacks_only_punctured_bits` needs the parity.
        if !converged && waiting.layout.punctured > 0 {
            Output::Codeword(&mut waiting.row[..code.codeword_bytes()])
        } else {
            Output::Payload(&mut waiting.row[..code.payload_bytes()])
        }
    }

    fn accepts_failure(&mut self, index: usize, outcome: Outcome) -> bool {
        lacks_only_punctured_bits(self.progress.plan.code(), self.waiting(index), outcome)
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
fn lacks_only_punctured_bits(code: Code, codeword: &Waiting, outcome: Outcome) -> bool {
    let Waiting { layout, row, .. } = codeword;
    if outcome.converged || outcome.undecided || outcome.guessed || layout.punctured == 0 {
        return false;
    }
    let again = &mut [0; MAX_N / 8][..code.codeword_bytes()];
    let sent = code.k() + layout.parity;
    Encoder::new(code).encode_batch(&row[..code.payload_bytes()], again).is_ok()
        && Bits::from_slice(again)[..sent] == Bits::from_slice(row)[..sent]
}
