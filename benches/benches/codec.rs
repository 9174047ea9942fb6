//! Criterion benchmarks of all the work that `wifi-ldpc bench` reports. An element is an
//! information bit. Choose with a filter: `cargo bench --bench codec -- 'Batch/avx2/1944'`.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use wifi_ldpc::Backend;
use wifi_ldpc_spec::NamedCode;
use wifi_ldpc_workload::{Work, Workload};

fn main() {
    let brief = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(200));
    let mut criterion = brief.measurement_time(Duration::from_secs(1)).configure_from_args();
    for work in Work::ALL {
        let mut group = criterion.benchmark_group(format!("{work:?}"));
        group.sampling_mode(SamplingMode::Flat);
        for backend in Backend::available() {
            // The encoder has no back ends, and only the default decoder is timed on every code.
            let codes: Vec<NamedCode> = match (backend == Backend::best(), work) {
                (true, _) => NamedCode::all().collect(),
                (false, Work::Encode) => Vec::new(),
                (false, _) => Workload::HEADLINE_CODES.map(NamedCode::Wifi).into(),
            };
            for code in codes {
                let mut workload =
                    Workload::new(code, backend, 0.0).expect("the back end is available");
                let Some(bits) = workload.bits(work) else { continue };
                group.throughput(Throughput::Elements(bits as u64));
                group.bench_function(BenchmarkId::new(backend.name(), code), |bencher| {
                    bencher.iter(|| workload.run(work).expect("the input is valid"))
                });
            }
        }
    }
    criterion.final_summary();
}
