//! The two binary exports: a ZIP archive without compression, and a comment in a PNG file.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::files::File;
use crate::error::{Error, Result};

pub fn zip(files: &[File]) -> Result<Vec<u8>> {
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for File { name, text } in files {
            archive.start_file(
                name,
                SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
            )?;
            archive.write_all(text.as_bytes())?;
        }
        Ok(archive.finish()?.into_inner())
    };
    write().map_err(|error| Error::new(format!("the archive cannot be written: {error}")))
}

/// Puts a text chunk after the image's header.
pub fn png_with_comment(mut png: Vec<u8>, comment: &str) -> Option<Vec<u8>> {
    const HEADER_END: usize = 33;
    let rest = (png.len() > HEADER_END).then(|| png.split_off(HEADER_END))?;
    let chunk = [b"tEXtComment\0".as_slice(), comment.as_bytes()].concat();
    Some(
        [
            png.as_slice(),
            &(chunk.len() as u32 - 4).to_be_bytes(),
            &chunk,
            &crc32fast::hash(&chunk).to_be_bytes(),
            &rest,
        ]
        .concat(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The checksum is that of Python's `zlib.crc32`.
    #[test]
    fn a_comment_is_a_chunk_after_the_header() {
        let png = png_with_comment(vec![7; 34], "hi").unwrap();
        assert_eq!(png[33..], *b"\0\0\0\x0atEXtComment\0hi\xa2\xa2\x58\x66\x07");
    }

    #[test]
    fn an_archive_opens_again() {
        let bytes = zip(&[File { name: "a/b".into(), text: "hello".into() }]).unwrap();
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        assert_eq!(std::io::read_to_string(archive.by_name("a/b").unwrap()).unwrap(), "hello");
    }
}
