//! Recognises ROM patches, so that an error can say what they are. Patches are not applied.

use crate::error::{Error, ErrorKind, Result};
use crate::source::Source;

/// Each signature, and what a message calls that kind of patch.
const KINDS: [(&[u8], &str); 12] = [
    (b"\xD6\xC3\xC4\0", "an xdelta"),
    (b"%XDZ", "an xdelta"),
    (b"%XDELTA", "an xdelta"),
    (b"PATCH", "an IPS"),
    (b"IPS32", "an IPS"),
    (b"BPS1", "a BPS"),
    (b"UPS1", "a UPS"),
    (b"BSDIFF4", "a bsdiff"),
    (b"ENDSLEY/BSDIFF", "a bsdiff"),
    (b"PPF30", "a PPF"),
    (b"APS1", "an APS"),
    (b"NINJA2", "a NINJA"),
];

/// Returns an error that names the file as a patch, if it is one.
pub(super) fn recognize(file: &Source) -> Result<Option<Error>> {
    let head = file.peek(0, 64)?;
    // A text file may start with the same letters, as in "PATCH NOTES".
    let is_binary = |c: char| c.is_control() && !c.is_whitespace();
    let is_text = head.utf8_chunks().all(|chunk| {
        let is_cut = head.ends_with(chunk.invalid()) && head.len() == 64;
        !chunk.valid().contains(is_binary) && (chunk.invalid().is_empty() || is_cut)
    });
    let kind = KINDS
        .iter()
        .find(|(signature, _)| head.starts_with(signature));
    Ok(kind.filter(|_| !is_text).map(|(_, kind)| {
        let problem = format_args!("this is {kind} patch, which holds only changes to a game");
        Error::new(ErrorKind::Unsupported, problem)
            .remedy("apply the patch to the game, and open the result")
    }))
}
