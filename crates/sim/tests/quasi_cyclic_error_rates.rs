//! Seeded frame errors of the 802.11bn and 802.11ad codes against floating-point sum-product.

use wifi_ldpc::Backend;
use wifi_ldpc::qc::QcCode;
use wifi_ldpc_sim::{Limits, Setup, Shard, Simulation, Subject};
use wifi_ldpc_spec::NamedCode;

/// Where flooding sum-product at 50 iterations loses one frame in 100, in the order of
/// `QcCode::ALL`.
const REFERENCE_DB: [f64; 8] = [1.19, 1.98, 2.55, 3.30, 2.08, 2.55, 3.18, 3.83];

fn errors(code: QcCode, ebn0_db: f64, frames: u64) -> u64 {
    let setup = Setup::new(Subject::Code(NamedCode::Qc(code)));
    let simulation = Simulation::new(setup, None, Backend::best()).unwrap();
    let mut record = simulation.start(ebn0_db, Shard::WHOLE).unwrap();
    simulation.run(&mut record, Limits { frames, frame_errors: u64::MAX }, |_| true).unwrap();
    record.counts.frame_errors
}

#[test]
fn the_default_is_within_0_2_db_at_3888_and_0_15_db_at_672() {
    for (&code, reference) in QcCode::ALL.iter().zip(REFERENCE_DB) {
        let (margin, frames) = if code.n() == 3888 { (0.2, 5000) } else { (0.15, 20_000) };
        let count = errors(code, reference + margin, frames);
        assert!(count <= frames / 100, "{code}: {count} of {frames}");
        // A run that counted nothing would pass too.
        assert!(errors(code, reference - 0.3, 500) > 5, "{code}");
    }
}

#[test]
fn strong_signals_have_no_errors() {
    for (&code, reference) in QcCode::ALL.iter().zip(REFERENCE_DB) {
        for margin in [2.0, 6.0, 20.0] {
            assert_eq!(errors(code, reference + margin, 1000), 0, "{code} {margin}");
        }
    }
}
