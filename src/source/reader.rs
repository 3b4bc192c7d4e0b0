//! Reads stored fields from bytes. If the bytes run out, the error names the field.

use crate::error::{Error, Result};

/// A cursor over bytes. Offsets in its errors count from the start of the file.
#[derive(Clone, Debug)]
pub(crate) struct Reader<'a> {
    data: &'a [u8],
    position: usize,
    /// The file offset, or address, of `data[0]`.
    base: u64,
}

macro_rules! integer_readers {
    ($($name:ident: $type:ident::$decode:ident,)*) => {$(
        #[inline]
        pub(crate) fn $name(&mut self, field: &'static str) -> Result<$type> {
            self.array(field).map($type::$decode)
        }
    )*};
}

impl<'a> Reader<'a> {
    pub(crate) fn new(data: &'a [u8]) -> Self {
        Self::with_base(data, 0)
    }

    /// Creates a reader for bytes that were read from offset `base` of their file.
    pub(crate) fn with_base(data: &'a [u8], base: u64) -> Self {
        Self {
            data,
            position: 0,
            base,
        }
    }

    /// Returns a second reader at `position` within the data. If that is past the end, its first
    /// read fails.
    pub(crate) fn at(&self, position: usize) -> Self {
        Self { position, ..*self }
    }

    /// Returns the file offset of the next field.
    pub(crate) fn offset(&self) -> u64 {
        self.base.saturating_add(self.position as u64)
    }

    /// Returns the bytes that have not been read yet.
    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.data.get(self.position..).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn bytes(&mut self, field: &'static str, len: usize) -> Result<&'a [u8]> {
        let Some(bytes) = self.rest().get(..len) else {
            return Err(Error::truncated(field, self.offset()));
        };
        self.position += len;
        Ok(bytes)
    }

    #[inline]
    pub(crate) fn array<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N]> {
        let Some(&bytes) = self.rest().first_chunk() else {
            return Err(Error::truncated(field, self.offset()));
        };
        self.position += N;
        Ok(bytes)
    }

    pub(crate) fn skip(&mut self, field: &'static str, len: usize) -> Result<()> {
        self.bytes(field, len).map(drop)
    }

    /// Reads `count` records. A corrupt count wastes no memory, because the list grows only as
    /// records are read.
    pub(crate) fn records<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    integer_readers! {
        u8: u8::from_le_bytes,
        i8: i8::from_le_bytes,
        u16_le: u16::from_le_bytes,
        i16_le: i16::from_le_bytes,
        u32_le: u32::from_le_bytes,
        u16_be: u16::from_be_bytes,
        u32_be: u32::from_be_bytes,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_field_is_named_with_its_offset_in_the_file() {
        let mut reader = Reader::with_base(&[0, 7, 0], 0x100);
        assert_eq!(reader.u16_be("sprite id").unwrap(), 7);
        let message = reader.u16_be("sprite height").unwrap_err().to_string();
        assert!(
            message.starts_with("sprite height at 0x102 runs past the end"),
            "{message}"
        );
    }
}
