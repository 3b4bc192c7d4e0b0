//! Files that a host reads for us.

use std::io;

/// A file that the host reads by range, such as one in an engine's own archive or in a browser.
/// Only the parts that are needed are asked for.
///
/// ```
/// use retrocel::{ErrorKind, Game, Input, ReadAt};
///
/// struct Zeros;
///
/// impl ReadAt for Zeros {
///     fn size(&self) -> u64 {
///         2 << 30
///     }
///
///     fn read_at(&self, _offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
///         buffer.fill(0);
///         Ok(())
///     }
/// }
///
/// let error = Game::open(Input::ranged("zeros", Zeros)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Unrecognized);
/// ```
pub trait ReadAt: Send + Sync {
    /// Its length in bytes. It is asked once.
    fn size(&self) -> u64;

    /// Fills all of `buffer` from `offset`. The range lies within the size.
    ///
    /// # Errors
    /// Whatever the host meets. Its text becomes part of the message.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}
