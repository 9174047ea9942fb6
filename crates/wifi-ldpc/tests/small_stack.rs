//! What is made on the heap works in a thread with a small stack. An overflow aborts the program.

use wifi_ldpc::ppdu::{self, Mode, Plan};
use wifi_ldpc::symbols::{self, Layout};
use wifi_ldpc::{Backend, BitBuffer, Code, Config, Correction, Decoder};

const PSDU: [u8; 1500] = [0xa5; 1500];

fn with_stack_of(kibibytes: usize, work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(kibibytes * 1024).spawn_scoped(scope, work).unwrap();
    });
}

fn configs() -> impl Iterator<Item = Config> {
    Backend::available().map(|backend| Config::default().with_backend(backend))
}

fn plan() -> Plan {
    Plan::new(Mode::ht(7, 20, false).unwrap(), PSDU.len()).unwrap()
}

#[test]
fn a_decoder_is_made_in_64_kib() {
    with_stack_of(64, || {
        let decoder = Decoder::boxed(Code::ALL[11], Config::default()).unwrap();
        assert_eq!(decoder.code(), Code::ALL[11]);
    });
}

#[test]
fn a_packet_receiver_is_made_and_used_in_128_kib() {
    let plan = plan();
    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    ppdu::transmit(&plan, 93, &PSDU, &mut coded).unwrap();
    let mut llrs: Vec<f32> = coded.iter().map(|bit| if *bit { -1.0 } else { 1.0 }).collect();
    llrs[100] = -llrs[100];

    for config in configs() {
        let mut psdu = vec![0; PSDU.len()];
        with_stack_of(128, || {
            let mut receiver = ppdu::Receiver::boxed(config).unwrap();
            assert!(receiver.receive(&plan, &llrs, &mut psdu, &mut []).unwrap().is_success());
        });
        assert_eq!(psdu, PSDU);
    }
}

#[test]
fn a_point_receiver_is_made_and_used_in_128_kib() {
    let plan = plan();
    let per_symbol = Layout::new(&plan.mode()).unwrap().points_per_symbol();
    let mut points = vec![[0.0; 2]; plan.n_sym() * per_symbol];
    symbols::transmit(&plan, 93, &PSDU, &mut points).unwrap();
    points[100] = [0.0; 2];

    for config in configs() {
        let mut psdu = vec![0; PSDU.len()];
        with_stack_of(128, || {
            let mut receiver = symbols::Receiver::boxed(config).unwrap();
            let report = receiver.receive(&plan, &points[..], None, &mut psdu, &mut []);
            assert!(report.unwrap().is_success());
        });
        assert_eq!(psdu, PSDU);
    }
}

#[test]
fn a_bad_setting_is_refused() {
    let config = Config::default().with_correction(Correction::Offset(99));
    assert!(ppdu::Receiver::boxed(config).is_err());
    assert!(symbols::Receiver::boxed(config).is_err());
}
