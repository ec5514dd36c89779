//! Colours by role, in light and dark.

use std::fmt;

use serde::Deserialize;
use tsify::Tsify;

pub const FONT_FAMILY: &str = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif";

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Color {
    rgb: u32,
    pub opacity: f64,
}

/// The colour of a layer. The hues follow Okabe and Ito, whose set colour-blind readers can tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Strong,
    Muted,
    Faint,
    Blue,
    Orange,
    Green,
    Purple,
    Gold,
}

impl Ink {
    /// For the `index`th of several like things.
    pub fn nth(index: usize) -> Self {
        [Self::Blue, Self::Orange, Self::Green, Self::Purple, Self::Gold, Self::Strong, Self::Muted][index % 7]
    }
}

/// What the page around a figure has made of a theme, each as 0xrrggbb.
#[derive(Debug, Clone, Copy, Deserialize, Tsify)]
pub struct Colors {
    pub background: u32,
    pub text: u32,
    pub accent: u32,
}

pub(super) struct Theme {
    pub background: Color,
    pub grid: Color,
    pub paper: Color,
    pub paper_line: Color,
    /// In the order of [`Ink`].
    inks: [u32; 8],
}

const fn solid(rgb: u32) -> Color {
    Color { rgb, opacity: 1.0 }
}

const LIGHT: Theme = Theme {
    background: solid(0xffffff),
    grid: solid(0xe7eaee),
    paper: solid(0xfffaf8),
    paper_line: solid(0xe8918c),
    inks: [0x17202b, 0x5d6875, 0xa3adb9, 0x0069b0, 0xcc5500, 0x008563, 0xa64d8c, 0x9a7400],
};

const DARK: Theme = Theme {
    background: solid(0x161b22),
    grid: solid(0x2a313b),
    paper: solid(0x1a181d),
    paper_line: solid(0x7d474d),
    inks: [0xe9edf2, 0x9aa5b1, 0x5b6675, 0x62b6f0, 0xf5a14b, 0x3fcfa3, 0xe29ac9, 0xe6d75a],
};

impl Theme {
    pub fn of(dark: bool, colors: Option<Colors>) -> Self {
        let mut theme = if dark { DARK } else { LIGHT };
        if let Some(Colors { background, text, accent }) = colors {
            theme.background = solid(background);
            (theme.inks[Ink::Strong as usize], theme.inks[Ink::Blue as usize]) = (text, accent);
        }
        theme
    }

    pub fn ink(&self, ink: Ink) -> Color {
        solid(self.inks[ink as usize])
    }
}

impl Color {
    pub(super) fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

/// `#rrggbb`, without the opacity.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:06x}", self.rgb)
    }
}
