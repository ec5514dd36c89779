//! Any filter that has a transfer function, whether it was designed, placed by hand or given as coefficients.

use std::f64::consts::PI;

use super::{Fir, MAX_FIR_ORDER, MAX_ORDER, Section, Sos, Zpk};
use crate::base::error::{Error, Result};
use crate::dsp::{Complex64, polynomial};

/// As many as a band filter of the highest order has.
pub const MAX_ROOTS: usize = 2 * MAX_ORDER;
/// The peak of a response is sought on so many frequencies, and at those of its poles.
const PEAK_GRID: usize = 512;
/// A pole this near the unit circle is on it but for rounding.
const ON_CIRCLE: f64 = 1e-12;

#[derive(Debug, Clone, PartialEq)]
pub enum System {
    /// The roots are kept beside the sections, from which repeated ones could not be found again exactly.
    Recursive {
        zeros: Vec<Complex64>,
        poles: Vec<Complex64>,
        sos: Sos,
    },
    Finite(Fir),
}

/// What one pass does to a tone.
#[derive(Debug, Clone, Copy)]
pub struct Response {
    pub gain: Complex64,
    /// Not finite at a root on the unit circle.
    pub group_delay_samples: f64,
}

impl From<Zpk> for System {
    fn from(zpk: Zpk) -> Self {
        Self::Recursive { sos: zpk.sections(), zeros: zpk.zeros, poles: zpk.poles }
    }
}

