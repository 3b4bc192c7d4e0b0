//! A named sequence of bytes that is read by range.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::access::Access;
#[cfg(feature = "archives")]
use super::archive::Solid;
use super::disk::Disk;
use super::read_at::ReadAt;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The storage behind a [`Source`]: a disk, memory, or an unpacker.
pub(crate) trait Store: Send + Sync {
    /// Fills all of `buffer`. The range has been checked against the source's length.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()>;

    /// Closes the operating system's file handle, if the store holds one.
    fn close_between_reads(&self) {}

    /// Returns the solid archive of which this store is a member, and its member number.
    #[cfg(feature = "archives")]
    fn solid_member(&self) -> Option<(&Solid, usize)> {
        None
    }
}

struct Memory<T>(T);

impl<T: AsRef<[u8]> + Send + Sync> Store for Memory<T> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let rest = self.0.as_ref().get(offset as usize..).unwrap_or_default();
        let bytes = rest.get(..buffer.len()).ok_or_else(shrank_error)?;
        buffer.copy_from_slice(bytes);
        Ok(())
    }
}

struct Ranged<T>(T);

impl<T: ReadAt> Store for Ranged<T> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.0.read_at(offset, buffer).map_err(read_error)
    }
}

pub(super) fn read_error(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => shrank_error(),
        kind => Error::with_io_kind(kind, error.to_string()),
    }
}

fn shrank_error() -> Error {
    let problem = "the file shrank while it was open";
    Error::with_io_kind(io::ErrorKind::UnexpectedEof, problem).remedy("open it again")
}

/// A file, or a member of a container. Clones share the bytes.
#[derive(Clone)]
pub(crate) struct Source {
    store: Arc<dyn Store>,
    name: Arc<str>,
    start: u64,
    len: u64,
    /// The number of containers that this file is nested in.
    depth: u32,
    path: Option<Arc<Path>>,
    access: Access,
}

impl Source {
    pub(crate) fn open(path: &Path, access: &Access) -> Result<Self> {
        let name = path.display().to_string();
        if let Some(replacement) = Self::replacement(&name, 0, access) {
            // The replaced file is still an input, so it must not be overwritten.
            access.journal.note(path);
            let path = Some(path.into());
            return Ok(Self {
                path,
                ..replacement
            }
            .recorded());
        }
        let disk = Disk::open(path, &access.journal).map_err(|error| error.in_file(&name))?;
        let len = disk.len();
        access
            .limits
            .check_file(len)
            .map_err(|error| error.in_file(&name))?;
        let source = Self::new(&name, Arc::new(disk), len, access.clone());
        Ok(Self {
            path: Some(path.into()),
            ..source
        }
        .recorded())
    }

    pub(crate) fn from_bytes(
        name: &str,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
        limits: &Limits,
    ) -> Self {
        let len = bytes.as_ref().len() as u64;
        let access = Access {
            limits: *limits,
            ..Access::default()
        };
        Self::new(name, Arc::new(Memory(bytes)), len, access)
    }

    pub(super) fn from_ranged(name: &str, file: impl ReadAt + 'static) -> Self {
        let len = file.size();
        Self::new(name, Arc::new(Ranged(file)), len, Access::default())
    }

    fn new(name: &str, store: Arc<dyn Store>, len: u64, access: Access) -> Self {
        Self {
            store,
            name: name.into(),
            start: 0,
            len,
            depth: 0,
            path: None,
            access,
        }
    }

    /// Returns the replacement for the file with this name, if there is one. The result keeps the
    /// original's name.
    fn replacement(name: &str, depth: u32, access: &Access) -> Option<Self> {
        if access.replacements.is_empty() {
            return None;
        }
        access.journal.note_name(name);
        Some(Self {
            name: name.into(),
            depth,
            path: None,
            access: access.clone(),
            ..access.replacements.file_for(name)?.clone()
        })
    }

    /// Returns this file's replacement if it has one, and otherwise the file itself.
    pub(super) fn or_replacement(&self) -> Self {
        let replacement = Self::replacement(&self.name, self.depth, &self.access);
        replacement.unwrap_or_else(|| self.clone()).recorded()
    }

    /// Records this file in the journal as one that can be extracted, and returns it.
    fn recorded(self) -> Self {
        self.access.journal.record_file(&self);
        self
    }

    /// Returns the same bytes with another [`Access`]. Fails if the file exceeds the new size
    /// limit.
    pub(super) fn with_access(&self, access: &Access) -> Result<Self> {
        access
            .limits
            .check_file(self.len)
            .map_err(|error| error.in_file(self.name()))?;
        Ok(Self {
            access: access.clone(),
            ..self.clone()
        })
    }

