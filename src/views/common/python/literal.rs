//! Values as Python writes them.

/// A longer list is broken into lines of this many items.
const PER_LINE: usize = 6;

pub trait Literal {
    fn literal(&self) -> String;
}

impl Literal for usize {
    fn literal(&self) -> String {
        self.to_string()
    }
}

impl Literal for f64 {
    /// With every digit, and a whole number as an integer.
    fn literal(&self) -> String {
        if self.is_finite() { format!("{self:?}").trim_end_matches(".0").into() } else { format!("float(\"{self}\")") }
    }
}

impl Literal for bool {
    fn literal(&self) -> String {
        if *self { "True" } else { "False" }.into()
    }
}

/// The lifetime keeps out what was read from a file.
impl Literal for &'static str {
    fn literal(&self) -> String {
        format!("{self:?}")
    }
}

impl<T: Literal> Literal for Vec<T> {
    fn literal(&self) -> String {
        let items: Vec<String> = self.iter().map(Literal::literal).collect();
        let per_line = if items.iter().any(|item| item.starts_with('[')) { 1 } else { PER_LINE };
        let lines: Vec<String> = items.chunks(per_line).map(|line| line.join(", ")).collect();
        if lines.len() > 1 { format!("[\n    {},\n]", lines.join(",\n    ")) } else { format!("[{}]", lines.concat()) }
    }
}
