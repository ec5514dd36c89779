//! The ways in which a filter comes about.

use crate::views::common::settings::Choice;

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Butterworth,
    Chebyshev1,
    Chebyshev2,
    Elliptic,
    Bessel,
    Fir,
    Notch,
    Mask,
    Custom,
    Pasted,
}

pub const FAMILY: Choice<Family> = Choice {
    name: "family",
    label: "Family",
    help: "How the filter is designed",
    choices: &[
        ("butterworth", "Butterworth", Family::Butterworth),
        ("chebyshev1", "Chebyshev I", Family::Chebyshev1),
        ("chebyshev2", "Chebyshev II", Family::Chebyshev2),
        ("elliptic", "Elliptic", Family::Elliptic),
        ("bessel", "Bessel", Family::Bessel),
        ("fir", "FIR (Hamming window)", Family::Fir),
        ("notch", "Notch", Family::Notch),
        ("mask", "Ideal mask", Family::Mask),
        ("custom", "Own poles and zeros", Family::Custom),
        ("pasted", "Paste coefficients", Family::Pasted),
    ],
};