impl System {
    /// With the gain that puts the top of the magnitude response at 1.
    pub fn with_unit_peak(zeros: Vec<Complex64>, poles: Vec<Complex64>) -> Self {
        let zpk = Zpk { zeros, poles, gain: 1.0 };
        let evenly = (0..=PEAK_GRID).map(|i| PI * i as f64 / PEAK_GRID as f64);
        let off_circle = zpk.poles.iter().filter(|pole| (pole.norm() - 1.0).abs() > ON_CIRCLE);
        let sizes = evenly.chain(off_circle.map(|pole| pole.arg())).map(|angle| zpk.at(Complex64::cis(angle)).norm());
        let peak = sizes.filter(|size| size.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
        Zpk { gain: peak.recip(), ..zpk }.into()
    }

    /// From rows of `b0 b1 b2 a0 a1 a2`.
    pub fn from_sections(rows: &[[f64; 6]]) -> Result<Self> {
        check_count(2 * rows.len(), MAX_ROOTS)?;
        let section = |&[b0, b1, b2, a0, a1, a2]: &[f64; 6]| {
            check_leading(a0).map(|()| Section { b: [b0 / a0, b1 / a0, b2 / a0], a: [1.0, a1 / a0, a2 / a0] })
        };
        let sections = rows.iter().map(section).collect::<Result<Vec<_>>>()?;
        let zeros = sections.iter().flat_map(|section| roots_off_origin(&section.b)).collect();
        let poles = sections.iter().flat_map(|section| roots_off_origin(&section.a)).collect();
        Ok(Self::Recursive { zeros, poles, sos: Sos { sections } })
    }

    /// From numerator and denominator in powers of `1/z`, as `scipy.signal.lfilter` takes them.
    pub fn from_polynomials(b: &[f64], a: &[f64]) -> Result<Self> {
        let leading = a.first().copied().unwrap_or_default();
        check_leading(leading)?;
        let Some(delay) = b.iter().position(|&value| value != 0.0) else {
            return Err(Error::BadOption("Every b is zero, so nothing would pass. Check the coefficients.".into()));
        };
        if a[1..].iter().all(|&value| value == 0.0) {
            check_count(b.len() - 1, MAX_FIR_ORDER)?;
            return Ok(Self::Finite(Fir { taps: b.iter().map(|value| value / leading).collect() }));
        }
        check_count(b.len().max(a.len()) - 1, MAX_ROOTS)?;
        let zpk = Zpk { zeros: roots_off_origin(b), poles: roots_off_origin(a), gain: b[delay] / leading };
        let mut sos = zpk.sections();
        sos.sections.extend((0..delay).map(|_| Section { b: [0.0, 1.0, 0.0], a: [1.0, 0.0, 0.0] }));
        Ok(Self::Recursive { zeros: zpk.zeros, poles: zpk.poles, sos })
    }

    /// Zeros and poles, with those at the origin that make the filter causal. An FIR filter's take time to find.
    pub fn roots(&self) -> [Vec<Complex64>; 2] {
        let (b, a) = self.polynomials();
        let (mut zeros, mut poles) = match self {
            Self::Recursive { zeros, poles, .. } => (zeros.clone(), poles.clone()),
            Self::Finite(_) => (roots_off_origin(&b), Vec::new()),
        };
        let (order, delay) = (b.len().max(a.len()) - 1, b.iter().take_while(|&&value| value == 0.0).count());
        zeros.resize(zeros.len().max(order.saturating_sub(delay)), Complex64::ZERO);
        poles.resize(poles.len().max(order), Complex64::ZERO);
        [zeros, poles]
    }

    /// `b` and `a`, for display: run as they are, their rounding can make a stable filter unstable.
    pub fn polynomials(&self) -> (Vec<f64>, Vec<f64>) {
        let Self::Recursive { sos, .. } = self else { return (self.factors().remove(0).0.to_vec(), vec![1.0]) };
        let product = |part: fn(&Section) -> [f64; 3]| {
            let mut whole =
                sos.sections.iter().fold(vec![1.0], |whole, section| polynomial::product(&whole, &part(section)));
            whole.truncate(whole.iter().rposition(|&value| value != 0.0).unwrap_or(0) + 1);
            whole
        };
        (product(|section| section.b), product(|section| section.a))
    }

    /// The numerator and denominator of each stage.
    pub fn factors(&self) -> Vec<(&[f64], &[f64])> {
        match self {
            Self::Recursive { sos, .. } => {
                sos.sections.iter().map(|section| (&section.b[..], &section.a[..])).collect()
            }
            Self::Finite(fir) => vec![(&fir.taps, &[1.0])],
        }
    }

    pub fn largest_pole_radius(&self) -> f64 {
        match self {
            Self::Recursive { poles, .. } => poles.iter().map(|pole| pole.norm()).fold(0.0, f64::max),
            Self::Finite(_) => 0.0,
        }
    }

    pub fn is_stable(&self) -> bool {
        self.largest_pole_radius() < 1.0 - ON_CIRCLE
    }

    /// At `angle` radians a sample.
    pub fn response(&self, angle: f64) -> Response {
        let delay = Complex64::cis(-angle);
        let value_and_delay = |coefficients: &[f64]| {
            let step = |(value, slope): (Complex64, Complex64), c: &f64| (value * delay + c, slope * delay + value);
            let (value, slope) = coefficients.iter().rfold((Complex64::ZERO, Complex64::ZERO), step);
            (value, (delay * slope / value).re)
        };
        let join = |so_far: Response, (b, a): (&[f64], &[f64])| {
            let ((top, top_delay), (bottom, bottom_delay)) = (value_and_delay(b), value_and_delay(a));
            Response {
                gain: so_far.gain * top / bottom,
                group_delay_samples: so_far.group_delay_samples + top_delay - bottom_delay,
            }
        };
        self.factors().into_iter().fold(Response { gain: Complex64::ONE, group_delay_samples: 0.0 }, join)
    }

    pub fn one_way(&self, x: &[f64]) -> Vec<f64> {
        match self {
            Self::Recursive { sos, .. } => sos.one_way(x),
            Self::Finite(fir) => fir.one_way(x),
        }
    }

    pub fn zero_phase(&self, x: &[f64]) -> Vec<f64> {
        match self {
            Self::Recursive { sos, .. } => sos.zero_phase(x),
            Self::Finite(fir) => fir.zero_phase(x),
        }
    }

    /// The answer to one sample of height 1.
    pub fn impulse_response(&self, len: usize) -> Vec<f64> {
        self.one_way(&(0..len).map(|n| f64::from(n == 0)).collect::<Vec<_>>())
    }
}

fn roots_off_origin(coefficients: &[f64]) -> Vec<Complex64> {
    polynomial::roots(coefficients).into_iter().filter(|&root| root != Complex64::ZERO).collect()
}

fn check_leading(a0: f64) -> Result<()> {
    if a0 == 0.0 {
        return Err(Error::BadOption("The first a is zero, so no output follows. It is usually 1.".into()));
    }
    Ok(())
}

fn check_count(order: usize, most: usize) -> Result<()> {
    if order > most {
        return Err(Error::OverLimit(format!("This filter has order {order}. Give one of order {most} at most.")));
    }
    Ok(())
}
