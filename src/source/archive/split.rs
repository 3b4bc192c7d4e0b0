//! Recognises the volumes of a split archive, so that an error can explain that they are not read.

use super::kind::has_zip_end;
use crate::error::{Error, ErrorKind, Result};
use crate::source::Source;

const ARCHIVE_EXTENSIONS: [&str; 9] = ["7z", "zip", "rar", "tar", "gz", "tgz", "xz", "bz2", "zst"];

/// Returns an error to report if the file is one volume of a split archive. Most volumes have no
/// signature, so this goes by the names that 7-Zip, zip and `split` give them.
pub(crate) fn split_part(file: &Source) -> Result<Option<Error>> {
    let name = file.base_name().to_ascii_lowercase();
    let mut extensions = name.rsplit('.').take(name.matches('.').count());
    let (last, before) = (extensions.next().unwrap_or_default(), extensions.next());
    let is_number = |text: &str| text.len() >= 2 && text.bytes().all(|it| it.is_ascii_digit());
    let suffix = last.trim_start_matches("part");
    let is_counted = is_number(suffix) || matches!(suffix.as_bytes(), [b'a', b'a'..=b'z']);
    let is_part = (is_counted && before.is_some_and(|it| ARCHIVE_EXTENSIONS.contains(&it)))
        || last.strip_prefix('z').is_some_and(is_number)
        // The last volume of a zip has the plain name, and its end record gives its disk number.
        || (last == "zip" && has_zip_end(file, |disk| (1..u16::MAX).contains(&disk))? && !has_zip_end(file, |disk| disk == 0)?);
    Ok(is_part.then(|| {
        let problem =
            "this is one part of an archive that is split into several, which is not read";
        Error::new(ErrorKind::Unsupported, problem)
            .remedy("keep all the parts together, unpack them with 7-Zip, and open the result")
    }))
}
