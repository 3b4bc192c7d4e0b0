//! The trait through which a host supplies a file's bytes on demand.

use std::io;

/// A file that the host reads by byte range, such as one in an engine's own archive or in a
/// browser. The library asks only for the ranges that it needs. Pass one to
/// [`Input::ranged`](crate::Input::ranged).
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
    /// Returns the file's length in bytes. The library calls this once.
    fn size(&self) -> u64;

    /// Fills all of `buffer` with the bytes that start at `offset`. The range always lies within
    /// [`ReadAt::size`].
    ///
    /// # Errors
    /// Return any error that prevents the read. Its text becomes part of the library's error
    /// message.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}
