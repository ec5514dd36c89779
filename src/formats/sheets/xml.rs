//! Walks the XML of a spreadsheet without building a tree. Names lose their prefixes.

use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::damaged;
use crate::base::error::{Error, Result};
use crate::formats::encoding;

/// Far beyond what a spreadsheet program writes.
const MOST_DEPTH: usize = 64;

pub enum Step<'a> {
    Open(&'a str, Tag<'a>),
    Text(&'a str),
    Close(&'a str),
}

pub struct Tag<'a>(&'a BytesStart<'a>);

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

impl Tag<'_> {
    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    pub fn has_any(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.0.attributes().with_checks(false).map_while(|each| each.ok()).any(|it| is_wanted(local(it.key.0)))
    }

    pub fn get<T: FromStr>(&self, name: &str) -> Option<T> {
        let found =
            self.0.attributes().with_checks(false).map_while(|each| each.ok()).find(|a| local(a.key.0) == name)?;
        unescape(&found.value).ok()?.parse().ok()
    }
}

pub fn walk(name: &str, bytes: &[u8], mut visit: impl FnMut(Step) -> Result<()>) -> Result<()> {
    let text = encoding::decode(bytes);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0usize;
    loop {
        match reader.read_event().map_err(|_| damaged(name))? {
            Event::Start(_) if depth == MOST_DEPTH => {
                return Err(Error::OverLimit(format!(
                    "{name} is nested over {MOST_DEPTH} levels deep. Save the signal's sheet as CSV."
                )));
            }
            Event::Start(tag) => {
                depth += 1;
                visit(Step::Open(local(tag.name().0), Tag(&tag)))?;
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(Step::Close(local(tag.name().0)))?;
            }
            Event::Text(text) => visit(Step::Text(&text))?,
            Event::CData(text) => visit(Step::Text(&text))?,
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(damaged(name)),
            _ => {}
        }
    }
}
