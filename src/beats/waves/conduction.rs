//! Parts a group whose P waves are clear but lie at several distances from the QRS complex, as in Wenckebach block.
//! Their average would be one wide P wave that no beat has.

use std::cmp::Reverse;
use std::ops::Range;

use super::window::POINTS;
use crate::dsp::sliding::dot;

/// Correlations of the slopes before the QRS complex: within a kind, and between the two commonest kinds.
const ALIKE: f32 = 0.85;
const UNLIKE: f32 = 0.7;
/// More kinds than this are noise.
const MOST_KINDS: usize = 8;
/// The second kind holds at least this share of the members, and two.
const LEAST_SHARE: f32 = 0.15;

/// The indices of the members of each kind, judged by the points `pr`. `None` if the group is best left whole.
pub fn kinds(members: &[[f32; POINTS]], pr: Range<usize>) -> Option<Vec<Vec<usize>>> {
    let waves: Vec<&[f32]> = members.iter().map(|member| member.get(pr.clone())).collect::<Option<_>>()?;
    let norms: Vec<f32> = waves.iter().map(|wave| dot(wave, wave).sqrt()).collect();
    let reaches = |a: usize, b: usize, correlation: f32| dot(waves[a], waves[b]) > correlation * norms[a] * norms[b];
    let mut kinds: Vec<Vec<usize>> = Vec::new();
    for member in 0..members.len() {
        match kinds.iter().position(|kind| reaches(kind[0], member, ALIKE)) {
            Some(kind) => kinds[kind].push(member),
            None if kinds.len() < MOST_KINDS.min(members.len() / 2) => kinds.push(vec![member]),
            None => return None,
        }
    }
    kinds.sort_by_key(|kind| Reverse(kind.len()));
    let [first, second] = kinds.first_chunk()?;
    let is_common = second.len() as f32 >= (LEAST_SHARE * members.len() as f32).max(2.0);
    (is_common && !reaches(first[0], second[0], UNLIKE)).then_some(kinds)
}
