//! Poles and zeros that the user places: as text in the settings, and as handles in the z-plane.

use super::family::FAMILY;
use crate::base::error::{Error, Result};
use crate::dsp::Complex64;
use crate::dsp::filter::{MAX_ROOTS, System};
use crate::figure::{Changes, Figure, Handle};
use crate::views::Action;
use crate::views::common::settings::{Settings, Text};
use crate::views::common::z_plane;

/// Far beyond any use, and near enough that products of all roots stay within the range of `f64`.
const FURTHEST: f64 = 1e3;
/// A designed filter is unchanged, to the eye, by rounding its roots to this.
const DECIMALS: usize = 8;
/// The angle between new pairs, which keeps each clear of those before it.
const NEW_ROOT_STEP_RAD: f64 = 0.55;
const NEW_ROOT_RADIUS: f64 = 0.6;

pub const POLES: Text = Text {
    name: "poles",
    label: "Poles",
    help: "Separated by semicolons: re,im for a conjugate pair, and one number for a real pole",
    placeholder: "0.8,0.3; 0.5",
    lines: 3,
};

pub const ZEROS: Text = Text { name: "zeros", label: "Zeros", help: "Written as the poles are", ..POLES };

/// A pair stays a pair on the real axis, so that a drag never changes the order.
#[derive(Clone, Copy)]
enum Root {
    Real(f64),
    Pair(f64, f64),
}

/// The poles, then the zeros.
#[derive(Clone)]
pub struct Placed([Vec<Root>; 2]);

const KINDS: [(&Text, &str); 2] = [(&POLES, "Pole"), (&ZEROS, "Zero")];

impl Root {
    fn points(self) -> Vec<Complex64> {
        match self {
            Self::Real(re) => vec![re.into()],
            Self::Pair(re, im) => vec![Complex64::new(re, im), Complex64::new(re, -im)],
        }
    }

    fn text(&self) -> String {
        let number = |value: f64| format!("{value:.DECIMALS$}").trim_end_matches('0').trim_end_matches('.').to_string();
        match *self {
            Self::Real(re) => number(re),
            Self::Pair(re, im) => format!("{},{}", number(re), number(im)),
        }
    }
}

fn parse(setting: &Text, text: &str) -> Result<Vec<Root>> {
    let root = |entry: &str| {
        let number =
            |part: &str| part.trim().replace('−', "-").parse::<f64>().ok().filter(|value| value.abs() <= FURTHEST);
        match entry.split(',').map(number).collect::<Vec<_>>()[..] {
            [Some(re)] => Ok(Root::Real(re)),
            [Some(re), Some(im)] => Ok(Root::Pair(re, im.abs())),
            _ => Err(Error::BadOption(format!(
                "\"{entry}\" cannot be one of the {}. Write re,im for a pair and one number for a real one, with \
                 semicolons between them and none beyond ±{FURTHEST}.",
                setting.name
            ))),
        }
    };
    let entries = text.split([';', '\n']).map(str::trim).filter(|entry| !entry.is_empty());
    let roots = entries.map(root).collect::<Result<Vec<_>>>()?;
    if all_points(&roots).len() > MAX_ROOTS {
        return Err(Error::BadOption(format!("There are too many {}. Give {MAX_ROOTS} at most.", setting.name)));
    }
    Ok(roots)
}

fn all_points(roots: &[Root]) -> Vec<Complex64> {
    roots.iter().flat_map(|root| root.points()).collect()
}

impl Placed {
    pub fn read(settings: &Settings) -> Result<Self> {
        let [poles, zeros] = KINDS.map(|(setting, _)| parse(setting, setting.read(settings)));
        Ok(Self([poles?, zeros?]))
    }

