//! Cole–Vishkin rounds on colors of one byte, and a jump over the many that a high class has left.
//!
//! Final colors still change. Along a rising path most alternate between 0 and 1; the breaks in that
//! pattern either stand still or move two nodes down every three rounds, and they cancel when they
//! meet. A round commutes with a shift along the path. So once three rounds have only shifted a
//! path's colors by two nodes, every three do.

/// Rounds on a whole patch after which the paths that still change are taken one by one.
pub const ROUNDS_TOGETHER: u32 = 12;

#[inline(always)]
pub fn mask(condition: bool) -> u8 {
    u8::from(condition).wrapping_neg()
}

/// A round on colors below 128, given the bits in which the parent differs.
#[inline(always)]
pub fn reduce(color: u8, difference: u8) -> u8 {
    let bit = difference & difference.wrapping_neg();
    let index =
        (mask(bit & 0xaa != 0) & 2) | (mask(bit & 0xcc != 0) & 4) | (mask(bit & 0xf0 != 0) & 8);
    index | u8::from(color & bit != 0)
}

/// Runs the rounds on each rising path that the last round changed from `previous`. `parents` flags
/// the nodes whose parent is on the left, and on the right.
pub fn run_apart(rounds: u32, colors: &mut [u8], previous: &[u8], parents: [&[u8]; 2]) {
    let [parent_left, parent_right] = parents;
    let (mut from, mut buffers) = (1, Default::default());
    while let Some(changed) = first_difference(colors, previous, from..colors.len()) {
        let goes_right = parent_right[changed] != 0;
        let has_parent = if goes_right { parent_right } else { parent_left };
        let (before, after) = parentless_around(has_parent, changed);
        if goes_right {
            run_on_path(&mut colors[before + 1..=after], rounds, &mut buffers);
        } else {
            let path = &mut colors[before..after];
            path.reverse();
            run_on_path(path, rounds, &mut buffers);
            path.reverse();
        }
        from = after;
    }
}

fn first_difference(a: &[u8], b: &[u8], mut range: std::ops::Range<usize>) -> Option<usize> {
    while range.len() >= 32 && a[range.start..][..32] == b[range.start..][..32] {
        range.start += 32;
    }
    range.find(|&v| a[v] != b[v])
}

/// The nearest entries on both sides of `v` whose flag is 0. The padding has some.
fn parentless_around(flags: &[u8], v: usize) -> (usize, usize) {
    let (mut before, mut after) = (v, v);
    while before >= 32 && flags[before - 32..before] == [0xff; 32] {
        before -= 32;
    }
    while flags.get(after..after + 32) == Some(&[0xff; 32]) {
        after += 32;
    }
    let is_off = |&flag: &u8| flag == 0;
    let before = flags[..before].iter().rposition(is_off).expect("the left end is padded");
    (before, after + flags[after..].iter().position(is_off).expect("the right end is padded"))
}

/// Runs `rounds` on a path of final colors, whose parents lie to the right, and whose root has color 0 or 1.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
#[allow(clippy::needless_range_loop, reason = "the index is the node")]
fn run_on_path(path: &mut [u8], mut rounds: u32, buffers: &mut [Vec<u8>; 3]) {
    let mut root = path.len() - 1;
    // Past the root its color and the other one alternate, which no round changes.
    let past = |root: usize, color: u8, index: usize| color ^ ((index - root) & 1) as u8;
    let [before, colors, next] = buffers;
    colors.clear();
    colors.extend_from_slice(path);
    colors.extend((root + 1..root + 67).map(|index| past(root, path[root], index)));
    before.clone_from(colors);
    next.clone_from(colors);
    while rounds > 0 && root > 0 {
        let n = root.next_multiple_of(64);
        std::mem::swap(before, colors);
        round(&before[..=n], &mut colors[..n]);
        for _ in 1..rounds.min(3) {
            round(&colors[..=n], &mut next[..n]);
            std::mem::swap(colors, next);
        }
        rounds = rounds.saturating_sub(3);
        let top = colors[root];
        if colors[..root - 1] == before[2..=root] && colors[root - 1] == top ^ 1 {
            let shift = 2 * (rounds / 3) as usize;
            colors.copy_within(shift.min(root)..root, 0);
            for index in root.saturating_sub(shift)..root {
                colors[index] = past(root, top, index + shift);
            }
            rounds %= 3;
        }
        // What a round leaves alone at the upper end stays, so a node there can stand for the root.
        let stays = |pair: &[u8]| reduce(pair[0], pair[0] ^ pair[1]) == pair[0];
        let still = root - colors[..=root].windows(2).rev().take_while(|pair| stays(pair)).count();
        let lower = (still..root).find(|&index| colors[index] < 2).unwrap_or(root);
        before[lower..root].copy_from_slice(&colors[lower..root]);
        next[lower..root].copy_from_slice(&colors[lower..root]);
        root = lower;
    }
    path.copy_from_slice(&colors[..path.len()]);
}

/// One round on whole vectors of final colors, each with its parent on the right.
#[inline(always)]
fn round(colors: &[u8], new: &mut [u8]) {
    let n = new.len() / 64 * 64;
    for ((new, &own), &parent) in new[..n].iter_mut().zip(&colors[..n]).zip(&colors[1..][..n]) {
        let if_even = if (own ^ parent) & 2 != 0 { 2 | own >> 1 & 1 } else { 4 | own >> 2 };
        *new = if (own ^ parent) & 1 != 0 { own & 1 } else { if_even };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::tests::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn a_jump_ends_where_single_rounds_do(period in prop::collection::vec(1..6_u8, 1..40), length in 0..400_usize, root in 0..2_u8, rounds in 0..300_u32) {
            let below = period.iter().cycle().take(length).scan(root, |color, step| {
                *color = (*color + step) % 6;
                Some(*color)
            });
            let mut colors: Vec<u8> = [root].into_iter().chain(below).collect();
            colors.reverse();
            let mut expected = colors.clone();
            for v in (0..rounds).flat_map(|_| 0..length) {
                expected[v] = reduce(expected[v], expected[v] ^ expected[v + 1]);
            }
            run_on_path(&mut colors, rounds, &mut Default::default());
            prop_assert_eq!(colors, expected);
        }
    }
}
