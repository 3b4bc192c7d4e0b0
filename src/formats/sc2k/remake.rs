//! Recognises the cities of the remake OpenSC2K, to report that they cannot be read.

use crate::error::{Error, ErrorKind, Result};
use crate::source::{Folder, Source};

/// Returns an error for the older format, which is a city's chunks under another signature.
pub(super) fn city_in_file(file: &Source) -> Result<Option<Error>> {
    let head = file.peek(0, 12)?;
    Ok((head.starts_with(b"FORM") && head.get(8..) == Some(b"SCLG")).then(unread))
}

/// Returns an error for the newer format, which is a zip with a file for each layer of the map.
pub(super) fn city_in_folder(folder: &Folder) -> Option<Error> {
    let has = |wanted: &&str| folder.named_files().any(|(name, _)| name == *wanted);
    let layers = ["altm.bin", "xbld.bin", "xter.bin"];
    layers.iter().all(has).then(unread)
}

fn unread() -> Error {
    let problem = "this is a city of OpenSC2K, whose own format is not read";
    Error::new(ErrorKind::Unsupported, problem)
        .remedy("give a city that is saved as an .SC2 file of the original game")
}
