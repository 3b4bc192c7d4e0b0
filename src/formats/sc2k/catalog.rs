//! The items of an archive, a tile set or an install.

use std::sync::Arc;

use super::art::Art;
use super::city::{self, Cities, City};
use super::hydrate::{Sprite, hydrate};
use super::pack::Pack;
use super::shape::{SpriteId, TileSize};
use super::tiles::{RETAIL_NAMES, Sequence};
use super::{TITLE, options};
use crate::asset::Asset;
use crate::error::{Result, Warning};
use crate::formats::catalog::{Catalog, Group, Item, Listing, item_number};
use crate::options::{GameOption, Options};
use crate::source::Folder;

pub(super) struct Sprites {
    edition: &'static str,
    is_tile_set: bool,
    art: Arc<Art>,
    /// The saved cities, which only an install has.
    cities: Option<Cities>,
}

impl Sprites {
    pub(super) fn new(pack: Pack, install: Option<Folder>, options: &Options) -> Result<Self> {
        Ok(Self {
            edition: pack.edition,
            is_tile_set: pack.is_tile_set,
            art: Arc::new(Art::stacked(Some(pack), options)?),
            cities: install.map(Cities::new),
        })
    }

    /// Returns the name and sprites of the sequence that starts at `first`, if all are present.
    fn sequence(&self, first: SpriteId) -> Option<(&'static str, Vec<&Sprite>)> {
        let sequence = Sequence::starting_at(first)?;
        let members = sequence.members(first).map(|id| self.art.sprites.get(&id));
        Some((sequence.name, members.collect::<Option<_>>()?))
    }

    /// Returns the name of an item's animation, and its sprites.
    fn find(&self, item: &str) -> Option<(&'static str, Vec<&Sprite>)> {
        let (kind, id) = item.split_once('/')?;
        let id = SpriteId(item_number(id)?);
        let sprite = self.art.sprites.get(&id)?;
        match kind {
            "sprite" => Some(("tile", vec![sprite])),
            "sequence" => self.sequence(id),
            _ => None,
        }
    }
}

/// Returns a sprite's group. The smaller sizes only repeat the large one, so each has one group.
fn group_of(id: SpriteId, if_large: Group) -> Group {
    match id.size() {
        TileSize::Large => if_large,
        TileSize::Medium => Group(3, "Medium tiles"),
        TileSize::Small => Group(4, "Small tiles"),
    }
}

impl Catalog for Sprites {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        self.edition.to_owned()
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn options_of(&self, item: &str) -> &'static [GameOption] {
        match self.find(item) {
            Some(_) => options::SPRITE_OPTIONS,
            None => options::ALL,
        }
    }

    fn warnings(&self) -> Vec<Warning> {
        self.art.warnings.clone()
    }

    #[cfg(feature = "viewer-core")]
    fn companions(&self) -> Option<&dyn crate::formats::Companions> {
        Some(&*self.art)
    }

    fn later_files(&self, _: &Options) -> Vec<String> {
        self.cities.iter().flat_map(Cities::file_names).collect()
    }

    fn is_overlay(&self) -> bool {
        // A tile set with a game's archives stacked on it counts as that game.
        let is_of_a_set = |pack| pack == 0 || self.art.tile_sets.iter().any(|it| it.pack == pack);
        self.is_tile_set && self.art.sprites.values().all(|it| is_of_a_set(it.pack))
    }

    fn overlays(&self) -> Vec<usize> {
        self.art.given_sets()
    }

    fn list(&self) -> Listing {
        let (art, retail) = (&self.art, &*RETAIL_NAMES);
        let sprites = art.sprites.keys().map(|&id| {
            let label = art.name_of(id).or(retail.get(&id.tile()).copied());
            Item::new(format!("sprite/{id}"), label.unwrap_or_default())
                .in_group(group_of(id, Group(2, "Large tiles")))
        });
        let sequences = art.sprites.keys().filter_map(|&id| {
            let (usual, _) = self.sequence(id)?;
            let label = art.name_of(id).unwrap_or(usual);
            Some(
                Item::new(format!("sequence/{id}"), label)
                    .in_group(group_of(id, Group(1, "Animations"))),
            )
        });
        let mut listing = Listing {
            items: sprites.chain(sequences).collect(),
            skipped: Vec::new(),
        };
        if let Some(cities) = &self.cities {
            cities.list(art, &mut listing);
        }
        listing
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        match self.find(item) {
            Some((name, members)) => hydrate(&members, name, &self.art, options).map(Some),
            None => self.city(item, options)?.map(City::into_asset).transpose(),
        }
    }

    fn city(&self, item: &str, options: &Options) -> Result<Option<City>> {
        (self.cities.as_ref()).map_or(Ok(None), |it| it.city(item, &self.art, options))
    }

    fn flat_city(&self, options: &Options) -> Result<Option<City>> {
        city::flat(&self.art, options).map(Some)
    }
}
