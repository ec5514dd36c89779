//! The painter that draws to a canvas.

use std::f64::consts::FRAC_PI_2;

use js_sys::{Array, Object, Reflect};
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d};

use crate::figure::{Align, Color, FONT_FAMILY, Image, Layout, Painter, Path, Pen, Rect, Text, simplified};

/// A rasteriser's time grows faster than a path's length, so a long line is stroked in pieces of this many points.
const PIECE_POINTS: usize = 128;
/// In device pixels: a line that is moved by less looks the same.
const UNSEEN_PX: f64 = 0.12;

pub struct CanvasPainter {
    context: OffscreenCanvasRenderingContext2d,
    density: f64,
    /// What the context was last told, if known. Reading a font or a colour anew costs more than drawing a label.
    font: Option<(f64, bool, Align)>,
    fill: Option<Color>,
}

fn context_of(canvas: &OffscreenCanvas) -> Result<OffscreenCanvasRenderingContext2d, JsValue> {
    let options = Object::new();
    // Asks for a canvas in memory: thin lines of many points are slow to tessellate for a graphics card.
    Reflect::set(&options, &"willReadFrequently".into(), &JsValue::TRUE)?;
    Ok(canvas
        .get_context_with_context_options("2d", &options)?
        .ok_or("The browser gave no 2D canvas.")?
        .unchecked_into())
}

impl CanvasPainter {
    pub fn new(canvas: &OffscreenCanvas, layout: &Layout, density: f64) -> Result<Self, JsValue> {
        canvas.set_width((layout.width * density).round() as u32);
        canvas.set_height((layout.height * density).round() as u32);
        let context = context_of(canvas)?;
        context.scale(density, density)?;
        context.set_text_baseline("middle");
        Ok(Self { context, density, font: None, fill: None })
    }

    fn trace(&self, run: &[[f64; 2]]) {
        let Some(([x, y], rest)) = run.split_first() else { return };
        self.context.move_to(*x, *y);
        for [x, y] in rest {
            self.context.line_to(*x, *y);
        }
    }

    fn use_fill(&mut self, color: Color) {
        self.context.set_global_alpha(color.opacity);
        if self.fill.replace(color) != Some(color) {
            self.context.set_fill_style_str(&color.to_string());
        }
    }
}

// The calls whose results are dropped fail only on arguments that are not numbers.
impl Painter for CanvasPainter {
    fn stroke(&mut self, path: &Path, pen: Pen) {
        let context = &self.context;
        context.set_global_alpha(pen.color.opacity);
        context.set_stroke_style_str(&pen.color.to_string());
        context.set_line_width(pen.width);
        context.set_line_dash(&pen.dashes.iter().map(|&length| JsValue::from(length)).collect::<Array>()).ok();
        // Dashes would start anew with each piece.
        let piece = if pen.dashes.is_empty() { PIECE_POINTS } else { usize::MAX };
        // Round joints take twice the time, and on so thin a line they look the same.
        context.set_line_join(if pen.width < 1.5 { "bevel" } else { "round" });
        for run in path.runs.iter().map(|run| simplified(run, UNSEEN_PX / self.density)) {
            // Each piece repeats the last segment of the one before, which keeps the join between them.
            for first in (0..run.len()).step_by(piece) {
                context.begin_path();
                self.trace(&run[first.saturating_sub(2)..run.len().min(first.saturating_add(piece))]);
                context.stroke();
            }
        }
    }

    fn fill(&mut self, path: &Path, color: Color) {
        self.use_fill(color);
        for run in &path.runs {
            if let Some(rect) = Rect::of_corners(run) {
                self.context.fill_rect(rect.left, rect.top, rect.width, rect.height);
            } else {
                self.context.begin_path();
                self.trace(run);
                self.context.fill();
            }
        }
    }

    fn text(&mut self, text: &Text) {
        self.use_fill(text.color);
        let context = &self.context;
        let font = (text.size, text.bold, text.align);
        if self.font.replace(font) != Some(font) {
            context.set_font(&format!("{} {:.1}px {FONT_FAMILY}", if text.bold { 600 } else { 400 }, text.size));
            context.set_text_align(match text.align {
                Align::Start => "left",
                Align::Middle => "center",
                Align::End => "right",
            });
        }
        let [x, y] = text.at;
        if text.upright {
            context.save();
            context.rotate(-FRAC_PI_2).ok();
            context.fill_text(text.content, -y, x).ok();
            context.restore();
        } else {
            context.fill_text(text.content, x, y).ok();
        }
    }

    fn image(&mut self, image: &Image, rect: Rect) {
        let draw = || {
            let (width, height) = (image.width as u32, image.height as u32);
            let pixels = ImageData::new_with_u8_clamped_array(Clamped(&image.rgba), width)?;
            let source = OffscreenCanvas::new(width, height)?;
            context_of(&source)?.put_image_data(&pixels, 0.0, 0.0)?;
            self.context.set_global_alpha(1.0);
            self.context.set_image_smoothing_enabled(false);
            self.context.draw_image_with_offscreen_canvas_and_dw_and_dh(
                &source,
                rect.left,
                rect.top,
                rect.width,
                rect.height,
            )
        };
        draw().ok();
    }

    fn clip(&mut self, rect: Rect) {
        self.context.save();
        self.context.begin_path();
        self.context.rect(rect.left, rect.top, rect.width, rect.height);
        self.context.clip();
    }

    fn unclip(&mut self) {
        (self.font, self.fill) = (None, None);
        self.context.restore();
    }
}
