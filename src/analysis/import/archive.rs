//! The files in a ZIP archive.

use std::io::{Cursor, Read};

use super::InputFile;
use crate::error::{Error, Result, excerpt, refuse};

/// The limits of one import, be it a folder or what an archive unpacks to.
pub const MOST_FILES: usize = 100_000;
pub const MOST_BYTES: usize = 500_000_000;

pub fn is_archive(file: &InputFile) -> bool {
    file.bytes.starts_with(b"PK\x03\x04") || file.bytes.starts_with(b"PK\x05\x06")
}

pub fn check_limits(files: usize, bytes: u64) -> Result<()> {
    if files > MOST_FILES {
        refuse!("there are more than the limit of {MOST_FILES} files");
    }
    if bytes > MOST_BYTES as u64 {
        refuse!("the files hold more than the limit of {} MB", MOST_BYTES / 1_000_000);
    }
    Ok(())
}

/// The files under the archive's name, as if it were a folder, and a sentence for each that cannot be unpacked.
/// Nothing is written to disk, so a path is only a name.
pub fn unpack(file: &InputFile) -> Result<(Vec<InputFile>, Vec<String>)> {
    let damaged = |error| Error::new(format!("the ZIP archive is cut short or damaged: {error}"));
    let mut archive = zip::ZipArchive::new(Cursor::new(&file.bytes)).map_err(damaged)?;
    if ["[Content_Types].xml", "mimetype"].iter().any(|name| archive.index_for_name(name).is_some()) {
        refuse!("this is a workbook, not text; save the sheet as CSV");
    }
    check_limits(
        archive.len(),
        archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX)),
    )?;
    let folder = file.path.rsplit_once('.').map_or(file.path.as_str(), |(stem, _)| stem);
    let (mut files, mut faults, mut total) = (Vec::new(), Vec::new(), 0);
    for index in 0..archive.len() {
        let name = archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().replace('\\', "/");
        if name.ends_with('/') {
            continue;
        }
        // An archive may state smaller sizes than it has.
        let mut bytes = Vec::new();
        let room = MOST_BYTES as u64 + 1 - total;
        let read = archive.by_index(index).and_then(|entry| Ok(entry.take(room).read_to_end(&mut bytes)?));
        total += bytes.len() as u64;
        check_limits(0, total)?;
        match read {
            Ok(_) => files.push(InputFile { path: format!("{folder}/{name}"), bytes }),
            Err(error) => {
                faults.push(format!("{} cannot be unpacked, and is left out: {error}.", excerpt(&name)))
            }
        }
    }
    Ok((files, faults))
}
