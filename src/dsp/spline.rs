//! The natural cubic spline through unevenly spaced points.

/// The curve at `count` places, `step` apart from the first point on. `points` has at least two, with rising x.
/// Over a stretch longer than `longest_bend` it runs straight, since a cubic would swing wide there.
pub fn sample(points: &[[f64; 2]], step: f64, count: usize, longest_bend: f64) -> Vec<f64> {
    let bends = second_derivatives(points);
    let mut left = 0;
    let value = |index: usize| {
        let x = points[0][0] + index as f64 * step;
        while left + 2 < points.len() && points[left + 1][0] < x {
            left += 1;
        }
        let ([x0, y0], [x1, y1]) = (points[left], points[left + 1]);
        let (width, along) = (x1 - x0, (x - x0) / (x1 - x0));
        let cubic = |share: f64| (share * share - 1.0) * share * width * width / 6.0;
        let bend = bends[left] * cubic(1.0 - along) + bends[left + 1] * cubic(along);
        y0 + along * (y1 - y0) + if width > longest_bend { 0.0 } else { bend }
    };
    (0..count).map(value).collect()
}

/// Solves the tridiagonal system by one sweep each way.
fn second_derivatives(points: &[[f64; 2]]) -> Vec<f64> {
    let (mut bends, mut carried) = (vec![0.0; points.len()], vec![0.0; points.len()]);
    for i in 1..points.len() - 1 {
        let [before, after] = [i - 1, i].map(|k| points[k + 1][0] - points[k][0]);
        let turn = (points[i + 1][1] - points[i][1]) / after - (points[i][1] - points[i - 1][1]) / before;
        let pivot = 2.0 * (before + after) - before * carried[i - 1];
        carried[i] = after / pivot;
        bends[i] = (6.0 * turn - before * bends[i - 1]) / pivot;
    }
    for i in (1..points.len() - 1).rev() {
        bends[i] -= carried[i] * bends[i + 1];
    }
    bends
}
