//! The picture that fills a page (ISO 32000, 8.9), turned as the page shows it.

use image::RgbImage;

use super::super::decode::{MOST_PIXELS, MOST_USEFUL_PIXELS, decode, shrunk};
use super::document::Document;
use super::matrix::{Matrix, bounds};
use super::object::{Object, find};
use crate::base::error::{Error, Result};

/// A logo covers less of a page, and a single strip more.
const LEAST_SHARE_OF_PAGE: f64 = 0.05;
const FEWEST_PIXELS: f64 = 10_000.0;

/// Some scanners store a page in bands, so all pictures as fine as the largest are put together.
pub fn picture(file: &Document, placed: &[(&Object, Matrix)], page_area: f64) -> Result<Option<RgbImage>> {
    let pixels = |image: &Object| size(file, image).map(|side| side as f64).iter().product::<f64>();
    let fineness = |(image, matrix): &(&Object, Matrix)| (pixels(image) / matrix.area().abs()).sqrt();
    let Some(largest) = placed.iter().max_by(|a, b| pixels(a.0).total_cmp(&pixels(b.0))) else { return Ok(None) };
    let bands: Vec<_> = placed.iter().filter(|band| (fineness(band) / fineness(largest) - 1.0).abs() < 0.02).collect();
    let area: f64 = bands.iter().map(|band| band.1.area().abs()).sum();
    if area < LEAST_SHARE_OF_PAGE * page_area || area * fineness(largest).powi(2) < FEWEST_PIXELS || bands.is_empty() {
        return Ok(None);
    }
    let ([a, b, c, d, ..], [wide, high]) = (largest.1.0, size(file, largest.0).map(|side| side as f64));
    let scale = (wide / a.hypot(b)).max(high / c.hypot(d));
    let [low, far] = bounds(bands.iter().flat_map(|band| band.1.corners()));
    let [width, height] = [0, 1].map(|axis| ((far[axis] - low[axis]) * scale).round().max(1.0));
    if width * height > MOST_PIXELS as f64 {
        return Err(file.too_large());
    }
    file.spend((width * height) as usize)?;
    let mut page = RgbImage::from_pixel(width as u32, height as u32, [255; 3].into());
    for (image, matrix) in bands {
        let band = on_white(file, image)?;
        let to_page = matrix.then(Matrix([scale, 0.0, 0.0, scale, -low[0] * scale, -low[1] * scale]));
        let [wide, high] = [band.width(), band.height()].map(f64::from);
        let to_band = to_page.inverse().then(Matrix([wide, 0.0, 0.0, -high, 0.0, high]));
        let [from, to] = bounds(to_page.corners().into_iter())
            .map(|[x, y]| [x.round().min(width) as u32, y.round().min(height) as u32]);
        file.spend(((to[0] - from[0]) * (to[1] - from[1])) as usize)?;
        for (x, y) in (from[1]..to[1]).flat_map(|y| (from[0]..to[0]).map(move |x| (x, y))) {
            let [u, v] = to_band.apply([f64::from(x) + 0.5, f64::from(y) + 0.5]);
            if u > -1.0 && v > -1.0 && u < wide && v < high {
                page.put_pixel(x, y, *band.get_pixel(u as u32, v as u32));
            }
        }
    }
    let block = (width * height / MOST_USEFUL_PIXELS as f64).sqrt().ceil() as u32;
    Ok(Some(if block > 1 { shrunk(&page, block) } else { page }))
}

fn size(file: &Document, image: &Object) -> [usize; 2] {
    ["Width", "Height"].map(|key| file.get(image, key).count_or(0))
}

fn on_white(file: &Document, image: &Object) -> Result<RgbImage> {
    let (mut picture, mask) = (pixels(file, image)?, file.get(image, "SMask"));
    if size(file, mask) == size(file, image) {
        for (part, &alpha) in picture.iter_mut().zip(pixels(file, mask)?.iter()) {
            *part = 255 - (u16::from(255 - *part) * u16::from(alpha) / 255) as u8;
        }
    }
    Ok(picture)
}