    /// Returns the name that messages use: a path, followed by the names of any members.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Returns the last component of the name.
    pub(crate) fn base_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    pub(super) fn access(&self) -> &Access {
        &self.access
    }

    /// Returns the path, if this is a whole file on a disk.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Returns a range of this file as a file of its own, which messages call `name`.
    pub(crate) fn member(&self, name: impl Display, offset: u64, len: u64) -> Result<Self> {
        self.check_range(&name, offset, len)?;
        Ok(Self {
            name: format!("{}/{name}", self.name).into(),
            start: self.start + offset,
            len,
            path: None,
            ..self.clone()
        })
    }

    /// Returns a whole file inside a container. Unlike [`Source::member`], it returns the
    /// replacement if a mod supplies one.
    pub(crate) fn inner_file(&self, name: impl Display, offset: u64, len: u64) -> Result<Self> {
        let path = (!self.access.replacements.is_empty()).then(|| format!("{}/{name}", self.name));
        let replacement = path.and_then(|path| Self::replacement(&path, self.depth, &self.access));
        (replacement.map_or_else(|| self.member(name, offset, len), Ok)).map(Self::recorded)
    }

    /// Returns the same file without its first `offset` bytes.
    #[cfg(feature = "archives")]
    pub(super) fn without_prefix(&self, offset: u64) -> Self {
        let offset = offset.min(self.len);
        Self {
            start: self.start + offset,
            len: self.len - offset,
            ..self.clone()
        }
    }

    /// Returns this file's unpacked contents, nested one container deeper. `store` should unpack on
    /// demand.
    pub(crate) fn unpacked(&self, store: impl Store + 'static, len: u64) -> Result<Self> {
        Ok(self.nested()?.with_store(store, len))
    }

    /// Returns the same bytes, nested one container deeper. Fails if that exceeds the nesting
    /// limit.
    pub(super) fn nested(&self) -> Result<Self> {
        let depth = self.depth + 1;
        self.access
            .limits
            .check_nesting(depth)
            .map_err(|error| error.in_file(self.name()))?;
        Ok(Self {
            depth,
            ..self.clone()
        })
    }

    /// Returns a file with the same name and nesting depth, whose bytes come from `store`.
    pub(super) fn with_store(&self, store: impl Store + 'static, len: u64) -> Self {
        Self {
            depth: self.depth,
            ..Self::new(self.name(), Arc::new(store), len, self.access.clone())
        }
    }

    /// Closes the file and reopens it for each later read, so that many files can be kept without
    /// running out of handles.
    pub(crate) fn close_between_reads(&self) {
        self.store.close_between_reads();
    }

    #[cfg(feature = "archives")]
    pub(super) fn solid_member(&self) -> Option<(&Solid, usize)> {
        self.store.solid_member()
    }

    /// Raises the game's work budget by this file's size, up to `max_bytes`, if the file is inside
    /// an archive. A file on a disk counts towards the budget already.
    pub(crate) fn credit(&self, max_bytes: u64) {
        if self.depth > 0 {
            self.access
                .journal
                .credit(&self.name, self.len.min(max_bytes));
        }
    }

    /// Returns the same file, read whole into memory. Use it when reading by range would cost too
    /// much.
    pub(crate) fn in_memory(&self) -> Result<Self> {
        Ok(Self {
            store: Arc::new(Memory(self.read_all()?)),
            start: 0,
            ..self.clone()
        })
    }

    /// Reads exactly `len` bytes. `field` names them in the error if they are missing or exceed the
    /// limit.
    pub(crate) fn read(&self, field: impl Display, offset: u64, len: u64) -> Result<Vec<u8>> {
        self.check_range(&field, offset, len)?;
        let size = self.access.limits.check_member(field, len);
        let mut bytes = vec![0; size.map_err(|error| error.in_file(self.name()))?];
        self.read_into(offset, &mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn read_all(&self) -> Result<Vec<u8>> {
        self.read("the content", 0, self.len)
    }

    /// Reads up to `max_len` bytes from `offset`. Returns fewer, or none, if the file ends sooner.
    pub(crate) fn peek(&self, offset: u64, max_len: u64) -> Result<Vec<u8>> {
        let offset = offset.min(self.len);
        self.read("the content", offset, max_len.min(self.len - offset))
    }

    pub(crate) fn read_into(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.check_range("a read", offset, buffer.len() as u64)?;
        self.access.journal.count_work(buffer.len() as u64);
        let read = self.store.read_at(self.start + offset, buffer);
        read.map_err(|error| error.in_file(self.name()))
    }

    fn check_range(&self, field: impl Display, offset: u64, len: u64) -> Result<()> {
        match offset.checked_add(len) {
            Some(end) if end <= self.len => Ok(()),
            _ => Err(Error::truncated(field, offset).in_file(self.name())),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ({} bytes)", self.name, self.len)
    }
}
