//! Runs several second-order sections at once.

use super::pair::Pair;
use crate::dsp::section::{Section, State};

/// Samples filtered at a time: few enough to stay in the nearest cache between groups of sections.
const BLOCK_LEN: usize = 512;

/// Sections that each sample passes in one go. Their arithmetic overlaps, and their state still fits in registers.
const FUSED_SECTIONS: usize = 4;

/// How far the later two of four sections run behind the earlier two: enough that they never wait for them.
const LAG: usize = 8;

/// State under this is cleared after each block. On flat input it would decay into subnormal numbers and stay there,
/// and processors are many times slower on those.
const NEGLIGIBLE_STATE: f64 = 1e-200;

/// Passes `x` through each section in turn, from its last sample to its first if `BACKWARD`.
pub fn run<const BACKWARD: bool>(sections: &[Section], x: &mut [f64], states: &mut [State]) {
    let run_block = |block: &mut [f64]| {
        for (sections, states) in sections.chunks(FUSED_SECTIONS).zip(states.chunks_mut(FUSED_SECTIONS)) {
            match sections.len() {
                1 => run_fused::<1, BACKWARD>(sections, states, block),
                2 => run_fused::<2, BACKWARD>(sections, states, block),
                3 => run_fused::<3, BACKWARD>(sections, states, block),
                _ if block.len() > LAG => run_side_by_side::<BACKWARD>(sections, states, block),
                _ => run_fused::<FUSED_SECTIONS, BACKWARD>(sections, states, block),
            }
        }
    };
    if BACKWARD { x.rchunks_mut(BLOCK_LEN).for_each(run_block) } else { x.chunks_mut(BLOCK_LEN).for_each(run_block) }
}

fn run_fused<const COUNT: usize, const BACKWARD: bool>(sections: &[Section], states: &mut [State], block: &mut [f64]) {
    let sections: [Section; COUNT] = std::array::from_fn(|i| sections[i]);
    let mut held: [State; COUNT] = std::array::from_fn(|i| states[i]);
    for step in 0..block.len() {
        let at = if BACKWARD { block.len() - 1 - step } else { step };
        block[at] =
            sections.iter().zip(&mut held).fold(block[at], |value, (section, state)| section.step(value, state));
    }
    for (state, held) in states.iter_mut().zip(held) {
        *state = if held.iter().all(|value| value.abs() < NEGLIGIBLE_STATE) { [0.0; 2] } else { held };
    }
}

/// Gives what [`run_fused`] gives for four sections, to the last bit, with two of them in each lane.
fn run_side_by_side<const BACKWARD: bool>(sections: &[Section], states: &mut [State], block: &mut [f64]) {
    let len = block.len();
    let (first, last) = if BACKWARD { (len - LAG..len, 0..LAG) } else { (0..LAG, len - LAG..len) };
    run_fused::<2, BACKWARD>(sections, states, &mut block[first]);
    let paired = [0, 1].map(|at| {
        let (earlier, later) = (sections[at], sections[at + 2]);
        let b = [0, 1, 2].map(|k| Pair::new([earlier.b[k], later.b[k]]));
        (b, [1, 2].map(|k| Pair::new([earlier.a[k], later.a[k]])))
    });
    let mut held = [0, 1].map(|at| [0, 1].map(|k| Pair::new([states[at][k], states[at + 2][k]])));
    for step in LAG..len {
        let (ahead, behind) = if BACKWARD { (len - 1 - step, len - 1 - step + LAG) } else { (step, step - LAG) };
        let mut value = Pair::new([block[ahead], block[behind]]);
        for (&([b0, b1, b2], [a1, a2]), state) in paired.iter().zip(&mut held) {
            let output = b0 * value + state[0];
            *state = [b1 * value + state[1] - a1 * output, b2 * value - a2 * output];
            value = output;
        }
        [block[ahead], block[behind]] = value.values();
    }
    for (at, state) in states.iter_mut().enumerate() {
        *state = held[at % 2].map(|both| both.values()[at / 2]);
    }
    run_fused::<2, BACKWARD>(&sections[2..], &mut states[2..], &mut block[last]);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const BACKWARD: bool>(len: usize) {
        let sections = [0.1, 0.4, -0.7, 0.9].map(|k| Section { b: [k, 1.0 - k, 0.3 * k], a: [1.0, k, 0.5 * k * k] });
        let x: Vec<f64> = (0..len).map(|at| ((at * at) as f64).sin()).collect();
        let mut plain = ([[0.1, 0.2], [0.3, 0.4], [0.5, 0.6], [0.7, 0.8]], x);
        let mut tuned = plain.clone();
        run_fused::<4, BACKWARD>(&sections, &mut plain.0, &mut plain.1);
        run_side_by_side::<BACKWARD>(&sections, &mut tuned.0, &mut tuned.1);
        assert_eq!(tuned, plain, "{len}");
    }

    #[test]
    fn sections_side_by_side_give_the_same_bits_as_one_after_another() {
        for len in LAG + 1..60 {
            check::<false>(len);
            check::<true>(len);
        }
    }
}
