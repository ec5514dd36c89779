//! The bytes of a picture to its pixels.

use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageReader, Limits, RgbImage};

use crate::base::error::{Error, Result};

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

/// The common kinds are converted here, since the decoder's own conversion goes through a colour space and is slow.
fn on_white(picture: DynamicImage) -> RgbImage {
    let (width, height) = (picture.width(), picture.height());
    let picture = match picture {
        DynamicImage::ImageLuma8(grey) => return coloured(&grey),
        opaque if !opaque.color().has_alpha() => return opaque.into_rgb8(),
        other => other.into_rgba8(),
    };
    let laid = |&[red, green, blue, alpha]: &[u8; 4]| {
        let part = |part: u8| (255 - u16::from(255 - part) * u16::from(alpha) / 255) as u8;
        if alpha == 255 { [red, green, blue] } else { [part(red), part(green), part(blue)] }
    };
    of_pixels(width, height, picture.as_chunks().0.iter().map(laid).collect())
}

pub fn coloured(grey: &GrayImage) -> RgbImage {
    of_pixels(grey.width(), grey.height(), grey.iter().map(|&level| [level; 3]).collect())
}

fn of_pixels(width: u32, height: u32, pixels: Vec<[u8; 3]>) -> RgbImage {
    RgbImage::from_raw(width, height, pixels.into_flattened()).unwrap_or_default()
}

/// The mean of each square of `block` by `block` pixels.
pub fn shrunk(picture: &RgbImage, block: u32) -> RgbImage {
    let [wide, high] = [block.min(picture.width()), block.min(picture.height())];
    let (width, height) = (picture.width() / wide, picture.height() / high);
    let (mut columns, share) =
        (vec![0_u32; 3 * picture.width() as usize], (1_u64 << 32).div_ceil((wide * high).into()));
    let mut pixels = Vec::with_capacity((width * height) as usize);
    for rows in picture.chunks_exact(columns.len() * high as usize) {
        columns.fill(0);
        for row in rows.chunks_exact(columns.len()) {
            columns.iter_mut().zip(row).for_each(|(sum, &part)| *sum += u32::from(part));
        }
        pixels.extend(columns.as_chunks::<3>().0.chunks_exact(wide as usize).map(|square| {
            let sums = square.iter().fold([0; 3], |sum, part| [sum[0] + part[0], sum[1] + part[1], sum[2] + part[2]]);
            let mean = |part: usize| ((u64::from(sums[part]) * share) >> 32) as u8;
            [mean(0), mean(1), mean(2)]
        }));
    }
    of_pixels(width, height, pixels)
}
