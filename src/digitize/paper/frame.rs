//! A rectangle of paper, and where its points lie in the picture.

use crate::digitize::drawing::Point;

/// The first index of a point is along x, the second along y.
pub const AXES: [usize; 2] = [0, 1];

/// The point that is `across` along `axis`, and `along` along the other axis.
pub fn point(axis: usize, across: f64, along: f64) -> Point {
    if axis == 0 { [across, along] } else { [along, across] }
}

pub fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

pub fn rectangle([width, height]: [f64; 2]) -> [Point; 4] {
    [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]
}

/// How a family of lines leans: the one that passes `x` from the frame's middle has the slope `slope + fan_per_px * x`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Lean {
    pub slope: f64,
    pub fan_per_px: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub size: [f64; 2],
    /// A homography, from the frame to the picture.
    matrix: [[f64; 3]; 3],
}

impl Frame {
    pub fn whole(size: [f64; 2]) -> Self {
        Self { size, matrix: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] }
    }

    /// As large as the longer of each two opposite sides. None unless the corners go clockwise around a convex shape.
    pub fn between(corners: [Point; 4]) -> Option<Self> {
        let turn = |at: usize| {
            let [a, b, c] = [0, 1, 2].map(|step| corners[(at + step) % 4]);
            (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])
        };
        if !(0..4).all(|at| turn(at) > 1.0) {
            return None;
        }
        let [a, b, c, d] = corners;
        let size = [distance(a, b).max(distance(d, c)), distance(a, d).max(distance(b, c))].map(f64::ceil);
        // The weight of a corner is the area of the triangle of the other three.
        let [right, down] = [turn(2) / turn(1), turn(0) / turn(1)];
        let row = |a: f64, b: f64, d: f64| [(right * b - a) / size[0], (down * d - a) / size[1], a];
        Some(Self { size, matrix: [row(a[0], b[0], d[0]), row(a[1], b[1], d[1]), row(1.0, 1.0, 1.0)] })
    }

    pub fn to_picture(self, [x, y]: Point) -> Point {
        let [across, down, weight] = self.matrix.map(|row| row[0] * x + row[1] * y + row[2]);
        [across / weight, down / weight]
    }

    pub fn corners(&self) -> [Point; 4] {
        rectangle(self.size).map(|corner| self.to_picture(corner))
    }

    /// The smallest frame around `outline` in which the lines that cross x and y no longer lean.
    pub fn upright(&self, [x, y]: [Lean; 2], outline: [Point; 4]) -> Option<Self> {
        let [middle_x, middle_y] = self.size.map(|side| side / 2.0);
        let leaning = [[1.0, x.slope, 0.0], [y.slope, 1.0, 0.0], [-y.fan_per_px, -x.fan_per_px, 1.0]];
        let centred = product(self.matrix, [[1.0, 0.0, middle_x], [0.0, 1.0, middle_y], [0.0, 0.0, 1.0]]);
        let matrix = product(centred, leaning);
        let back = Self { matrix: adjugate(matrix), ..*self };
        let inside = outline.map(|corner| back.to_picture(corner));
        let [left, top] = AXES.map(|axis| inside.iter().map(|at| at[axis]).fold(f64::MAX, f64::min));
        let [right, bottom] = AXES.map(|axis| inside.iter().map(|at| at[axis]).fold(f64::MIN, f64::max));
        let forth = Self { matrix, ..*self };
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]].map(|at| forth.to_picture(at));
        // A frame that grows severalfold comes from a wrong lean, or looks toward the horizon.
        Self::between(corners).filter(|frame| frame.size[0] * frame.size[1] < 4.0 * self.size[0] * self.size[1])
    }

    /// The farthest that a line with this lean strays from its place in the middle of the frame.
    pub fn stray_px(&self, leans: [Lean; 2]) -> f64 {
        let [x, y] = AXES.map(|axis| {
            (leans[axis].slope.abs() + leans[axis].fan_per_px.abs() * self.size[axis] / 2.0) * self.size[1 - axis] / 2.0
        });
        x.max(y)
    }
}

fn product(left: [[f64; 3]; 3], right: [[f64; 3]; 3]) -> [[f64; 3]; 3] {
    left.map(|row| [0, 1, 2].map(|column| (0..3).map(|at| row[at] * right[at][column]).sum()))
}

/// The inverse but for a factor, which a homography ignores.
fn adjugate(matrix: [[f64; 3]; 3]) -> [[f64; 3]; 3] {
    let at = |row: usize, column: usize| matrix[row % 3][column % 3];
    [0, 1, 2].map(|i| [0, 1, 2].map(|j| at(j + 1, i + 1) * at(j + 2, i + 2) - at(j + 1, i + 2) * at(j + 2, i + 1)))
}
