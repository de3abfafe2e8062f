//! Clocks, and a fair way to time several things side by side.

pub mod clock;
pub mod heap;

use workloads::Rng;

/// Takes `rounds` measurements of each of `count` things, in a new order each round.
pub fn interleave(count: usize, rounds: usize, mut measure: impl FnMut(usize) -> f64) -> Vec<Vec<f64>> {
    let mut rng = Rng::new(0);
    let mut order: Vec<usize> = (0..count).collect();
    let mut seconds = vec![Vec::new(); count];
    for _ in 0..rounds {
        for i in 1..order.len() {
            order.swap(i, rng.below(i + 1));
        }
        for &i in &order {
            heap::settle();
            seconds[i].push(measure(i));
        }
    }
    seconds
}

/// The CPU seconds that `work` takes. Its result is dropped off the clock.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = clock::cpu();
    let _result = std::hint::black_box(work());
    (clock::cpu() - start).as_secs_f64()
}

/// The median, over rounds, of one time divided by another.
pub fn ratio(own: &[f64], baseline: &[f64]) -> f64 {
    median(own.iter().zip(baseline).map(|(own, baseline)| own / baseline))
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
