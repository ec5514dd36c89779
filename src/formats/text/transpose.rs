//! A file with one lead in each row, written anew with one in each column.

use super::cells::{self, Cell};
use super::{dialect, layout};
use crate::base::error::{Error, Result};
use crate::formats::{ReadOptions, limits};

/// The rows as tab-separated columns. The other lines become comments above them, since one may state the rate.
pub fn to_columns(name: &str, text: &str, options: &ReadOptions) -> Result<String> {
    let (dialect, _) = dialect::detect(name, &layout::head_lines(text), options.separator)?;
    let is_row = |line: &str| {
        let values = dialect.split(line).filter(|cell| Cell::parse(cell).value().is_some());
        !cells::is_comment(line) && values.take(2).count() == 2
    };
    let (mut columns, mut rows) = (String::new(), Vec::new());
    for line in cells::lines(text) {
        if is_row(line) {
            rows.push(dialect.split(line));
        } else if rows.is_empty() {
            columns.extend(["# ", line, "\n"]);
        }
        if rows.len() > limits::MAX_CHANNELS {
            return Err(Error::BadOption(format!(
                "{name} has over {} rows, too many to be leads. Read it with a lead in each column.",
                limits::MAX_CHANNELS
            )));
        }
    }
    for length in 0.. {
        limits::check_samples::<f64>(name, rows.len(), length)?;
        let cells: Vec<Option<&str>> = rows.iter_mut().map(Iterator::next).collect();
        if cells.iter().all(Option::is_none) {
            break;
        }
        for (place, cell) in cells.into_iter().enumerate() {
            columns.push_str(if place > 0 { "\t" } else { "" });
            columns.extend(cell.unwrap_or_default().split('\t'));
        }
        columns.push('\n');
    }
    Ok(columns)
}
