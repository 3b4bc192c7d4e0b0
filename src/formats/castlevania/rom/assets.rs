//! The asset list, through which the program names its files.

use std::collections::HashMap;

use super::build::Build;
use super::storage::Storage;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::{Memory, words};
use crate::options::Address;

const PATH_OFFSET: usize = 6;

pub(super) struct AssetFile {
    /// The file's path in the ROM, in lower case.
    pub path: String,
    /// For a page, the address of its descriptor. For any other file, the address of the variable
    /// that the game fills on loading it.
    pub address: Option<Address>,
}

impl AssetFile {
    pub(super) fn is_sprite(&self) -> bool {
        self.path.starts_with("/so/")
    }

    pub(super) fn is_skeleton(&self) -> bool {
        self.path.starts_with("/jnt/")
    }

    pub(super) fn is_page(&self) -> bool {
        self.path.starts_with("/sc/") || self.path.starts_with("/sc2/")
    }

    /// Returns the last component of the file's path.
    pub(super) fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

impl From<&AssetFile> for Location {
    fn from(file: &AssetFile) -> Self {
        Self::File(file.path.clone())
    }
}

pub(super) struct AssetList {
    /// The files, by asset index.
    pub files: Vec<AssetFile>,
    by_address: HashMap<Address, usize>,
    by_path: HashMap<String, usize>,
}

impl AssetList {
    pub(super) fn read(build: &Build, memory: &Memory<'_>, storage: &Storage) -> Result<Self> {
        let read = |address| {
            let mut reader = memory.reader("the asset list's record", address)?;
            let record = reader.bytes("the asset list's record", build.assets.stride as usize)?;
            Ok(AssetFile {
                path: path_in(record),
                address: words(record).next().filter(|&word| word != 0).map(Address),
            })
        };
        let mut files: Vec<_> = build.assets.records().map(read).collect::<Result<_>>()?;
        if let Some(table) = build.richter_pages {
            fill_richter_page_addresses(&mut files, memory.tail(table), storage);
        }
        // Insert in reverse, so that the first of two records with the same key wins.
        let records = files.iter().enumerate().rev();
        let by_path = records
            .clone()
            .map(|(index, file)| (file.path.clone(), index))
            .collect();
        let by_address = records
            .filter_map(|(index, file)| Some((file.address?, index)))
            .collect();
        Ok(Self {
            files,
            by_address,
            by_path,
        })
    }

    pub(super) fn get(&self, index: u32) -> Result<&AssetFile> {
        self.files.get(index as usize).ok_or_else(|| {
            let problem = format_args!("asset index {index} lies outside the asset list");
            Error::new(ErrorKind::Invalid, problem)
        })
    }

    pub(super) fn at(&self, address: Address) -> Option<&AssetFile> {
        self.by_address
            .get(&address)
            .map(|&index| &self.files[index])
    }

    pub(super) fn named(&self, path: &str) -> Option<&AssetFile> {
        self.by_path
            .get(&path.to_lowercase())
            .map(|&index| &self.files[index])
    }
}

/// Returns the path in a record of the asset list, in lower case.
pub(super) fn path_in(record: &[u8]) -> String {
    let mut padded = record[PATH_OFFSET..].split(|&byte| byte == 0);
    String::from_utf8_lossy(padded.next().unwrap_or_default()).to_lowercase()
}

/// Fills in the addresses of Richter's pages, which Portrait of Ruin keeps in a separate table.
fn fill_richter_page_addresses(files: &mut [AssetFile], table: &[u8], storage: &Storage) {
    let is_richters = |file: &&mut AssetFile| file.path.starts_with("/sc2/s0_ri_");
    let mut pages: Vec<_> = files.iter_mut().filter(is_richters).collect();
    pages.sort_by_cached_key(|page| (storage.file_id(&page.path), page.path.clone()));
    for (page, address) in pages.into_iter().zip(words(table)) {
        page.address = page.address.or((address != 0).then_some(Address(address)));
    }
}
