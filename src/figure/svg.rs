//! A figure as an SVG file.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Align, Color, FONT_FAMILY, Figure, Image, Layout, Painter, Path, Pen, Rect, Text, Viewport, draw};

/// The figures, one under the other.
pub fn to_svg(figures: &[&Figure], viewport: &Viewport) -> String {
    let mut painter = SvgPainter::default();
    let (mut width, mut height) = (0.0, 0.0);
    for figure in figures {
        let layout = Layout::of(figure, viewport);
        painter.body += &format!("<g transform=\"translate(0 {height})\">\n");
        draw(figure, viewport, &layout, &mut painter);
        painter.body += "</g>\n";
        (width, height) = (layout.width, height + layout.height);
    }
    let titles: Vec<&str> = figures.iter().map(|figure| figure.title.as_str()).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"{FONT_FAMILY}\" stroke-linejoin=\"round\" role=\"img\">\n<title>{}</title>\n{}</svg>\n",
        escape(&titles.join("; ")),
        painter.body
    )
}

#[derive(Default)]
struct SvgPainter {
    body: String,
}

/// Also drops the characters that XML 1.0 forbids.
pub fn escape(text: &str) -> String {
    let forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(forbidden, " ")
}

fn to_png(image: &Image) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width as u32, image.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&image.rgba)?;
    writer.finish()?;
    Ok(bytes)
}

fn path_data(path: &Path) -> String {
    let points = path.runs.iter().flat_map(|run| run.iter().enumerate());
    points.map(|(i, [x, y])| format!("{}{x:.2} {y:.2}", if i == 0 { 'M' } else { ' ' })).collect()
}

fn paint(attribute: &str, color: Color) -> String {
    let opacity =
        if color.opacity < 1.0 { format!(" {attribute}-opacity=\"{:.2}\"", color.opacity) } else { String::new() };
    format!("{attribute}=\"{color}\"{opacity}")
}

impl Painter for SvgPainter {
    fn stroke(&mut self, path: &Path, pen: Pen) {
        if path.runs.is_empty() {
            return;
        }
        let lengths: Vec<String> = pen.dashes.iter().map(f64::to_string).collect();
        let dashes =
            if lengths.is_empty() { String::new() } else { format!(" stroke-dasharray=\"{}\"", lengths.join(" ")) };
        let (stroke, width) = (paint("stroke", pen.color), pen.width);
        self.body +=
            &format!("<path fill=\"none\" {stroke} stroke-width=\"{width:.2}\"{dashes} d=\"{}\"/>\n", path_data(path));
    }

    fn fill(&mut self, path: &Path, color: Color) {
        if !path.runs.is_empty() {
            self.body += &format!("<path {} d=\"{}\"/>\n", paint("fill", color), path_data(path));
        }
    }

    fn text(&mut self, text: &Text) {
        let anchor = match text.align {
            Align::Start => "start",
            Align::Middle => "middle",
            Align::End => "end",
        };
        let [x, y] = text.at;
        let turn = if text.upright { format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"") } else { String::new() };
        let weight = if text.bold { " font-weight=\"600\"" } else { "" };
        self.body += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"0.35em\" font-size=\"{:.1}\" text-anchor=\"{anchor}\" {}{weight}{turn}>{}</text>\n",
            text.size,
            paint("fill", text.color),
            escape(text.content)
        );
    }

    fn image(&mut self, image: &Image, Rect { left, top, width, height }: Rect) {
        // Writing to memory fails only for an image without pixels, of which there is nothing to show.
        let Ok(png) = to_png(image) else { return };
        self.body += &format!(
            "<image x=\"{left:.2}\" y=\"{top:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" preserveAspectRatio=\"none\" \
             image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\" href=\"data:image/png;base64,{}\"/>\n",
            BASE64_STANDARD.encode(png)
        );
    }

    /// A nested `svg` clips without an id, so several figures can share one document.
    fn clip(&mut self, Rect { left, top, width, height }: Rect) {
        self.body += &format!(
            "<svg x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" viewBox=\"{left} {top} {width} {height}\">\n"
        );
    }

    fn unclip(&mut self) {
        self.body += "</svg>\n";
    }
}
