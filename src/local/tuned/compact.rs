//! Moves the nodes that an MIS keeps to the front of their arrays.

use crate::model::Position;

/// Returns how many were kept. Each flag in `keep` is 0 or 0xff.
pub fn compact(positions: &mut [Position], keys: &mut [u64], keep: &[u8]) -> usize {
    let (read, kept) = in_vectors(positions, keys, keep);
    one_by_one(positions, keys, keep, read, kept)
}

fn one_by_one(
    positions: &mut [Position],
    keys: &mut [u64],
    keep: &[u8],
    read: usize,
    mut kept: usize,
) -> usize {
    for from in read..keys.len() {
        (positions[kept], keys[kept]) = (positions[from], keys[from]);
        kept += usize::from(keep[from] & 1);
    }
    kept
}

/// Does as much as the processor can in vectors, which no compiler tries unasked. Returns the nodes
/// read and kept.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the instructions depend on the processor")]
fn in_vectors(positions: &mut [Position], keys: &mut [u64], keep: &[u8]) -> (usize, usize) {
    if !is_x86_feature_detected!("popcnt") {
        (0, 0)
    } else if is_x86_feature_detected!("avx512f") {
        // SAFETY: the processor has both features.
        unsafe { x86::avx512(positions, keys, keep) }
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has both features.
        unsafe { x86::avx2(positions, keys, keep) }
    } else {
        (0, 0)
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn in_vectors(_: &mut [Position], _: &mut [u64], _: &[u8]) -> (usize, usize) {
    (0, 0)
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "vector loads and stores take pointers")]
mod x86 {
    use super::Position;
    use std::arch::x86_64::{
        _mm256_loadu_si256, _mm256_permutevar8x32_epi32, _mm256_storeu_si256, _mm512_loadu_si512,
        _mm512_maskz_compress_epi64, _mm512_storeu_si512,
    };

    #[target_feature(enable = "avx512f,popcnt")]
    pub fn avx512(positions: &mut [Position], keys: &mut [u64], keep: &[u8]) -> (usize, usize) {
        let (mut read, mut kept) = (0_usize, 0_usize);
        for flags in keep[..keys.len()].as_chunks::<8>().0 {
            // Gathers one bit of each byte into the top byte.
            let lanes = ((u64::from_le_bytes(*flags) & 0x8040_2010_0804_0201)
                .wrapping_mul(0x0101_0101_0101_0101)
                >> 56) as u8;
            // SAFETY: every pointer comes from a bounds-checked slice of eight 64-bit values.
            unsafe {
                let at = _mm512_loadu_si512(positions[read..][..8].as_ptr().cast());
                let key = _mm512_loadu_si512(keys[read..][..8].as_ptr().cast());
                _mm512_storeu_si512(
                    positions[kept..][..8].as_mut_ptr().cast(),
                    _mm512_maskz_compress_epi64(lanes, at),
                );
                _mm512_storeu_si512(
                    keys[kept..][..8].as_mut_ptr().cast(),
                    _mm512_maskz_compress_epi64(lanes, key),
                );
            }
            (read, kept) = (read.wrapping_add(8), kept.wrapping_add(lanes.count_ones() as usize));
        }
        (read, kept)
    }

    /// For each set of four lanes, the 32-bit halves of its members, in order.
    const HALVES: [[u32; 8]; 16] = {
        let (mut table, mut lanes) = ([[0; 8]; 16], 0);
        while lanes < 16 {
            let (mut rest, mut to): (usize, usize) = (lanes, 0);
            while rest != 0 {
                table[lanes][to] = 2 * rest.trailing_zeros();
                table[lanes][to + 1] = 2 * rest.trailing_zeros() + 1;
                (rest, to) = (rest & (rest - 1), to + 2);
            }
            lanes += 1;
        }
        table
    };

    #[target_feature(enable = "avx2,popcnt")]
    pub fn avx2(positions: &mut [Position], keys: &mut [u64], keep: &[u8]) -> (usize, usize) {
        let (mut read, mut kept) = (0_usize, 0_usize);
        let positions = &mut positions[..keys.len()];
        for flags in keep[..keys.len()].as_chunks::<4>().0 {
            let lanes = (u32::from_le_bytes(*flags) & 0x0804_0201).wrapping_mul(0x0101_0101) >> 24;
            // SAFETY: every pointer comes from a bounds-checked slice of 32 bytes.
            unsafe {
                let order = _mm256_loadu_si256(HALVES[lanes as usize & 15].as_ptr().cast());
                let at = _mm256_loadu_si256(positions[read..][..4].as_ptr().cast());
                let key = _mm256_loadu_si256(keys[read..][..4].as_ptr().cast());
                _mm256_storeu_si256(
                    positions[kept..][..4].as_mut_ptr().cast(),
                    _mm256_permutevar8x32_epi32(at, order),
                );
                _mm256_storeu_si256(
                    keys[kept..][..4].as_mut_ptr().cast(),
                    _mm256_permutevar8x32_epi32(key, order),
                );
            }
            (read, kept) = (read.wrapping_add(4), kept.wrapping_add(lanes.count_ones() as usize));
        }
        (read, kept)
    }
}

#[cfg(test)]
#[allow(unsafe_code, reason = "a processor with AVX-512 would never take the AVX2 route")]
mod tests {
    use super::*;
    use crate::model::tests::seeded;
    use proptest::prelude::*;

    type Route = fn(&mut [Position], &mut [u64], &[u8]) -> (usize, usize);

    fn routes() -> Vec<Route> {
        let mut routes: Vec<Route> = vec![|_, _, _| (0, 0), in_vectors];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the processor has both features.
            routes.push(|positions, keys, keep| unsafe { x86::avx2(positions, keys, keep) });
        }
        routes
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn every_route_keeps_the_flagged_nodes(nodes in prop::collection::vec(any::<((Position, u64), bool)>(), 0..100)) {
            let keep: Vec<u8> = nodes.iter().map(|&(_, flag)| 0xff * u8::from(flag)).collect();
            for route in routes() {
                let (mut positions, mut keys): (Vec<_>, Vec<_>) = nodes.iter().map(|&(node, _)| node).unzip();
                let (read, kept) = route(&mut positions, &mut keys, &keep);
                let kept = one_by_one(&mut positions, &mut keys, &keep, read, kept);
                let flagged = nodes.iter().filter_map(|&(node, flag)| flag.then_some(node));
                prop_assert!(positions.into_iter().zip(keys).take(kept).eq(flagged));
            }
        }
    }
}
