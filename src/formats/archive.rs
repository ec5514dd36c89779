//! Zip and gzip: archives of recordings, and the container of xlsx, ods and npz files.

use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::{InputFile, MAX_FILE_BYTES, names, need_rare_readers};
use crate::base::error::{Error, Result};

/// A PhysioNet database has some thousands of files.
const MOST_ENTRIES: usize = 20_000;
/// Deflate cannot shrink data further than this.
const BEST_RATIO: usize = 1032;
/// A zip in a zip is common, as when a course platform bundles what students handed in.
const MOST_DEPTH: usize = 2;
/// Entries that mark a zip as one document, which has a reader of its own.
const DOCUMENT_ENTRIES: [&str; 2] = ["[Content_Types].xml", "mimetype"];

pub fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

/// The name of the first entry, if this is the start of a zip.
pub fn first_entry(head: &[u8]) -> Option<&[u8]> {
    let length = u16::from_le_bytes(*head.strip_prefix(b"PK\x03\x04")?.get(22..)?.first_chunk()?);
    head.get(30..30 + usize::from(length))
}

fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(b"\x1f\x8b\x08")
}

/// Whether [`unpack`] may find files in one that starts so.
pub fn may_be_archive(head: &[u8]) -> bool {
    is_zip(head) || is_gzip(head)
}

fn too_much(name: &str) -> Error {
    let limit = MAX_FILE_BYTES / 1_000_000;
    Error::OverLimit(format!("{name} unpacks to more than {limit} MB, which is the limit. Unpack it, and open a part."))
}

fn damaged(name: &str) -> Error {
    Error::Malformed(format!("{name} is a damaged or cut-off archive. Save or download it again."))
}

pub struct Zip<'a> {
    name: &'a str,
    archive: ZipArchive<Cursor<&'a [u8]>>,
}

impl<'a> Zip<'a> {
    /// Refuses one whose entries say that they come to more than the limit on a file.
    pub fn open(file: &'a InputFile) -> Result<Self> {
        let name = &file.name;
        let mut archive = ZipArchive::new(Cursor::new(&file.bytes[..])).map_err(|_| damaged(name))?;
        if archive.len() > MOST_ENTRIES {
            return Err(Error::OverLimit(format!(
                "{name} holds over {MOST_ENTRIES} files. Unpack it, and open some of them."
            )));
        }
        let mut total = 0u64;
        for index in 0..archive.len() {
            total = total.saturating_add(archive.by_index_raw(index).map_err(|_| damaged(name))?.size());
        }
        if total > MAX_FILE_BYTES as u64 {
            return Err(too_much(name));
        }
        Ok(Self { name, archive })
    }

    /// Of its files, without the hidden ones that macOS and others add.
    pub fn names(&self) -> Vec<String> {
        let is_shown = |name: &String| {
            !name.ends_with('/') && !name.split('/').any(|part| part.starts_with('.') || part == "__MACOSX")
        };
        self.all_names().into_iter().filter(is_shown).collect()
    }

    pub fn all_names(&self) -> Vec<String> {
        self.archive.file_names().flatten().map(String::from).collect()
    }

    /// `None` if there is no such entry.
    pub fn read(&mut self, entry: &str) -> Result<Option<Vec<u8>>> {
        let name = self.name;
        let Some(index) = self.archive.index_for_name(entry) else { return Ok(None) };
        let file = self.archive.by_index(index).map_err(|cause| match cause {
            zip::result::ZipError::InvalidArchive(_) | zip::result::ZipError::Io(_) => damaged(name),
            _ => Error::Unsupported(format!(
                "{name} has a password or an unusual compression. Unpack it, and open its files."
            )),
        })?;
        let size = file.size();
        let mut bytes = Vec::with_capacity(size.min(file.compressed_size().saturating_mul(BEST_RATIO as u64)) as usize);
        // Reading past the stated size makes the checksum be checked, and shows a size that lies.
        file.take(size + 1)
            .read_to_end(&mut bytes)
            .ok()
            .filter(|&read| read as u64 == size)
            .ok_or_else(|| damaged(name))?;
        Ok(Some(bytes))
    }
}

/// The files in an archive, named after it as after a folder; `None` for any other file.
pub fn unpack(file: &InputFile) -> Result<Option<Vec<InputFile>>> {
    if !may_be_archive(&file.bytes) {
        return Ok(None);
    }
    need_rare_readers()?;
    let (mut files, mut room) = (Vec::new(), MAX_FILE_BYTES);
    let is_archive = unpack_into(file, MOST_DEPTH, &mut files, &mut room)?;
    if is_archive && files.is_empty() {
        return Err(Error::Empty(format!("{} holds no files. Pack it again.", file.name)));
    }
    Ok(is_archive.then_some(files))
}

fn unpack_into(file: &InputFile, depth: usize, files: &mut Vec<InputFile>, room: &mut usize) -> Result<bool> {
    let name = &file.name;
    let mut keep = |inner: InputFile, room: &mut usize| {
        *room = room.checked_sub(inner.bytes.len()).ok_or_else(|| too_much(name))?;
        // An inner archive that cannot be unpacked stays a file, and says why when it is read.
        if depth == 1 || !unpack_into(&inner, depth - 1, files, room).unwrap_or(false) {
            files.push(inner);
        }
        Ok::<(), Error>(())
    };
    if is_gzip(&file.bytes) {
        let inner_name = if names::has_extension(name, "gz") { &name[..name.len() - 3] } else { name };
        keep(InputFile::new(inner_name, gunzip(file, *room)?), room)?;
        return Ok(true);
    }
    if !is_zip(&file.bytes) {
        return Ok(false);
    }
    let mut zip = Zip::open(file)?;
    let entries = zip.names();
    let is_npz = !entries.is_empty()
        && entries.iter().all(|entry| entry.ends_with(".npy"))
        && !names::has_extension(name, "zip");
    if is_npz || entries.iter().any(|entry| DOCUMENT_ENTRIES.contains(&entry.as_str())) {
        return Ok(false);
    }
    for entry in entries {
        let bytes = zip.read(&entry)?.unwrap_or_default();
        keep(InputFile::new(format!("{name}/{entry}"), bytes), room)?;
    }
    Ok(true)
}

/// A gzip states its size only modulo 4 GiB, and only for its last member. So it is first unpacked into nothing.
fn gunzip(file: &InputFile, room: usize) -> Result<Vec<u8>> {
    let content = || MultiGzDecoder::new(&file.bytes[..]).take(room as u64 + 1);
    let mut bytes = Vec::new();
    if file.bytes.len().saturating_mul(BEST_RATIO) > room {
        let size = std::io::copy(&mut content(), &mut std::io::sink()).map_err(|_| damaged(&file.name))?;
        if size > room as u64 {
            return Err(too_much(&file.name));
        }
        bytes.reserve_exact(size as usize);
    }
    content().read_to_end(&mut bytes).map_err(|_| damaged(&file.name))?;
    Ok(bytes)
}
