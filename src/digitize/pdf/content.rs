//! Runs the content of a page (ISO 32000, 8 and 9), and notes its strokes, its pictures and its stated settings.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::super::drawing::Point;
use super::document::Document;
use super::matrix::{Matrix, bounds};
use super::object::{Object, Parser, is_space};
use super::text::{Font, Stated};
use crate::base::error::Result;

const MOST_FORM_DEPTH: usize = 12;
const MOST_SAVED_STATES: usize = 256;
const MOST_OPERANDS: usize = 32;
/// What a point, a byte of text, and a call of a form or a picture, count as in the file's allowance of work.
const POINT_BYTES: usize = 32;
const TEXT_BYTES: usize = 50;
const CALL_BYTES: usize = 500;
const CURVE_STEPS: u8 = 8;
/// A filled rectangle up to this thick is a ruled line.
const THICKEST_RULE_PT: f64 = 1.5;

/// A digest of colour and width: equal for lines that look the same.
pub type Pen = u64;

pub struct Stroke {
    pub points: Vec<Point>,
    pub pen: Pen,
    /// From where to where along x it is visible.
    pub window: [f64; 2],
}

/// In points from the top left, with y downward.
#[derive(Default)]
pub struct Marks<'a> {
    pub strokes: Vec<Stroke>,
    /// Each with the map from its unit square to the page.
    pub pictures: Vec<(&'a Object, Matrix)>,
    pub stated: Stated,
    /// How many texts run rightward, upward, leftward and downward.
    pub text_directions: [usize; 4],
}

#[derive(Clone)]
struct State {
    matrix: Matrix,
    window: [f64; 2],
    /// Of strokes and of fills.
    colours: [Pen; 2],
    width: f64,
    font: Rc<Font>,
}

impl State {
    fn clip(&mut self, points: impl Iterator<Item = Point>) {
        let [low, high] = bounds(points);
        self.window = [self.window[0].max(low[0]), self.window[1].min(high[0])];
    }
}

struct Painter<'a> {
    file: &'a Document<'a>,
    marks: Marks<'a>,
    fonts: BTreeMap<*const Object, Rc<Font>>,
}

pub fn marks<'a>(file: &'a Document, page: &'a Object, matrix: Matrix) -> Result<Marks<'a>> {
    let mut content = Vec::new();
    for stream in file.get(page, "Contents").items() {
        content.extend(file.data(stream)?.0);
        content.push(b'\n');
    }
    let mut painter = Painter { file, marks: Marks::default(), fonts: BTreeMap::new() };
    let state = State { matrix, window: [f64::MIN, f64::MAX], colours: [0; 2], width: 1.0, font: Rc::default() };
    painter.run(&content, file.inherited(page, "Resources"), state, 0)?;
    Ok(painter.marks)
}

fn digest(seed: Pen, numbers: &[f64]) -> Pen {
    numbers.iter().fold(seed, |sum, number| sum.wrapping_mul(1_000_003).wrapping_add((number * 100.0).round() as u64))
}

impl<'a> Painter<'a> {
    fn run(&mut self, content: &[u8], resources: &'a Object, mut state: State, depth: usize) -> Result<()> {
        let file = self.file;
        // Running content takes longer than unpacking it.
        file.spend(content.len().saturating_mul(3))?;
        let mut parser = Parser::new(content);
        let (mut operands, mut numbers) = (Vec::new(), Vec::new());
        let (mut saved, mut path) = (Vec::new(), Vec::new());
        let (mut text_matrix, mut operands_start) = (Matrix::IDENTITY, 0);
        while let Some(token) = parser.next() {
            let Object::Word(operator) = token else {
                if operands.len() < MOST_OPERANDS {
                    numbers.extend(token.number());
                    operands.push(token);
                }
                continue;
            };
            let named = |kind| file.get(file.get(resources, kind), operands.first().map_or("", Object::name));
            match (operator.as_str(), numbers.as_slice()) {
                ("q", _) if saved.len() < MOST_SAVED_STATES => saved.push(state.clone()),
                ("Q", _) => state = saved.pop().unwrap_or(state),
                ("cm", &[a, b, c, d, e, f]) => state.matrix = Matrix([a, b, c, d, e, f]).then(state.matrix),
                ("w", &[width]) => state.width = width,
                ("gs", _) => state.width = file.get(named("ExtGState"), "LW").number().unwrap_or(state.width),
                ("G" | "RG" | "K" | "SC" | "SCN", colour) => state.colours[0] = digest(0, colour),
                ("g" | "rg" | "k" | "sc" | "scn", colour) => state.colours[1] = digest(0, colour),
                ("m" | "l" | "c" | "v" | "y" | "h" | "re", _) => {
                    file.spend(POINT_BYTES * extend(&mut path, &operator, &numbers, state.matrix))?;
                }
                ("W" | "W*", _) if !path.is_empty() => {
                    file.spend(path.iter().map(Vec::len).sum())?;
                    state.clip(path.iter().flatten().copied());
                }
                ("S" | "s" | "B" | "B*" | "b" | "b*", _) => {
                    if operator.starts_with(['s', 'b']) {
                        extend(&mut path, "h", &[], state.matrix);
                    }
                    let (pen, window) = (digest(state.colours[0], &[state.width]), state.window);
                    let lines = path.drain(..).filter(|points| points.len() > 1);
                    self.marks.strokes.extend(lines.map(|points| Stroke { points, pen, window }));
                }
                ("f" | "F" | "f*", _) => {
                    self.marks.strokes.extend(path.drain(..).filter_map(|box_| rule(box_, &state)))
                }
                ("n", _) => path.clear(),
                ("BT", _) => text_matrix = Matrix::IDENTITY,
                ("Tm", &[a, b, c, d, e, f]) => text_matrix = Matrix([a, b, c, d, e, f]),
                ("Tf", _) => state.font = self.font(named("Font"))?,
                ("Tj" | "TJ" | "'" | "\"", _) => {
                    file.spend((parser.at - operands_start).saturating_mul(TEXT_BYTES))?;
                    self.marks.stated.show(&state.font, operands.last().unwrap_or(&Object::Null));
                    let [x, y, ..] = text_matrix.then(state.matrix).0;
                    let direction =
                        if x.abs() >= y.abs() { 2 * usize::from(x < 0.0) } else { 1 + 2 * usize::from(y > 0.0) };
                    self.marks.text_directions[direction] += 1;
                }
                ("Do", _) => self.call(named("XObject"), resources, state.clone(), depth)?,
                ("ID", _) => parser.at += inline_picture_bytes(&content[parser.at..]),
                _ => {}
            }
            operands.clear();
            operands_start = parser.at;
            numbers.clear();
            parser.nested_values = 0;
        }
        Ok(())
    }

