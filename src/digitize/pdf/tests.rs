//! On PDFs that are written here, around a synthetic trace.

use std::io::Write;

use super::super::drawing::Point;
use super::*;
use crate::base::error::Error;

const IN_MM: &str = "2.834646 0 0 2.834646 0 0 cm ";

fn packed(data: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(data).unwrap();
    packer.finish().unwrap()
}

fn stream(number: u8, entries: &str, data: &[u8]) -> Vec<u8> {
    let head = format!("{number} 0 obj<<{entries}/Length {}>>stream\n", data.len());
    [head.as_bytes(), data, b"\nendstream endobj\n"].concat()
}

/// One page, which inherits `attributes` and may call object 5 as /X. Its tree lies in an object stream.
fn pdf(attributes: &str, content: &str, called: &[u8]) -> Vec<u8> {
    let tree = format!(
        "1 0 3 20 2 60 {:20}{:40}<</Kids[3 0 R]/MediaBox[0 0 800 600]/Resources<</XObject<</X 5 0 R>>>>{attributes}>>",
        "<</Pages 2 0 R>>", "<</Parent 2 0 R/Contents[4 0 R]>>"
    );
    let tree = stream(6, "/Type/ObjStm/N 3/First 14/Filter/FlateDecode", &packed(tree.as_bytes()));
    [b"%PDF-1.5\n", &tree[..], &stream(4, "", content.as_bytes()), called, b"trailer<</Root 1 0 R>>"].concat()
}

/// In millimetres, with a spike of 10 mm every 20 mm.
fn wave(left: f64, level: f64, width: u16) -> Vec<Point> {
    let height = |x: f64| (10.0 - 10.0 * (x % 20.0 - 10.0).abs()).max(0.0) + 0.5 * x.sin();
    (0..=4 * width).map(|step| f64::from(step) / 4.0).map(|x| [left + x, level + height(x)]).collect()
}

fn path(points: &[Point]) -> String {
    let steps =
        points.iter().enumerate().map(|(i, [x, y])| format!("{x:.3} {y:.3} {} ", if i == 0 { "m" } else { "l" }));
    steps.collect::<String>() + "S\n"
}

fn sheet() -> String {
    let rule =
        |i: u8| format!("{} w {i} 0 m {i} 200 l S 0 {i} m 200 {i} l S ", if i.is_multiple_of(5) { 0.2 } else { 0.1 });
    let leads = [(20.0, 150.0, 60), (81.0, 151.0, 60), (20.0, 100.0, 60), (90.0, 100.0, 60), (20.0, 50.0, 130)];
    let grid: String = (0..60).map(rule).collect();
    let traces = leads.map(|(left, level, width)| path(&wave(left, level, width))).concat();
    let pulse = "9 50 m 10 50 l 10 60 l 15 60 l 15 50 l 16 50 l S";
    format!("2 0 0 2 0 0 cm {grid} 0.3 w 1 1 250 190 re S {traces} {pulse} BT[(Room 1 5)-9(0 mm/s, 10.0mm/mV)]TJ ET")
}

fn drawn(bytes: &[u8]) -> Drawing {
    match &pages("a.pdf", bytes).unwrap()[..] {
        [Page::Drawn(drawing)] => drawing.clone(),
        other => panic!("{} pages, or a scan", other.len()),
    }
}

fn assert_is_wave(drawing: &Drawing) {
    let ([row], wanted) = (&drawing.rows[..], wave(20.0, 100.0, 100)) else { panic!("{} rows", drawing.rows.len()) };
    let got = &row.pieces[0].points;
    assert_eq!(got.len(), wanted.len());
    for (point, [x, y]) in got.iter().zip(&wanted) {
        assert!(((point[0] - got[0][0]) / PT_PER_MM - (x - 20.0)).abs() < 0.01);
        assert!(((got[0][1] - point[1]) / PT_PER_MM - (y - 100.0)).abs() < 0.01);
    }
}

#[test]
fn a_sheet_gives_its_rows_grid_pulse_and_settings() {
    let drawing = drawn(&pdf("", &sheet(), b""));
    let shape: Vec<_> = drawing.rows.iter().map(|row| (row.pieces.len(), row.separators.clone())).collect();
    assert_eq!(shape, [(1, vec![162.0]), (2, vec![]), (1, vec![])]);
    assert_eq!(drawing.grid.map(|grid| (grid.px_per_mm, grid.has_both_sizes)), Some(([2.0; 2], true)));
    assert_eq!(drawing.pulse, Some(Pulse { width_px: 10.0, height_px: 20.0 }));
    assert_eq!([drawing.stated_mm_per_s, drawing.stated_mm_per_mv], [Some(50.0), Some(10.0)]);
}

#[test]
fn a_trace_is_the_same_however_it_is_drawn() {
    let points = wave(20.0, 100.0, 100);
    let backward: Vec<Point> = points.iter().rev().copied().collect();
    let segments: Vec<String> = points.windows(2).map(path).collect();
    let with_pulse =
        [&[[12.0, 100.0], [12.0, 110.0], [17.0, 110.0], [17.0, 100.0], [19.75, 100.1]], &points[..]].concat();
    let shuffled = (0..400).map(|index| segments[index * 37 % 400].as_str()).collect();
    for content in [path(&points), path(&backward), segments.concat(), shuffled] {
        assert_is_wave(&drawn(&pdf("", &format!("{IN_MM}{content}"), b"")));
    }
    let drawing = drawn(&pdf("", &format!("{IN_MM}{}", path(&with_pulse)), b""));
    assert!(drawing.pulse.is_some() && drawing.rows[0].pieces[0].points[0][0] > 19.0 * PT_PER_MM);
}

