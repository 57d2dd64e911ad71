//! Criterion benchmarks of the hot paths, for tuning. `scripts/bench.sh` prints the ratios.
#![allow(missing_docs, reason = "criterion's macros write undocumented items")]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use line_rendezvous::bench::{Space, baseline, fast, floor};
use std::hint::black_box;

fn one_instance(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("instance");
    group.sample_size(10);
    for distance in [100, 10_000, 1_000_000] {
        let labels = fast(distance, 0);
        group.throughput(Throughput::Elements(labels));
        group.bench_function(BenchmarkId::new("fast", distance), |b| b.iter(|| fast(distance, 0)));
        group.bench_function(BenchmarkId::new("floor", distance), |b| {
            b.iter(|| floor(black_box(labels)))
        });
    }
    group.throughput(Throughput::Elements(baseline(100, 0)));
    group.bench_function(BenchmarkId::new("stepwise", 100), |b| b.iter(|| baseline(100, 0)));
}

fn exhaust(criterion: &mut Criterion) {
    let space = Space::default();
    let mut group = criterion.benchmark_group("exhaust");
    group.sample_size(10).throughput(Throughput::Elements(space.sweep(usize::MAX)));
    group.bench_function("first unit", |b| b.iter(|| space.sweep(usize::MAX)));
}

criterion_group!(benches, one_instance, exhaust);
criterion_main!(benches);