    fn call(&mut self, object: &'a Object, resources: &'a Object, mut state: State, depth: usize) -> Result<()> {
        let file = self.file;
        file.spend(CALL_BYTES)?;
        match file.get(object, "Subtype").name() {
            "Image" => self.marks.pictures.push((object, state.matrix)),
            "Form" if depth < MOST_FORM_DEPTH => {
                state.matrix =
                    file.numbers(file.get(object, "Matrix")).map_or(Matrix::IDENTITY, Matrix).then(state.matrix);
                if let Some([left, low, right, high]) = file.numbers(file.get(object, "BBox")) {
                    state.clip([[left, low], [right, high]].map(|corner| state.matrix.apply(corner)).into_iter());
                }
                let own = Some(file.get(object, "Resources")).filter(|own| **own != Object::Null);
                self.run(&file.data(object)?.0, own.unwrap_or(resources), state, depth + 1)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn font(&mut self, font: &Object) -> Result<Rc<Font>> {
        if let Some(known) = self.fonts.get(&std::ptr::from_ref(font)) {
            return Ok(known.clone());
        }
        let to_unicode = self.file.data(font.entry("ToUnicode"))?.0;
        self.file.spend(to_unicode.len().saturating_mul(TEXT_BYTES))?;
        let read = Rc::new(Font::new(self.file.get(font, "Encoding").name(), &to_unicode));
        self.fonts.insert(font, read.clone());
        Ok(read)
    }
}

/// Applies an operator that builds a path, and returns the room that this takes, in points.
fn extend(path: &mut Vec<Vec<Point>>, operator: &str, numbers: &[f64], matrix: Matrix) -> usize {
    let points: Vec<Point> = numbers.chunks_exact(2).map(|pair| matrix.apply([pair[0], pair[1]])).collect();
    let (line, controls) = match (operator, path.last_mut(), points.as_slice(), numbers) {
        ("m", _, &[start], _) => {
            path.push(vec![start]);
            return 3;
        }
        ("re", _, _, &[x, y, wide, high]) => {
            let corners = [[x, y], [x + wide, y], [x + wide, y + high], [x, y + high], [x, y]];
            path.push(corners.map(|corner| matrix.apply(corner)).to_vec());
            return 5;
        }
        ("l" | "h", Some(line), _, _) => {
            line.push(*points.first().unwrap_or(&line[0]));
            return 1;
        }
        ("c", Some(line), &[one, two, end], _) => (line, [Some(one), Some(two), Some(end)]),
        ("v", Some(line), &[two, end], _) => (line, [None, Some(two), Some(end)]),
        ("y", Some(line), &[one, end], _) => (line, [Some(one), Some(end), Some(end)]),
        _ => return 0,
    };
    let start = line[line.len() - 1];
    let [one, two, end] = controls.map(|control| control.unwrap_or(start));
    line.extend((1..=CURVE_STEPS).map(|step| {
        let t = f64::from(step) / f64::from(CURVE_STEPS);
        let s = 1.0 - t;
        [0, 1]
            .map(|axis| s * s * (s * start[axis] + 3.0 * t * one[axis]) + t * t * (3.0 * s * two[axis] + t * end[axis]))
    }));
    CURVE_STEPS.into()
}

/// The middle line of a thin filled rectangle.
fn rule(corners: Vec<Point>, state: &State) -> Option<Stroke> {
    let [mut low, mut high] = bounds(corners.iter().copied());
    let thin = (0..2).find(|&axis| high[axis] - low[axis] <= THICKEST_RULE_PT && matches!(corners.len(), 4 | 5))?;
    let pen = digest(state.colours[1], &[high[thin] - low[thin], 1.0]);
    low[thin] = low[thin].midpoint(high[thin]);
    high[thin] = low[thin];
    Some(Stroke { points: vec![low, high], pen, window: state.window })
}

/// A picture within the content is a small ornament. It ends at an `EI` that plain text follows.
fn inline_picture_bytes(data: &[u8]) -> usize {
    let is_end = |at: &usize| {
        matches!(data[*at..], [b'E', b'I', after, ..] if is_space(after))
            && data[*at..].iter().take(10).all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
    };
    (0..data.len()).find(is_end).unwrap_or(data.len())
}