    /// Those of a designed filter, unless they are too many or too far out to be dragged. Roots at the origin only
    /// make a filter causal, and follow by themselves. Two equal real roots become a pair, which can leave the axis.
    pub fn from_roots(zeros: &[Complex64], poles: &[Complex64]) -> Option<Self> {
        let gather = |points: &[Complex64]| {
            let mut roots: Vec<Root> = Vec::new();
            for point in points.iter().filter(|&&point| point != Complex64::ZERO) {
                let twin = roots.iter_mut().find(|root| matches!(root, Root::Real(re) if (re - point.re).abs() < 1e-9));
                match twin {
                    _ if point.im.abs() > 1e-12 => {
                        roots.extend((point.im > 0.0).then_some(Root::Pair(point.re, point.im)))
                    }
                    Some(twin) => *twin = Root::Pair(point.re, 0.0),
                    None => roots.push(Root::Real(point.re)),
                }
            }
            (points.len() <= MAX_ROOTS && points.iter().all(|point| point.norm() < FURTHEST)).then_some(roots)
        };
        Some(Self([gather(poles)?, gather(zeros)?]))
    }

    pub fn system(&self) -> System {
        System::with_unit_peak(all_points(&self.0[1]), all_points(&self.0[0]))
    }

    /// The settings for these roots, after `edit` has changed the entries of one kind.
    fn changes(&self, kind: usize, edit: impl FnOnce(&mut Vec<String>)) -> Changes {
        let mut entries = [0, 1].map(|kind| self.0[kind].iter().map(Root::text).collect::<Vec<_>>());
        edit(&mut entries[kind]);
        vec![(FAMILY.name, "custom".into()), (POLES.name, entries[0].join("; ")), (ZEROS.name, entries[1].join("; "))]
    }

    fn handles(&self) -> Vec<Handle> {
        let mut handles = Vec::new();
        for (kind, (_, noun)) in KINDS.iter().enumerate() {
            for (index, root) in self.0[kind].iter().enumerate() {
                let template = if matches!(root, Root::Real(_)) { "{x}" } else { "{x},{y}" };
                handles.extend(root.points().iter().zip(["", ", mirrored"]).map(|(point, side)| Handle {
                    label: format!("{noun} {}{side}", index + 1),
                    panel: 0,
                    x: Some(point.re),
                    y: point.im,
                    moved: self.changes(kind, |entries| entries[index] = template.into()),
                    removed: self.changes(kind, |entries| drop(entries.remove(index))),
                }));
            }
        }
        handles
    }

    /// Buttons that add a root, while there is room for one.
    pub fn additions(&self) -> Vec<Action> {
        let count = (self.0[0].len() + self.0[1].len() + 1) as f64;
        let place = Complex64::from_polar(NEW_ROOT_RADIUS, NEW_ROOT_STEP_RAD * count) * 100.0;
        let [re, im] = [place.re, place.im.abs().max(20.0)].map(|value| value.round() / 100.0);
        let choices = [
            (0, "pole pair", Root::Pair(re, im)),
            (1, "zero pair", Root::Pair(re, im)),
            (0, "real pole", Root::Real(re)),
            (1, "real zero", Root::Real(re)),
        ];
        let has_room =
            |&(kind, _, root): &(usize, &str, Root)| all_points(&self.0[kind]).len() + root.points().len() <= MAX_ROOTS;
        let action = |(kind, what, root): (usize, &str, Root)| Action {
            label: format!("Add a {what}"),
            method: super::METHOD.name,
            afresh: false,
            changes: self.changes(kind, |entries| entries.push(root.text())),
        };
        choices.into_iter().filter(has_room).map(action).collect()
    }
}

pub fn figure(zeros: &[Complex64], poles: &[Complex64], placed: Option<&Placed>, stable: bool) -> Figure {
    let title = if stable { "Poles and zeros: stable" } else { "Poles and zeros: unstable" };
    Figure {
        handles: placed.map(Placed::handles).unwrap_or_default(),
        ..z_plane::figure(title, poles, zeros).named("z-plane")
    }
}
