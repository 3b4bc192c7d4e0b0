//! Loads `file#item`, and `file` alone.
//!
//! Bevy does not tell a loader which label was asked for, and runs it once for each. So a run
//! decodes the items that have a handle, and shares them with the other runs on the same bytes.

use std::hash::BuildHasher;
use std::io;
use std::sync::{Arc, Weak};

use async_lock::Mutex;
use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AsyncReadExt, LoadContext};
use bevy::platform::collections::HashMap;
use bevy::platform::hash::FixedHasher;
use bevy::prelude::*;
use retrocel::{Game, Input, Item, Limits};

use crate::RetrocelAsset;

/// With a label, Bevy chooses a loader by the extension alone, and minds its letter case.
#[rustfmt::skip]
const EXTENSIONS: &[&str] = &[
    "nds", "NDS", "dat", "DAT", "1", "mif", "MIF", "aseprite", "ase", "ASE",
    "zip", "ZIP", "7z", "tar", "tgz", "gz", "xz", "zst", "bz2",
];

pub(crate) fn plugin(app: &mut App) {
    let decoded = Arc::<Mutex<Decoded>>::default();
    app.init_asset::<GameFile>()
        .register_asset_loader(LabelLoader(decoded.clone()))
        .register_asset_loader(DefaultItemLoader(decoded));
}

#[derive(Debug, thiserror::Error)]
enum LoadError {
    #[error("it cannot be read: {0}")]
    Read(#[from] io::Error),
    #[error("it is past the limit of {0} bytes; open it with `Game::open`, which reads by range")]
    TooLarge(u64),
    #[error(transparent)]
    Game(#[from] retrocel::Error),
    #[error("the path names none of its items; put one after a #, as in \"{0}\"")]
    NoItemNamed(String),
    #[error(
        "it has no item of the name after the #; `retrocel list` gives its items, such as \"{0}\""
    )]
    NoSuchLabel(String),
    #[error("it holds no items")]
    Empty,
}

/// What a path with a label leads to before the label. Bevy needs an asset there, but nobody keeps it.
#[derive(Asset, TypePath)]
struct GameFile;

#[derive(TypePath)]
struct LabelLoader(Arc<Mutex<Decoded>>);

impl AssetLoader for LabelLoader {
    type Asset = GameFile;
    type Settings = ();
    type Error = LoadError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<GameFile, LoadError> {
        // Taking turns also keeps fifty labels from holding fifty copies of a ROM.
        let mut decoded = self.0.lock().await;
        let file = OpenFile::read(reader, context).await?;
        let (added, mut errors) = file.add_labels(&mut decoded, context);
        // This run may be any label's, so it fails only if that can spoil no good item.
        let error = match added {
            0 if file.game.default_item().is_some() => errors.pop().map(LoadError::Game),
            0 => Some(
                (errors.pop().map(LoadError::Game))
                    .unwrap_or_else(|| file.with_example(LoadError::NoSuchLabel)),
            ),
            _ => None,
        };
        errors.iter().for_each(|error| error!("{error}"));
        error.map_or(Ok(GameFile), Err)
    }

    fn extensions(&self) -> &[&str] {
        EXTENSIONS
    }
}

/// Without a label, Bevy chooses this one by the asset's type, whatever the extension.
#[derive(TypePath)]
struct DefaultItemLoader(Arc<Mutex<Decoded>>);

impl AssetLoader for DefaultItemLoader {
    type Asset = RetrocelAsset;
    type Settings = ();
    type Error = LoadError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<RetrocelAsset, LoadError> {
        let mut decoded = self.0.lock().await;
        let file = OpenFile::read(reader, context).await?;
        // If the path without a label has a handle, Bevy reloads only that.
        let (_, errors) = file.add_labels(&mut decoded, context);
        errors.iter().for_each(|error| error!("{error}"));
        let item = file.game.default_item();
        let item = item.ok_or_else(|| file.with_example(LoadError::NoItemNamed))?;
        Ok(decoded.load(&file, item)?)
    }
}

struct OpenFile {
    name: String,
    game: Game,
    digest: Digest,
}

/// Tells one version of a file from the next.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
struct Digest(u64);

impl OpenFile {
    async fn read(reader: &mut dyn Reader, context: &LoadContext<'_>) -> Result<Self, LoadError> {
        // Bevy gives a stream, so the file is held in memory as a member of an archive is.
        let (limit, mut bytes) = (Limits::default().member_bytes, Vec::new());
        reader.take(limit + 1).read_to_end(&mut bytes).await?;
        if bytes.len() as u64 > limit {
            return Err(LoadError::TooLarge(limit));
        }
        let name = context.path().to_string();
        let digest = Digest(FixedHasher.hash_one((&name, &bytes)));
        let game = Game::open(Input::bytes(&name, bytes))?;
        Ok(Self { name, game, digest })
    }

    /// Adds each item that has a handle. Returns how many it added, and why the others failed.
    fn add_labels(
        &self,
        decoded: &mut Decoded,
        context: &mut LoadContext<'_>,
    ) -> (usize, Vec<retrocel::Error>) {
        let (mut added, mut errors) = (0, Vec::new());
        for item in self.game.items() {
            if !context.has_labeled_asset(item.name().to_owned()) {
                continue;
            }
            match decoded.load(self, item) {
                Ok(asset) => {
                    context.add_labeled_asset(item.name().to_owned(), asset);
                    added += 1;
                }
                Err(error) => errors.push(error),
            }
        }
        (added, errors)
    }

    /// Makes an error that shows the path of the first item.
    fn with_example(&self, error: fn(String) -> LoadError) -> LoadError {
        let example = |item: &Item| format!("{}#{}", self.name, item.name());
        (self.game.items().first().map(example)).map_or(LoadError::Empty, error)
    }
}

/// The items that are in use, by their file and their name.
#[derive(Default)]
struct Decoded(HashMap<(Digest, String), Weak<retrocel::Asset>>);

impl Decoded {
    fn load(&mut self, file: &OpenFile, item: &Item) -> retrocel::Result<RetrocelAsset> {
        let key = (file.digest, item.name().to_owned());
        if let Some(asset) = self.0.get(&key).and_then(Weak::upgrade) {
            return Ok(RetrocelAsset(asset));
        }
        let asset = RetrocelAsset::from(file.game.load(item.name())?);
        for warning in file.game.warnings().iter().chain(asset.warnings()) {
            warn!("{warning}");
        }
        self.0.retain(|_, asset| asset.strong_count() > 0);
        self.0.insert(key, Arc::downgrade(&asset.0));
        Ok(asset)
    }
}
