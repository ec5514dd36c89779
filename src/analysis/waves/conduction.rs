//! Parts a group whose P waves are clear but lie at several distances from the QRS complex, as in Wenckebach block.
//! Their average would be one wide P wave that no beat has.

use std::cmp::Reverse;
use std::ops::Range;

use super::window::POINTS;
use crate::base::order::Order;
use crate::dsp::fast::sliding::dot;

/// Correlations of the slopes before the QRS complex: within a kind, and between the two commonest kinds.
const ALIKE: f32 = 0.85;
const UNLIKE: f32 = 0.7;
/// A member's P wave may start this many points (120 ms) before the average's.
const EARLIER: usize = 30;
/// More kinds than this are noise.
const MOST_KINDS: usize = 8;
/// A kind holds at least this share of the members, and two. Rarer ones are put together.
const LEAST_SHARE: f32 = 0.15;

/// The indices of the members of each kind, judged by the points `pr`. `None` if the group is best left whole.
pub fn kinds(members: &[[f32; POINTS]], pr: Range<usize>) -> Option<Vec<Vec<usize>>> {
    let reaches = |a: usize, b: usize, first: usize, correlation: f32| {
        let [a, b] = [a, b].map(|member| members[member].get(first..pr.end).unwrap_or_default());
        dot(a, b) > correlation * (dot(a, a) * dot(b, b)).sqrt()
    };
    let mut kinds: Vec<Vec<usize>> = Vec::new();
    for member in 0..members.len() {
        match kinds.iter().position(|kind| reaches(kind[0], member, pr.start.saturating_sub(EARLIER), ALIKE)) {
            Some(kind) => kinds[kind].push(member),
            None if kinds.len() < MOST_KINDS.min(members.len() / 2) => kinds.push(vec![member]),
            None => return None,
        }
    }
    kinds.order_by_key(|kind| Reverse(kind.len()));
    let common = kinds.partition_point(|kind| kind.len() as f32 >= (LEAST_SHARE * members.len() as f32).max(2.0));
    let rest = kinds.split_off(common).concat();
    let [first, second] = kinds.first_chunk()?;
    if reaches(first[0], second[0], pr.start, UNLIKE) {
        return None;
    }
    kinds.extend((!rest.is_empty()).then_some(rest));
    Some(kinds)
}