fn unusual(file: &Document) -> Error {
    Error::Unsupported(format!(
        "{} holds a scan in a form that is not read, such as fax, JBIG2 or JPEG 2000. Save the page as PNG or JPEG.",
        file.name
    ))
}

fn pixels(file: &Document, image: &Object) -> Result<RgbImage> {
    match file.data(image)? {
        (data, "") => samples(file, image, &data),
        (mut data, "DCTDecode" | "DCT") => {
            // The page alone says which way up the picture is, so the camera's tag is struck out.
            if let Some(tag) = find(&data[..data.len().min(1000)], 0, b"Exif\0\0") {
                data[tag] = 0;
            }
            let picture = decode(file.name, &data)?;
            file.spend(picture.len() / 3)?;
            Ok(picture)
        }
        _ => Err(unusual(file)),
    }
}

/// The number of colour components, in the spaces that are read.
fn components(file: &Document, space: &Object) -> Option<usize> {
    let parts = file.resolve(space).items();
    match file.resolve(parts.first()?).name() {
        "DeviceGray" | "CalGray" => Some(1),
        "DeviceRGB" | "CalRGB" => Some(3),
        "DeviceCMYK" => Some(4),
        "ICCBased" => Some(file.get(parts.get(1)?, "N").count_or(0)).filter(|count| matches!(count, 1 | 3 | 4)),
        _ => None,
    }
}

fn colour(parts: &[u8]) -> [u8; 3] {
    match *parts {
        [grey] => [grey; 3],
        [red, green, blue] => [red, green, blue],
        [cyan, magenta, yellow, black] => [cyan, magenta, yellow].map(|ink| 255 - ink.saturating_add(black)),
        _ => [255; 3],
    }
}

fn samples(file: &Document, image: &Object, data: &[u8]) -> Result<RgbImage> {
    let space = file.get(image, "ColorSpace");
    let (count, palette) = match space.items() {
        [kind, base, _, table] if kind.name() == "Indexed" => {
            let table = if let Object::Text(text) = file.resolve(table) { text.clone() } else { file.data(table)?.0 };
            let colours = table.chunks(components(file, base).ok_or_else(|| unusual(file))?);
            (1, colours.take(256).map(colour).collect())
        }
        // A stencil, which paints where it is 0.
        [] => (1, Vec::new()),
        _ => (components(file, space).ok_or_else(|| unusual(file))?, Vec::new()),
    };
    let (bits, [width, height]) = (file.get(image, "BitsPerComponent").count_or(1), size(file, image));
    if width.saturating_mul(height) as u64 > MOST_PIXELS {
        return Err(file.too_large());
    }
    if !matches!(bits, 1 | 2 | 4 | 8 | 16) || width * height == 0 {
        return Err(file.damaged());
    }
    let row_bytes = ((width * count) as u64 * bits as u64).div_ceil(8) as usize;
    if data.len() / row_bytes < height {
        return Err(file.damaged());
    }
    file.spend(width * height)?;
    let top = 255_u8 >> (8 - bits.min(8));
    let flip = if file.numbers(file.get(image, "Decode")).is_some_and(|[from, to]| from > to) { top } else { 0 };
    Ok(RgbImage::from_fn(width as u32, height as u32, |x, y| {
        let mut parts = [0; 4];
        for (index, part) in parts[..count].iter_mut().enumerate() {
            let bit = (x as usize * count + index) as u64 * bits as u64;
            let byte = data[y as usize * row_bytes + (bit / 8) as usize];
            *part = (byte >> (8 - bits.min(8) - (bit % 8) as usize) & top) ^ flip;
        }
        let listed = palette.get(usize::from(parts[0])).copied();
        listed.unwrap_or_else(|| colour(&parts.map(|part| part * (255 / top))[..count])).into()
    }))
}
