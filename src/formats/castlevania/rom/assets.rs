//! The asset list, through which the program names its files.

use std::collections::HashMap;

use super::build::Build;
use super::storage::Storage;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::memory::{Memory, words};
use crate::formats::castlevania::place::Place;
use crate::options::Address;

const PATH_OFFSET: usize = 6;

pub(super) struct AssetFile {
    /// In lower case.
    pub path: String,
    /// A page's descriptor. For any other file, the variable that the game fills on loading it.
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

    /// The last part of its path.
    pub(super) fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

impl From<&AssetFile> for Place {
    fn from(file: &AssetFile) -> Self {
        Self::File(file.path.clone())
    }
}

pub(super) struct AssetList {
    /// By asset index.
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
            address_richters_pages(&mut files, memory.tail(table), storage);
        }
        // Reversed, so that of two records the first wins.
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

/// The path in a record of the list, in lower case.
pub(super) fn path_in(record: &[u8]) -> String {
    let mut padded = record[PATH_OFFSET..].split(|&byte| byte == 0);
    String::from_utf8_lossy(padded.next().unwrap_or_default()).to_lowercase()
}

/// Portrait of Ruin lists these pages without addresses, which are in a table of their own.
fn address_richters_pages(files: &mut [AssetFile], table: &[u8], storage: &Storage) {
    let is_richters = |file: &&mut AssetFile| file.path.starts_with("/sc2/s0_ri_");
    let mut pages: Vec<_> = files.iter_mut().filter(is_richters).collect();
    pages.sort_by_cached_key(|page| (storage.file_id(&page.path), page.path.clone()));
    for (page, address) in pages.into_iter().zip(words(table)) {
        page.address = page.address.or((address != 0).then_some(Address(address)));
    }
}
