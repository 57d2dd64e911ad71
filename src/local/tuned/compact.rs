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

/// Does as much as the processor has a compress instruction for, which no compiler emits unasked.
/// Returns the nodes read and kept.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "vector loads and stores take pointers")]
fn in_vectors(positions: &mut [Position], keys: &mut [u64], keep: &[u8]) -> (usize, usize) {
    use std::arch::x86_64::{_mm512_loadu_si512, _mm512_maskz_compress_epi64, _mm512_storeu_si512};

    #[target_feature(enable = "avx512f,popcnt")]
    fn avx512(positions: &mut [Position], keys: &mut [u64], keep: &[u8]) -> (usize, usize) {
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

    if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("popcnt") {
        // SAFETY: the processor has both features.
        return unsafe { avx512(positions, keys, keep) };
    }
    (0, 0)
}

#[cfg(not(target_arch = "x86_64"))]
fn in_vectors(_: &mut [Position], _: &mut [u64], _: &[u8]) -> (usize, usize) {
    (0, 0)
}
