//! The bytes of a picture to its pixels.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits, RgbImage};

use crate::error::{Error, Result};

/// A 64-megapixel phone camera, with room to spare.
pub const MOST_PIXELS: u64 = 80_000_000;
/// A strip may be lower than it is wide, so the limit is that of 100 × 100 pixels.
const FEWEST_PIXELS: u64 = 10_000;
/// Past this, a stroke is many pixels wide, and blocks of pixels are averaged.
pub const MOST_USEFUL_PIXELS: u64 = 16_000_000;

/// Turned as its EXIF tag says, and laid on white where it is transparent.
pub fn decode(name: &str, bytes: &[u8]) -> Result<RgbImage> {
    let too_large = || {
        Error::OverLimit(format!(
            "{name} has over {} megapixels, which is the limit. Save it smaller.",
            MOST_PIXELS / 1_000_000
        ))
    };
    let explain = |cause| match cause {
        ImageError::Limits(_) => too_large(),
        ImageError::Unsupported(_) => {
            Error::Unsupported(format!("{name} is an unusual kind of picture. Save it as PNG or JPEG."))
        }
        _ => Error::Malformed(format!("{name} is a damaged or cut-off picture. Save or copy it again.")),
    };
    let mut reader = ImageReader::with_format(Cursor::new(bytes), image::guess_format(bytes).map_err(explain)?);
    let mut limits = Limits::default();
    limits.max_alloc = Some(8 * MOST_PIXELS);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    if pixels > MOST_PIXELS || decoder.total_bytes() > 8 * MOST_PIXELS {
        return Err(too_large());
    }
    if pixels < FEWEST_PIXELS {
        return Err(Error::Unsupported(format!(
            "{name} has only {width} × {height} pixels, too few to trace. Use a larger picture."
        )));
    }
    let orientation = decoder.orientation().map_err(explain)?;
    let picture = on_white(DynamicImage::from_decoder(decoder).map_err(explain)?);
    let block = (pixels as f64 / MOST_USEFUL_PIXELS as f64).sqrt().ceil() as u32;
    let mut picture = DynamicImage::from(if block > 1 { shrunk(&picture, block) } else { picture });
    picture.apply_orientation(orientation);
    Ok(picture.into_rgb8())
}

fn on_white(picture: DynamicImage) -> RgbImage {
    if !picture.color().has_alpha() {
        return picture.into_rgb8();
    }
    let picture = picture.into_rgba8();
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u16::from);
        [red, green, blue].map(|part| (255 - (255 - part) * alpha / 255) as u8).into()
    })
}

/// The mean of each square of `block` by `block` pixels.
pub fn shrunk(picture: &RgbImage, block: u32) -> RgbImage {
    let [wide, high] = [block.min(picture.width()), block.min(picture.height())];
    RgbImage::from_fn(picture.width() / wide, picture.height() / high, |x, y| {
        let pixels = (0..high)
            .flat_map(|down| (0..wide).map(move |across| picture.get_pixel(x * wide + across, y * high + down).0));
        let sums = pixels.fold([0; 3], |sums, pixel| [0, 1, 2].map(|part| sums[part] + u32::from(pixel[part])));
        sums.map(|sum| (sum / (wide * high)) as u8).into()
    })
}
