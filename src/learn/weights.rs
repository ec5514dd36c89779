//! The weight format: one line of JSON that lists the layers, and then their weights.

use serde::Deserialize;

use super::layer::{Layer, Shape};
use super::small_layer::{MOST_PRODUCTS, SmallLayer};

const VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
#[error("These are no usable weights: {0}. Write them again with the model's script in scripts/fit.")]
pub struct BadWeights(&'static str);

pub enum AnyLayer {
    Plain(Layer),
    Small(SmallLayer),
}

impl AnyLayer {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Plain(Layer { shape, .. }) | Self::Small(SmallLayer { shape, .. }) => *shape,
        }
    }

    pub fn apply(&self, x: &[f32], out: &mut Vec<f32>) {
        match self {
            Self::Plain(layer) => layer.apply(x, out),
            Self::Small(layer) => layer.apply(x, out),
        }
    }
}

#[derive(Deserialize)]
struct Header {
    version: u32,
    layers: Vec<Shape>,
}

/// At least one layer. They lead from `inputs` values a step to `outputs`.
pub fn read(bytes: &[u8], inputs: usize, outputs: usize) -> Result<Vec<AnyLayer>, BadWeights> {
    let need = |holds: bool, otherwise| if holds { Ok(()) } else { Err(BadWeights(otherwise)) };
    let end = bytes.iter().position(|&byte| byte == b'\n').ok_or(BadWeights("there is no header"))?;
    let header: Header = serde_json::from_slice(&bytes[..end]).map_err(|_| BadWeights("the header is malformed"))?;
    need(header.version == VERSION, "the version is unknown")?;
    let (mut rest, mut width, mut layers) = (&bytes[end + 1..], inputs, Vec::new());
    for shape in header.layers {
        let sizes = [shape.inputs, shape.outputs, shape.taps, shape.dilation, shape.stride];
        need(sizes.iter().all(|size| (1..=1 << 12).contains(size)), "a layer's size is not from 1 to 4096")?;
        need(shape.inputs == width, "a layer does not take what it is given")?;
        need(!shape.residual || (shape.outputs, shape.stride) == (width, 1), "a residual layer changes the shape")?;
        layers.push(layer(shape, &mut rest)?);
        width = shape.outputs;
    }
    need(!layers.is_empty() && width == outputs, "the last layer does not give what is wanted")?;
    need(rest.is_empty(), "there are more than the layers take")?;
    Ok(layers)
}

/// Takes a row of outputs for each tap and input, and one of biases, from the start of `rest`. All are little-endian
/// `f32`. Or the weights are signed bytes, and a row with what a byte counts in comes before the biases.
fn layer(shape: Shape, rest: &mut &[u8]) -> Result<AnyLayer, BadWeights> {
    let (rows, cut_short) = (shape.taps * shape.inputs, || BadWeights("they are cut short"));
    let (byte_rows, float_rows) = if shape.small { (rows, 2) } else { (0, rows + 1) };
    let bytes = rest.split_off(..byte_rows.saturating_mul(shape.outputs)).ok_or_else(cut_short)?;
    let floats = rest.split_off(..float_rows.saturating_mul(4 * shape.outputs)).ok_or_else(cut_short)?;
    let floats: Vec<f32> = floats.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
    if !floats.iter().all(|weight| weight.is_finite()) {
        return Err(BadWeights("one is not finite"));
    }
    let (units, biases) = floats.split_at(shape.outputs);
    match shape.small {
        false => Ok(AnyLayer::Plain(Layer::new(shape, &floats))),
        true if rows <= MOST_PRODUCTS => Ok(AnyLayer::Small(SmallLayer::new(shape, bytes, units, biases))),
        true => Err(BadWeights("a layer of bytes has too many inputs")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = r#"{"version":1,"layers":[
        {"inputs":2,"outputs":1,"taps":1,"dilation":1,"stride":1,"relu":true,"residual":false}]}"#;

    fn complaint(header: &str, weights: &[f32]) -> &'static str {
        let numbers = weights.iter().flat_map(|weight| weight.to_le_bytes());
        let bytes: Vec<u8> = header.replace('\n', "").bytes().chain([b'\n']).chain(numbers).collect();
        read(&bytes, 2, 1).map_or_else(|error| error.0, |_| "none")
    }

    #[test]
    fn each_fault_is_named() {
        assert_eq!(complaint(HEADER, &[1.0; 3]), "none");
        for (weights, word) in [(&[1.0; 2][..], "short"), (&[1.0; 4], "more"), (&[1.0, f32::NAN, 1.0], "finite")] {
            assert!(complaint(HEADER, weights).contains(word), "{word}");
        }
        for (right, wrong, word) in [
            ("version\":1", "version\":2", "version"),
            ("relu", "tanh", "malformed"),
            ("stride\":1", "stride\":0", "size"),
            ("inputs\":2", "inputs\":3", "given"),
            ("false", "true", "residual"),
        ] {
            assert!(complaint(&HEADER.replace(right, wrong), &[1.0; 3]).contains(word), "{word}");
        }
        assert!(complaint(&HEADER.replace("outputs\":1", "outputs\":2"), &[1.0; 6]).contains("wanted"));
    }
}
