//! The one pass over an MIS level's positions and keys. All later ones work on bytes.

use super::patch::Slice;
use super::rounds::mask;
use crate::model::Position;

pub const LINKED: u8 = 1;
pub const RISING: u8 = 2;
/// Bit 0 of the key on an edge's left.
pub const ODD: u8 = 4;

/// For the edge on the right of each node, of which there is at least one: its flags, and the first
/// Cole–Vishkin color of its lower end.
pub fn read(nodes: Slice, spacing: i64, flags: &mut [u8], colors: &mut [u8]) {
    let Slice { positions, keys, .. } = nodes;
    let done = in_vectors(positions, keys, spacing, flags, colors);
    one_by_one(&positions[done..], &keys[done..], spacing, &mut flags[done..], &mut colors[done..]);
}

#[multiversion::multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
#[allow(clippy::needless_range_loop, reason = "equal-length slices under one index vectorize")]
fn one_by_one(
    positions: &[Position],
    keys: &[u64],
    spacing: i64,
    flags: &mut [u8],
    colors: &mut [u8],
) {
    let n = keys.len() - 1;
    flags[n] = mask(keys[n] & 1 == 1) & ODD;
    let (at, at_next) = (&positions[..n], &positions[1..][..n]);
    let (key, key_next) = (&keys[..n], &keys[1..][..n]);
    let (flags, colors) = (&mut flags[..n], &mut colors[..n]);
    for i in 0..n {
        let (a, b) = (key[i], key_next[i]);
        let bit = (a ^ b) & (a ^ b).wrapping_neg();
        let linked = at_next[i].wrapping_sub(at[i]) < spacing;
        flags[i] = (mask(linked) & LINKED) | (mask(a < b) & RISING) | (mask(a & 1 == 1) & ODD);
        colors[i] = (bit.wrapping_sub(1).count_ones() as u8) << 1 | u8::from(a.min(b) & bit != 0);
    }
}

/// Does whole vectors of edges, and returns their number. Compilers spend most of this pass on
/// narrowing each of its five results to bytes; here the results of eight vectors narrow together.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the instructions depend on the processor")]
fn in_vectors(
    positions: &[Position],
    keys: &[u64],
    spacing: i64,
    flags: &mut [u8],
    colors: &mut [u8],
) -> usize {
    if is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vpopcntdq")
    {
        // SAFETY: the processor has these features.
        unsafe { x86::avx512(positions, keys, spacing, flags, colors) }
    } else {
        0
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn in_vectors(_: &[Position], _: &[u64], _: i64, _: &mut [u8], _: &mut [u8]) -> usize {
    0
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "vector loads and stores take pointers")]
mod x86 {
    use super::{LINKED, ODD, Position, RISING};
    use std::arch::x86_64::*;

    /// Byte j of lane i goes to byte i of lane j.
    const TRANSPOSE: [u8; 64] = {
        let (mut order, mut i) = ([0; 64], 0);
        while i < 64 {
            order[i] = (i % 8 * 8 + i / 8) as u8;
            i += 1;
        }
        order
    };

    #[target_feature(enable = "avx512bw,avx512vbmi,avx512vpopcntdq")]
    pub fn avx512(
        positions: &[Position],
        keys: &[u64],
        spacing: i64,
        flags: &mut [u8],
        colors: &mut [u8],
    ) -> usize {
        let whole = (keys.len() - 1) / 64 * 64;
        let all = _mm512_set1_epi64;
        for base in (0..whole).step_by(64) {
            let (positions, keys) = (&positions[base..][..65], &keys[base..][..65]);
            let (mut flag, mut color) = (all(0), all(0));
            for byte in (0..8).rev() {
                // SAFETY: every pointer comes from a bounds-checked slice of eight 64-bit values.
                let [at, at_next, a, b] = unsafe {
                    [
                        _mm512_loadu_si512(positions[8 * byte..][..8].as_ptr().cast()),
                        _mm512_loadu_si512(positions[8 * byte + 1..][..8].as_ptr().cast()),
                        _mm512_loadu_si512(keys[8 * byte..][..8].as_ptr().cast()),
                        _mm512_loadu_si512(keys[8 * byte + 1..][..8].as_ptr().cast()),
                    ]
                };
                let set = |flag, lanes, bit: u8| {
                    _mm512_mask_or_epi64(flag, lanes, flag, all(i64::from(bit) << (8 * byte)))
                };
                flag = set(
                    flag,
                    _mm512_cmplt_epi64_mask(_mm512_sub_epi64(at_next, at), all(spacing)),
                    LINKED,
                );
                flag = set(flag, _mm512_cmplt_epu64_mask(a, b), RISING);
                flag = set(flag, _mm512_test_epi64_mask(a, all(1)), ODD);
                let difference = _mm512_xor_si512(a, b);
                let less = _mm512_sub_epi64(difference, all(1));
                let index = _mm512_popcnt_epi64(_mm512_andnot_si512(difference, less));
                let bit =
                    _mm512_and_si512(_mm512_srlv_epi64(_mm512_min_epu64(a, b), index), all(1));
                let new = _mm512_or_si512(_mm512_add_epi64(index, index), bit);
                color = _mm512_or_si512(_mm512_slli_epi64::<8>(color), new);
            }
            // SAFETY: every pointer comes from a bounds-checked slice of 64 bytes.
            unsafe {
                let order = _mm512_loadu_si512(TRANSPOSE.as_ptr().cast());
                for (out, lanes) in [(&mut *flags, flag), (&mut *colors, color)] {
                    _mm512_storeu_si512(
                        out[base..][..64].as_mut_ptr().cast(),
                        _mm512_permutexvar_epi8(order, lanes),
                    );
                }
            }
        }
        whole
    }
}
