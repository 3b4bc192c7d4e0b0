//! Changes to a few bytes of a game's file, as a list, an IPS patch or a patched copy.

use std::fmt;

use crate::error::{Error, ErrorKind, Result, Warning};
use crate::source::Source;

const IPS_END: &[u8; 3] = b"EOF";
const IPS_LAST_OFFSET: u64 = 0xFF_FFFF;

/// The changes that some edits make to a game's file. [`Game::patch`](crate::Game::patch) creates
/// one.
///
/// ```
/// use retrocel::{Edit, Field, Game};
///
/// let show_cat = Edit::new(Field::Z, 30).of(5);
/// let patch = Game::demo().patch("alfred/room", &[show_cat])?;
/// let change = &patch.changes()[0];
/// assert_eq!(change.field, "sprite.5.z");
/// assert_eq!(patch.to_file()?[change.offset as usize], 30);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone)]
pub struct FilePatch {
    pub(crate) file: Source,
    /// The changes in order of offset. They do not overlap.
    pub(crate) changes: Vec<ByteChange>,
    pub(crate) warnings: Vec<Warning>,
}

/// A change to the bytes of one field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ByteChange {
    /// The field's name, such as `sprite.3.movement.0`.
    pub field: String,
    /// The field's offset in the file.
    pub offset: u64,
    /// The bytes that the file holds.
    pub old: Vec<u8>,
    /// The bytes that replace `old`. Both have the same length.
    pub new: Vec<u8>,
}

impl FilePatch {
    /// Returns the changes in order of offset.
    pub fn changes(&self) -> &[ByteChange] {
        &self.changes
    }

    /// Returns the reasons why the game may not show what was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Returns the whole file with the changes made.
    ///
    /// # Errors
    /// Fails if the file can no longer be read.
    pub fn to_file(&self) -> Result<Vec<u8>> {
        let mut bytes = self.file.read("the file", 0, self.file.len())?;
        for change in &self.changes {
            bytes[change.offset as usize..][..change.new.len()].copy_from_slice(&change.new);
        }
        Ok(bytes)
    }

    /// Returns the changes as an IPS patch.
    ///
    /// # Errors
    /// Fails if a change lies past the 16 MiB that IPS can address, or if the patch needs a byte of
    /// the file and that can no longer be read.
    pub fn to_ips(&self) -> Result<Vec<u8>> {
        let mut ips = b"PATCH".to_vec();
        for change in &self.changes {
            let (mut offset, mut bytes) = (change.offset, change.new.clone());
            if offset > IPS_LAST_OFFSET {
                let problem = format_args!(
                    "{} lies at {offset:#x}, past the 16 MiB that an IPS patch can reach",
                    change.field
                );
                return Err(Error::new(ErrorKind::Limit, problem)
                    .remedy("write the whole patched file instead"));
            }
            // This offset spells "EOF", which ends an IPS patch, so start one byte earlier.
            if offset.to_be_bytes().ends_with(IPS_END) {
                offset -= 1;
                bytes.insert(0, self.patched_byte(offset)?);
            }
            ips.extend(&offset.to_be_bytes()[5..]);
            ips.extend((bytes.len() as u16).to_be_bytes());
            ips.extend(bytes);
        }
        ips.extend(IPS_END);
        Ok(ips)
    }

    fn patched_byte(&self, offset: u64) -> Result<u8> {
        let within = |it: &ByteChange| it.new.get(offset.checked_sub(it.offset)? as usize).copied();
        match self.changes.iter().find_map(within) {
            Some(byte) => Ok(byte),
            None => Ok(self.file.read("the byte before a change", offset, 1)?[0]),
        }
    }
}

impl fmt::Debug for FilePatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FilePatch")
            .field("changes", &self.changes)
            .finish_non_exhaustive()
    }
}
