//! Knows a picture or a PDF when it sees one, and what the user may say of it. `crate::digitize` reads it.

use image::ImageFormat;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::InputFile;
use crate::base::error::{Error, Result};

const FORMATS: [ImageFormat; 6] =
    [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP, ImageFormat::Bmp, ImageFormat::Gif, ImageFormat::Tiff];
pub const SPEEDS_MM_PER_S: [f64; 2] = [5.0, 200.0];
pub const GAINS_MM_PER_MV: [f64; 2] = [1.0, 100.0];
pub const RULERS_PX: [f64; 2] = [1.0, 1e5];
pub const RULERS_S: [f64; 2] = [0.02, 600.0];

pub fn is_pixels(head: &[u8]) -> bool {
    match image::guess_format(head) {
        // Its signature is two letters, with which a text can begin.
        Ok(ImageFormat::Bmp) => head.get(6..10) == Some(&[0; 4]),
        guessed => guessed.is_ok_and(|format| FORMATS.contains(&format)),
    }
}

pub(super) fn is_picture(head: &[u8]) -> bool {
    is_pixels(head) || head.starts_with(b"%PDF-")
}

/// The picture or PDF that `files` are, if they are one.
pub fn picture_in(files: &[InputFile]) -> Option<&InputFile> {
    files.first().filter(|file| files.len() == 1 && is_picture(file.head()))
}

#[derive(Debug, Default, Clone, PartialEq, Deserialize, Tsify)]
#[serde(default)]
pub struct PictureOptions {
    pub layout: Option<LeadLayout>,
    /// In mm/s.
    pub paper_speed: Option<f64>,
    /// In mm/mV.
    pub paper_gain: Option<f64>,
    /// The x and y of the paper's corners in the picture's pixels, clockwise from the top left: eight numbers.
    pub corners: Option<String>,
    /// A width in pixels of the straightened picture, which lasts `ruler_s`, or else one second.
    pub ruler: Option<f64>,
    pub ruler_s: Option<f64>,
    /// Also if it does not look like an ECG.
    pub trace_anyway: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Tsify)]
pub enum LeadLayout {
    #[serde(rename = "strip")]
    Strip,
    #[serde(rename = "3x4")]
    ThreeByFour,
    #[serde(rename = "6x2")]
    SixByTwo,
    #[serde(rename = "12x1")]
    Twelve,
    #[serde(rename = "limb")]
    Limb,
    #[serde(rename = "chest")]
    Chest,
    #[serde(rename = "rows")]
    Rows,
}

impl LeadLayout {
    /// Name, title and value, after the choice of none.
    pub const CHOICES: [(&str, &str, Option<Self>); 8] = [
        ("auto", "As found", None),
        ("strip", "One strip", Some(Self::Strip)),
        ("3x4", "3×4", Some(Self::ThreeByFour)),
        ("6x2", "6×2", Some(Self::SixByTwo)),
        ("12x1", "12×1", Some(Self::Twelve)),
        ("limb", "6×1, limb leads", Some(Self::Limb)),
        ("chest", "6×1, chest leads", Some(Self::Chest)),
        ("rows", "A lead in each row", Some(Self::Rows)),
    ];

    pub fn name(self) -> &'static str {
        Self::CHOICES[self as usize + 1].0
    }

    pub fn title(self) -> &'static str {
        Self::CHOICES[self as usize + 1].1
    }
}

impl PictureOptions {
    /// Whoever corrects the reading has said that it is an ECG.
    pub fn insists(&self) -> bool {
        self.trace_anyway || self.corners.is_some() || self.layout.is_some() || self.ruler.is_some()
    }

    pub fn corners(&self) -> Result<Option<[[f64; 2]; 4]>> {
        self.corners.as_deref().map(parse_corners).transpose()
    }

    pub(super) fn check(&self) -> Result<()> {
        let limited = [
            ("paper-speed", self.paper_speed, SPEEDS_MM_PER_S, "mm/s"),
            ("paper-gain", self.paper_gain, GAINS_MM_PER_MV, "mm/mV"),
            ("ruler", self.ruler, RULERS_PX, "pixels"),
            ("ruler-s", self.ruler_s, RULERS_S, "s"),
        ];
        for (name, value, [least, most], unit) in limited {
            if let Some(value) = value.filter(|value| !(least..=most).contains(value)) {
                return Err(Error::BadOption(format!("{name} cannot be {value}. Give {least} to {most} {unit}.")));
            }
        }
        self.corners().map(drop)
    }
}

pub fn parse_corners(text: &str) -> Result<[[f64; 2]; 4]> {
    let words = text.split([',', ' ']).filter(|word| !word.is_empty());
    let numbers: Option<Vec<f64>> = words.map(|word| word.parse().ok().filter(|it: &f64| it.is_finite())).collect();
    let is_clockwise = |corners: &[[f64; 2]; 4]| {
        (0..4).all(|at| {
            let [a, b, c] = [0, 1, 2].map(|step| corners[(at + step) % 4]);
            (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0])
        })
    };
    let corners = numbers.filter(|it| it.len() == 8).map(|it| [0, 2, 4, 6].map(|at| [it[at], it[at + 1]]));
    corners.filter(is_clockwise).ok_or_else(|| {
        let remedy =
            "Give x,y of each in pixels, clockwise from the sheet's top left, as in \"0,0 800,0 800,600 0,600\".";
        Error::BadOption(format!("These are not the four corners of a sheet. {remedy}"))
    })
}
