//! The corner cases catch the mistakes that hardware is likely to have, on every code.
//!
//! `Hardware` follows docs/fixed-point.md, but for one mistake at a time.

use wifi_ldpc::{Backend, BitBuffer, Code, LiftedMatrix};
use wifi_ldpc_conformance::{DecodeVector, Generator, Vector, check};
use wifi_ldpc_formats::bits::to_hex;
use wifi_ldpc_spec::NamedCode;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    None,
    NoCheckBeforeTheFirstIteration,
    ConvergesWhenUndecided,
    WaitsForUndecidedParity,
    ZeroDecidesForOne,
    InputIsNotClamped,
    PosteriorsWrap,
    PosteriorsSaturateAtMinus127,
    SizeOfMinus128IsZero,
    MessagesAreNotLimited,
    OffsetGoesBelowZero,
    MessagesAreKeptForTheNextCodeword,
    OneIterationTooMany,
    SyndromeLacksTheLastColumn,
}

struct Hardware {
    code: Code,
    mistake: Mistake,
    rows: Vec<Vec<usize>>,
    messages: Vec<Vec<i32>>,
    posteriors: Vec<i32>,
}

impl Hardware {
    fn new(code: Code, mistake: Mistake) -> Self {
        let rows: Vec<Vec<usize>> = LiftedMatrix::of(code).rows().map(Iterator::collect).collect();
        let messages = rows.iter().map(|row| vec![0; row.len()]).collect();
        Self { code, mistake, rows, messages, posteriors: Vec::new() }
    }

    fn decision(&self, bit: usize) -> bool {
        self.posteriors[bit] < i32::from(self.mistake == Mistake::ZeroDecidesForOne)
    }

    fn failing_checks(&self) -> usize {
        let is_odd = |row: &&Vec<usize>| row.iter().filter(|&&v| self.decision(v)).count() % 2 == 1;
        let seen = match self.mistake {
            // The last two block rows are the only ones to have it.
            Mistake::SyndromeLacksTheLastColumn => self.code.m() - 2 * self.code.z(),
            _ => self.code.m(),
        };
        self.rows[..seen].iter().filter(is_odd).count()
    }

    fn has_converged(&self) -> bool {
        let must_be_decided = match self.mistake {
            Mistake::ConvergesWhenUndecided => 0,
            Mistake::WaitsForUndecidedParity => self.code.n(),
            _ => self.code.k(),
        };
        self.failing_checks() == 0 && !self.posteriors[..must_be_decided].contains(&0)
    }

    fn iterate(&mut self) {
        let mistake = self.mistake;
        let saturate = |value: i32| match mistake {
            Mistake::PosteriorsWrap => i32::from(value as i8),
            Mistake::PosteriorsSaturateAtMinus127 => value.clamp(-127, 127),
            _ => value.clamp(-128, 127),
        };
        let magnitude_of = |q: i32| match mistake {
            Mistake::SizeOfMinus128IsZero => q.abs() & 127,
            _ => q.abs(),
        };
        let lowest = if mistake == Mistake::OffsetGoesBelowZero { -2 } else { 0 };
        let highest = if mistake == Mistake::MessagesAreNotLimited { 127 } else { 31 };
        for (row, messages) in self.rows.iter().zip(&mut self.messages) {
            let q: Vec<i32> = row
                .iter()
                .zip(&*messages)
                .map(|(&v, r)| saturate(self.posteriors[v] - r))
                .collect();
            let odd = q.iter().filter(|&&q| q < 0).count() % 2 == 1;
            let mut magnitudes: Vec<i32> = q.iter().copied().map(magnitude_of).collect();
            magnitudes.select_nth_unstable(1);
            for (edge, &bit) in row.iter().enumerate() {
                let least = if magnitude_of(q[edge]) == magnitudes[0] {
                    magnitudes[1]
                } else {
                    magnitudes[0]
                };
                let magnitude = (least - 2).clamp(lowest, highest);
                messages[edge] = match (q[edge], odd) {
                    (127, false) | (-128, true) => 0,
                    (q, odd) if (q < 0) != odd => -magnitude,
                    _ => magnitude,
                };
                self.posteriors[bit] = saturate(q[edge] + messages[edge]);
            }
        }
    }

