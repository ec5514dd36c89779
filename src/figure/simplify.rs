//! Drops the points of a line that make no difference on screen, since a canvas spends its time on each joint.

use super::Point;

/// No point that is dropped lies further above or below the line that is left than `tolerance`.
pub fn simplified(run: &[Point], tolerance: f64) -> Vec<Point> {
    const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
    let Some(&first) = run.first() else { return Vec::new() };
    // The slopes from the last point kept that pass close to all points since.
    let (mut kept, mut start, mut slopes) = (vec![first], first, ANY);
    for (&[x, y], &next) in run[1..].iter().zip(run.iter().skip(2)) {
        let [low, high] = [y - tolerance, y + tolerance].map(|y| (y - start[1]) / (x - start[0]));
        slopes = [if low > slopes[0] { low } else { slopes[0] }, if high < slopes[1] { high } else { slopes[1] }];
        let is_rightward = start[0] < x && x < next[0];
        if !(is_rightward && (slopes[0]..=slopes[1]).contains(&((next[1] - start[1]) / (next[0] - start[0])))) {
            (start, slopes) = ([x, y], ANY);
            kept.push(start);
        }
    }
    kept.extend(run[1..].last());
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_with_a_spike_keeps_its_shape_with_far_fewer_points() {
        let y = |at: u32| 30.0 * (f64::from(at) / 90.0).sin() + if at == 1000 { 80.0 } else { 0.0 };
        let run: Vec<Point> = (0..3000).map(|at| [f64::from(at) / 3.0, y(at)]).collect();
        let kept = simplified(&run, 0.1);
        assert!(kept.len() < 300 && kept.contains(&run[1000]), "{}", kept.len());
        for &[x, y] in &run[1..] {
            let after = kept.partition_point(|point| point[0] < x);
            let ([x0, y0], [x1, y1]) = (kept[after - 1], kept[after]);
            assert!((y0 + (y1 - y0) * (x - x0) / (x1 - x0) - y).abs() < 0.1001, "at {x}");
        }
    }

    #[test]
    fn a_line_that_turns_back_keeps_every_corner() {
        let square = [[0.0, 0.0], [5.0, 0.0], [5.0, 5.0], [0.0, 5.0], [0.0, 0.0]];
        for count in 0..=5 {
            assert_eq!(simplified(&square[..count], 0.1), square[..count]);
        }
    }
}
