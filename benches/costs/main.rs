//! Benchmarks the work that has no other library to compare with.
//! `cargo bench --bench costs -- [NAME...]` prints the tables of docs/performance.md.

mod city;
mod exports;
mod first_picture;
mod gpu;
mod hydration;
mod sweep;
mod ticks;

use std::time::{Duration, Instant};

const BENCHMARKS: [(&str, fn()); 7] = [
    ("sweep", sweep::run),
    ("ticks", ticks::run),
    ("gpu", gpu::run),
    ("hydration", hydration::run),
    ("first-picture", first_picture::run),
    ("city", city::run),
    ("exports", exports::run),
];

fn main() {
    if let Some(path) = std::env::var_os(first_picture::GAME_VARIABLE) {
        return first_picture::measured_process(path.as_ref());
    }
    if let Some(path) = std::env::var_os(city::CITY_VARIABLE) {
        return city::measured_process(path.as_ref());
    }
    let names: Vec<_> = std::env::args()
        .skip(1)
        .filter(|it| !it.starts_with('-'))
        .collect();
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            println!("\n{name}");
            run();
        }
    }
}

/// Returns the median of `runs` measurements, after one that warms the caches.
fn median(runs: usize, mut measure: impl FnMut() -> Duration) -> Duration {
    measure();
    let mut times: Vec<_> = (0..runs).map(|_| measure()).collect();
    times.sort();
    times[runs / 2]
}

fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _kept = std::hint::black_box(work());
    start.elapsed()
}
