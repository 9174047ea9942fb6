//! What a failed codeword costs the rescue and each effort of the deep decoder.
//!
//!     cargo bench -p wifi-ldpc-benches --bench deep
//!
//! The decoders take turns on the same words, so that a change in the machine's speed touches all
//! alike. Each time is the median round's, and includes the decoding that failed.

use std::time::Instant;

use wifi_ldpc::{Backend, Code, Decode, Decoder, Deep, Effort, Encoder, Llrs, Outcome, Rescue};
use wifi_ldpc_sim::{Channel, ChannelKind, Modulation, fill_bits, seeded};
use wifi_ldpc_spec::NamedCode;
use wifi_ldpc_workload::{Error, Work, Workload, quantile};

type Result<T> = std::result::Result<T, Error>;

const ROUNDS: usize = 5;

/// Each code, and the Eb/N0 at which the default effort loses about one frame in 100.
const POINTS: [(Code, f64); 4] =
    [(Code::ALL[0], 1.51), (Code::ALL[3], 3.41), (Code::ALL[8], 1.25), (Code::ALL[11], 3.31)];

/// So weak a signal that every search runs to its end.
const HOPELESS_DB: f64 = -20.0;

fn main() -> Result<()> {
    let mut workload = Workload::new(NamedCode::Wifi(Code::ALL[8]), Backend::best(), 0.0)?;
    let mut speeds = Vec::new();
    for _ in 0..100 {
        speeds.extend(workload.mbps(Work::Batch)?);
    }
    let mbps = quantile(&mut speeds, 0.5);
    println!("This core decodes 1944 rate 1/2 at {mbps:.0} Mbit/s, at 10 iterations");
    println!("\nMicroseconds for a failed codeword, at the default effort's threshold");
    print_table(400, |threshold| threshold)?;
    println!("\nThe same for noise, which takes all the work that is allowed");
    print_table(8, |_| HOPELESS_DB)
}

fn print_table(words: usize, ebn0_db: fn(f64) -> f64) -> Result<()> {
    let mut decoders = decoders()?;
    print!("{:14}", "");
    decoders.iter().for_each(|(name, _)| print!("{name:>9}"));
    println!();
    for (code, threshold) in POINTS {
        let llrs = failures(code, ebn0_db(threshold), words)?;
        let mut payloads = vec![0; words * code.payload_bytes()];
        let mut outcomes = vec![Outcome::default(); words];
        let mut seconds = vec![Vec::new(); decoders.len()];
        for _ in 0..ROUNDS {
            for ((_, decoder), seconds) in decoders.iter_mut().zip(&mut seconds) {
                let start = Instant::now();
                decoder.decode_rows(code, Llrs::Float(&llrs), &mut payloads, &mut outcomes)?;
                seconds.push(start.elapsed().as_secs_f64());
            }
        }
        print!("{:14}", code.to_string());
        for mut rounds in seconds {
            print!("{:9.0}", 1e6 * quantile(&mut rounds, 0.5) / words as f64);
        }
        println!();
    }
    Ok(())
}

/// The rescue and every effort, by the names that `--algorithm` has for them.
fn decoders() -> Result<Vec<(String, Box<dyn Decode>)>> {
    let first = || Decoder::new(Code::ALL[0]);
    let rescue: Box<dyn Decode> = Box::new(Rescue::new(first()));
    let mut decoders = vec![("rescue".to_owned(), rescue)];
    for level in Effort::LOWEST.level()..=Effort::HIGHEST.level() {
        let deep = Deep::new(first(), Effort::new(level)?);
        decoders.push((format!("deep:{level}"), Box::new(deep)));
    }
    Ok(decoders)
}

/// The LLRs of `count` codewords that the default decoder fails on.
fn failures(code: Code, ebn0_db: f64, count: usize) -> Result<Vec<f32>> {
    let rate = code.k() as f64 / code.n() as f64;
    let mut channel = Channel::new(Modulation::BPSK, ChannelKind::Awgn, ebn0_db, rate)?;
    let mut rng = seeded(&[1]);
    let mut decoder = Decoder::new(code);
    let mut payload = vec![0; code.payload_bytes()];
    let mut codeword = vec![0; code.codeword_bytes()];
    let mut llrs = vec![0.0; code.n()];
    let mut failed = Vec::new();
    while failed.len() < count * code.n() {
        fill_bits(&mut rng, &mut payload, code.k());
        Encoder::new(code).encode_batch(&payload, &mut codeword)?;
        channel.transmit(&codeword, &mut rng, &mut llrs);
        let mut outcomes = [Outcome::default()];
        decoder.decode_batch(Llrs::Float(&llrs), &mut payload, &mut outcomes)?;
        if !outcomes[0].converged {
            failed.extend(&llrs);
        }
    }
    Ok(failed)
}
