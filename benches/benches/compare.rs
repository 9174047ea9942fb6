//! Times this codec in turn with another program, and prints the ratios of their speeds.
//!
//! `PEER=./other cargo bench --bench compare` runs `./other MATRIX N`, where MATRIX is a file with
//! the base matrix. The program prints its information Mbit/s.

use std::process::Command;

use wifi_ldpc::{Backend, Code};
use wifi_ldpc_spec::NamedCode;
use wifi_ldpc_workload::{Error, Work, Workload, quantile};

const ROUNDS: usize = 15;

fn median(mut samples: Vec<f64>) -> f64 {
    quantile(&mut samples, 0.5)
}

/// The peer's speed, and then our ratio to it for each kind of work.
fn compare(peer: &str, code: Code) -> Result<Vec<f64>, Error> {
    let matrix = tempfile::NamedTempFile::new()?;
    let rows =
        code.base_matrix().iter().map(|row| row.map(|shift| shift.to_string()).join(" ") + "\n");
    std::fs::write(&matrix, rows.collect::<String>())?;
    let mut workload = Workload::new(NamedCode::Wifi(code), Backend::best(), 0.0)?;
    let mut columns = vec![Vec::new(); 1 + Work::ALL.len()];
    for _ in 0..ROUNDS {
        let output = Command::new(peer).arg(matrix.path()).arg(code.n().to_string()).output()?;
        let theirs: f64 = String::from_utf8(output.stdout)?.trim().parse()?;
        columns[0].push(theirs);
        for (work, ratios) in Work::ALL.into_iter().zip(&mut columns[1..]) {
            let mut speeds = Vec::new();
            for _ in 0..5 {
                speeds.extend(workload.mbps(work)?);
            }
            ratios.push(median(speeds) / theirs);
        }
    }
    Ok(columns.into_iter().map(median).collect())
}

fn main() -> Result<(), Error> {
    let Ok(peer) = std::env::var("PEER") else {
        println!("Set PEER to a program to compare with.");
        return Ok(());
    };
    println!(
        "{:14}{:>15}{}",
        "code",
        "peer Mbit/s",
        Work::ALL.map(|work| format!("{:>15}", format!("{work:?}"))).concat()
    );
    for code in Workload::HEADLINE_CODES {
        println!(
            "{:14}{}",
            code.to_string(),
            compare(&peer, code)?.iter().map(|figure| format!("{figure:15.2}")).collect::<String>()
        );
    }
    Ok(())
}
