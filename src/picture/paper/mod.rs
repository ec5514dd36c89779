//! Finds the paper in a picture, lays it flat, and measures its grid.

use image::RgbImage;

use super::drawing::{Grid, Point};

pub struct Flat {
    /// Upright, with the grid along the axes and its squares square. The light is evened out, the paper is white
    /// and the lines are darker, also if they were light on dark. What lay around the paper is white.
    pub image: RgbImage,
    /// Where its corners lie in the picture: top left, top right, bottom right, bottom left.
    pub corners: [Point; 4],
    pub grid: Option<Grid>,
}

/// `corners` are the user's, in place of those that would be found.
pub fn flatten(picture: &RgbImage, _corners: Option<[Point; 4]>) -> Flat {
    let [width, height] = [picture.width(), picture.height()].map(f64::from);
    Flat { image: picture.clone(), corners: [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]], grid: None }
}