#[test]
fn a_turned_page_is_set_upright() {
    let form =
        stream(5, "/Subtype/Form/Matrix[0 1 -1 0 200 0]", (path(&wave(20.0, 100.0, 100)) + "BT(II)Tj ET").as_bytes());
    for attributes in ["/Rotate 90", "/Rotate -270", "", "/Rotate 270"] {
        assert_is_wave(&drawn(&pdf(attributes, &format!("{IN_MM}/X Do"), &form)));
    }
}

#[test]
fn doubtful_settings_are_not_stated() {
    for text in ["(15 mm/mV)Tj", "(10/5 mm/mV)Tj", "(10 mm/mV)Tj(5 mm/mV)Tj", "(7.5 mm/mV)Tj"] {
        let content = format!("{IN_MM}{} (1)Tj(2)Tj(,5 mm/sec)Tj {text}", path(&wave(20.0, 100.0, 100)));
        let drawing = drawn(&pdf("", &content, b""));
        assert_eq!([drawing.stated_mm_per_s, drawing.stated_mm_per_mv], [Some(12.5), None], "{text}");
    }
}

#[test]
fn median_beats_and_text_are_left_out() {
    let beats: String = (0..12).map(|i| path(&wave(f64::from(i % 4) * 50.0, f64::from(i / 4) * 40.0, 25))).collect();
    for content in [format!("{IN_MM}{beats}"), "BT(25 mm/s)Tj ET 9 9 500 500 re S".into()] {
        assert!(pages("a.pdf", &pdf("", &content, b"")).unwrap().is_empty());
    }
}

/// 160 by 100 pixels of one bit, in which only the top left one is set.
fn scan(entries: &str) -> Vec<u8> {
    let data = [&[128][..], &[0; 1999]].concat();
    let image = stream(5, &format!("/Subtype/Image/Width 160/Height 100/BitsPerComponent 1{entries}"), &data);
    pdf("/Rotate 90", "640 0 0 400 9 9 cm/X Do", &image)
}

#[test]
fn a_scan_is_turned_with_its_page() {
    for (entries, set, clear) in [
        ("/ColorSpace/DeviceGray/Decode[1 0]", [0; 3], [255; 3]),
        ("/ColorSpace[/Indexed/DeviceRGB 1<010203 040506>]", [4, 5, 6], [1, 2, 3]),
    ] {
        let [Page::Scanned(picture)] = &pages("a.pdf", &scan(entries)).unwrap()[..] else { panic!("no scan") };
        assert_eq!((picture.dimensions(), picture[(99, 0)].0, picture[(0, 0)].0), ((100, 160), set, clear));
    }
}

#[test]
fn what_is_not_read_says_what_to_do() {
    let encrypted = [&pdf("", "", b"")[..], b"trailer<</Encrypt 9 0 R>>"].concat();
    for bytes in [scan("/Filter/JBIG2Decode"), encrypted] {
        assert!(matches!(pages("a.pdf", &bytes), Err(Error::Unsupported(message)) if message.contains("PNG")));
    }
    let endless = stream(5, "/Subtype/Form", "/X Do ".repeat(9).as_bytes());
    assert!(matches!(pages("a.pdf", &pdf("", "/X Do", &endless)), Err(Error::OverLimit(_))));
    assert!(matches!(pages("a.pdf", &b"[".repeat(100_000)), Err(Error::Malformed(_))));
}

#[test]
fn filters_give_reference_values() {
    let undo = |name, data: &[u8]| filter::undo(name, data, 1, 100).unwrap();
    assert_eq!(undo("LZWDecode", &[0x80, 0x0b, 0x60, 0x50, 0x22, 0x0c, 0x0c, 0x85, 0x01]), b"-----A---B");
    assert_eq!(undo("ASCII85Decode", b"z9jqo^ Bla~>"), b"\0\0\0\0Man is");
    assert_eq!(undo("ASCIIHexDecode", b"4a 4>"), b"J@");
    assert_eq!(undo("RunLengthDecode", &[1, 7, 8, 254, 9, 128, 0, 1]), [7, 8, 9, 9, 9]);
    assert_eq!(undo("FlateDecode", &packed(&[0; 9999])).len(), 101);
    assert_eq!(filter::unpredict(vec![1, 5, 1, 2, 1, 1, 3, 1, 1, 4, 1, 1], 15, 8, 2), [5, 6, 6, 7, 4, 6, 5, 7]);
}

#[test]
fn cut_and_corrupt_files_give_an_error_or_sound_pieces() {
    let mut seed = 7_u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    let mut pieces = 0;
    for whole in [pdf("", &sheet(), b""), scan("/ColorSpace/DeviceGray")] {
        for _ in 0..300 {
            assert!(pages("a.pdf", &whole[..below(whole.len() - 30)]).is_err());
            let mut bytes = whole.clone();
            for _ in 0..=below(20) {
                bytes[below(whole.len())] = b"09-.e ()<>[]/mlhQ\\\xff"[below(19)];
            }
            for page in pages("a.pdf", &bytes).unwrap_or_default() {
                let Page::Drawn(drawing) = page else { continue };
                for piece in drawing.rows.iter().flat_map(|row| &row.pieces) {
                    assert!(piece.points.len() > 1 && piece.points.windows(2).all(|pair| pair[0][0] < pair[1][0]));
                    pieces += 1;
                }
            }
        }
    }
    assert!(pieces > 300);
}
