//! Criterion benchmarks of all the work that `wifi-ldpc bench` reports. An element is an
//! information bit. Choose with a filter: `cargo bench --bench codec -- 'Batch/avx2/1944'`.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use wifi_ldpc::{Backend, Code};
use wifi_ldpc_workload::{Work, Workload};

fn main() {
    let brief = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(200));
    let mut criterion = brief.measurement_time(Duration::from_secs(1)).configure_from_args();
    for work in Work::ALL {
        let mut group = criterion.benchmark_group(format!("{work:?}"));
        group.sampling_mode(SamplingMode::Flat);
        for backend in Backend::available() {
            // The encoder has no back ends, and only the default decoder is timed on every code.
            let codes = match (backend == Backend::best(), work) {
                (true, _) => Code::ALL,
                (false, Work::Encode) => &[],
                (false, _) => &Workload::HEADLINE_CODES,
            };
            for &code in codes {
                let mut workload = Workload::new(code, backend).expect("the back end is available");
                group.throughput(Throughput::Elements(workload.bits(work) as u64));
                group.bench_function(BenchmarkId::new(backend.name(), code), |bencher| {
                    bencher.iter(|| workload.run(work).expect("the input is valid"))
                });
            }
        }
    }
    criterion.final_summary();
}