    /// Replaces the vector's results with its own.
    fn run(&mut self, vector: &mut DecodeVector) {
        let limit = if self.mistake == Mistake::InputIsNotClamped { 128 } else { 60 };
        let load = |byte: u8| i32::from(byte.cast_signed()).clamp(-limit, limit);
        self.posteriors = hex::decode(&vector.llrs).unwrap().into_iter().map(load).collect();
        if self.mistake != Mistake::MessagesAreKeptForTheNextCodeword {
            self.messages.iter_mut().for_each(|messages| messages.fill(0));
        }
        let least = u16::from(self.mistake == Mistake::NoCheckBeforeTheFirstIteration);
        let most = vector.max_iterations + u16::from(self.mistake == Mistake::OneIterationTooMany);
        let mut iterations = 0;
        while iterations < least || iterations < most && !self.has_converged() {
            self.iterate();
            iterations += 1;
        }
        let decisions: BitBuffer = (0..self.code.n()).map(|bit| self.decision(bit)).collect();
        let bytes: Vec<u8> = self.posteriors.iter().map(|&posterior| posterior as u8).collect();
        vector.codeword = Some(to_hex(&decisions));
        vector.posteriors = Some(hex::encode(bytes));
        vector.converged = Some(self.has_converged());
        vector.iterations = Some(iterations);
        vector.unsatisfied_checks = Some(self.failing_checks() as u16);
    }
}

/// Whether hardware with this mistake gets every one of `vectors` right.
fn passes(code: Code, mistake: Mistake, vectors: &[Vector]) -> bool {
    let mut hardware = Hardware::new(code, mistake);
    vectors.iter().cloned().all(|mut vector| {
        if let Vector::Decode(vector) = &mut vector {
            hardware.run(vector);
        }
        check(&vector, &[Backend::best()]).unwrap().is_none()
    })
}

fn corners(code: Code) -> Vec<Vector> {
    Generator::new(1).corners(NamedCode::from(code)).unwrap()
}

#[test]
fn right_hardware_passes_and_each_mistake_fails() {
    for &code in Code::ALL {
        let corners = corners(code);
        assert!(passes(code, Mistake::None, &corners), "{code}");
        for mistake in [
            Mistake::NoCheckBeforeTheFirstIteration,
            Mistake::ConvergesWhenUndecided,
            Mistake::WaitsForUndecidedParity,
            Mistake::ZeroDecidesForOne,
            Mistake::InputIsNotClamped,
            Mistake::PosteriorsWrap,
            Mistake::PosteriorsSaturateAtMinus127,
            Mistake::SizeOfMinus128IsZero,
            Mistake::MessagesAreNotLimited,
            Mistake::OffsetGoesBelowZero,
            Mistake::MessagesAreKeptForTheNextCodeword,
            Mistake::OneIterationTooMany,
            Mistake::SyndromeLacksTheLastColumn,
        ] {
            assert!(!passes(code, mistake, &corners), "{code}: {mistake:?} passes");
        }
    }
}

#[test]
fn noisy_vectors_alone_let_the_missing_first_check_pass() {
    let code = Code::ALL[0];
    let mut generator = Generator::new(1);
    let mut noisy = || generator.decode(NamedCode::from(code), "noisy", None).unwrap();
    let vectors: Vec<Vector> = (0..10).map(|_| noisy()).collect();
    assert!(passes(code, Mistake::NoCheckBeforeTheFirstIteration, &vectors));
}

#[test]
fn each_corner_is_what_its_name_says() {
    for &code in Code::ALL {
        for vector in corners(code) {
            let Vector::Decode(vector) = vector else { continue };
            let converged = vector.converged.unwrap();
            let iterations = vector.iterations.unwrap();
            let posteriors = hex::decode(vector.posteriors.unwrap()).unwrap();
            let saturates = posteriors.contains(&0x7f) && posteriors.contains(&0x80);
            let is_as_named = match vector.name.rsplit('-').next().unwrap() {
                "clean" | "zeroparity" => converged && iterations == 0,
                "undecided" | "lastbit" => converged && iterations == 1,
                "saturated" => converged && saturates,
                "erased" => converged && iterations > 0,
                "failing" | "extremes" => !converged && vector.unsatisfied_checks > Some(0),
                "blank" => !converged && vector.unsatisfied_checks == Some(0),
                _ => false,
            };
            assert!(is_as_named, "{}: converged {converged} in {iterations}", vector.name);
        }
    }
}
