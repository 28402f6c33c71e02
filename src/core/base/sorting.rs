//! Sorts many indices by a key. Plain integers sort several times as fast as anything that needs a comparison function,
//! so each index is packed into the low bits of its key, and only the ties that this makes are compared in full.

use std::cmp::Ordering;

use rayon::prelude::*;

/// The indices below `count`, in the order of `compare`. A smaller `key` must mean an earlier place in that order.
pub(crate) fn indices_in_order(
    count: usize,
    key: impl Fn(usize) -> u64 + Sync,
    compare: impl Fn(usize, usize) -> Ordering + Sync,
) -> Vec<u32> {
    let index_bits: u64 = count.next_power_of_two() as u64 - 1;
    let mut packed: Vec<u64> =
        (0..count).into_par_iter().map(|index| key(index) & !index_bits | index as u64).collect();
    packed.sort_unstable();
    let mut order: Vec<u32> = packed.iter().map(|entry| (entry & index_bits) as u32).collect();
    let mut start: usize = 0;
    for ties in packed.chunk_by(|a, b| a & !index_bits == b & !index_bits) {
        let end: usize = start + ties.len();
        if ties.len() > 1 {
            order[start..end].par_sort_unstable_by(|&a, &b| compare(a as usize, b as usize));
        }
        start = end;
    }
    order
}

/// An integer that sorts as [`f64::total_cmp`] does.
#[inline]
pub(crate) fn number_key(number: f64) -> u64 {
    const SIGN: u64 = 1 << 63;
    if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | SIGN }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_a_plain_sort() {
        let mut random = fastrand::Rng::with_seed(2);
        for (count, offset, spread) in
            [(0, 0.0, 1.0), (1, 0.0, 1.0), (1024, -0.5, 1.0), (3000, 1e9, 1e-4), (50, 0.0, 0.0)]
        {
            let numbers: Vec<f64> = (0..count).map(|_| offset + spread * random.f64()).collect();
            let compare = |a: usize, b: usize| numbers[a].total_cmp(&numbers[b]).then(b.cmp(&a));
            let mut expected: Vec<u32> = (0..count).collect();
            expected.sort_by(|&a, &b| compare(a as usize, b as usize));
            assert_eq!(indices_in_order(numbers.len(), |index| number_key(numbers[index]), compare), expected);
        }
    }
}
