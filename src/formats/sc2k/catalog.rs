//! The game's table of sprites, with any tile sets laid over it.

use std::collections::BTreeMap;

use super::hydrate::{Sprite, hydrate};
use super::palette::Colors;
use super::shape::{Layer, SpriteId, Tile};
use super::tiles::{Sequence, retail_names};
use super::{TITLE, read_layer};
use crate::asset::Asset;
use crate::error::{Result, Warning};
use crate::formats::catalog::{Catalog, Item, Listing, item_number};
use crate::options::{GFX, GameOption, Options, PALETTE};
use crate::source::Source;

/// What shows after each layer has replaced what it holds.
#[derive(Default)]
pub(super) struct Art {
    sprites: BTreeMap<SpriteId, Sprite>,
    names: BTreeMap<Tile, String>,
    pub warnings: Vec<Warning>,
}

impl Art {
    /// Of two shapes with one id the later counts, within a file too: retail archives hold stubs
    /// ahead of real pictures.
    pub(super) fn lay(&mut self, mut layer: Layer) {
        let stored = layer.shapes.len();
        layer.shapes.retain(|shape| shape.id.has_slot());
        if let strays @ 1.. = stored - layer.shapes.len() {
            layer.note_skipped(format_args!("{strays} of its pictures have ids past 1499"));
        }
        for shape in layer.shapes {
            let sprite = Sprite {
                file: layer.file.clone(),
                origin: layer.origin,
                shape,
            };
            self.sprites.insert(shape.id, sprite);
        }
        self.names.extend(layer.names);
        self.warnings.extend(layer.warnings);
    }

    /// The sequence that starts at `first`, if all its members are there.
    fn sequence(&self, first: SpriteId) -> Option<(&'static str, Vec<&Sprite>)> {
        let sequence = Sequence::starting_at(first)?;
        let members = sequence.members(first).map(|id| self.sprites.get(&id));
        Some((sequence.name, members.collect::<Option<_>>()?))
    }

    fn label<'a>(&'a self, id: SpriteId, otherwise: &'a str) -> &'a str {
        self.names.get(&id.tile()).map_or(otherwise, String::as_str)
    }
}

pub(super) struct Sprites {
    edition: &'static str,
    art: Art,
    /// The game's own colours, or failing those the built-in ones.
    own_colors: Colors,
    /// The colours chosen on opening, kept so that items share their phases.
    chosen_colors: Option<Colors>,
}

impl Sprites {
    /// `bitmap` is the palette file that was found with the game.
    pub(super) fn new(
        edition: &'static str,
        mut art: Art,
        bitmap: Option<Result<Source>>,
        options: &Options,
    ) -> Result<Self> {
        for input in options.inputs(GFX) {
            art.lay(read_layer(&input.open_file(&options.limits)?)?);
        }
        let chosen_colors = chosen_colors(options)?;
        let found = bitmap.map(|file| Colors::from_bitmap(&file?)).transpose();
        if let (Err(error), None) = (&found, &chosen_colors) {
            let message = format_args!("the built-in palette stands in for {error}");
            art.warnings.push(Warning::guessed(message));
        }
        Ok(Self {
            edition,
            art,
            own_colors: found.ok().flatten().unwrap_or_else(Colors::retail),
            chosen_colors,
        })
    }

    /// The name of an item's animation, and its pictures.
    fn find(&self, item: &str) -> Option<(&'static str, Vec<&Sprite>)> {
        let (kind, id) = item.split_once('/')?;
        let id = SpriteId(item_number(id)?);
        let sprite = self.art.sprites.get(&id)?;
        match kind {
            "sprite" => Some(("tile", vec![sprite])),
            "sequence" => self.art.sequence(id),
            _ => None,
        }
    }
}

fn chosen_colors(options: &Options) -> Result<Option<Colors>> {
    let input = options.input(PALETTE);
    input
        .map(|input| Colors::from_bitmap(&input.open_file(&options.limits)?))
        .transpose()
}

impl Catalog for Sprites {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        self.edition.to_owned()
    }

    fn options(&self) -> &'static [GameOption] {
        super::options::ALL
    }

    fn warnings(&self) -> Vec<Warning> {
        self.art.warnings.clone()
    }

    fn list(&self) -> Listing {
        let (art, retail) = (&self.art, retail_names());
        let sprites = art.sprites.keys().map(|&id| {
            let usual = retail.get(&id.tile()).copied().unwrap_or_default();
            Item::new(format!("sprite/{id}"), art.label(id, usual))
        });
        let sequences = art.sprites.keys().filter_map(|&id| {
            let (usual, _) = art.sequence(id)?;
            Some(Item::new(format!("sequence/{id}"), art.label(id, usual)))
        });
        Listing {
            items: sprites.chain(sequences).collect(),
            skipped: Vec::new(),
        }
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        let Some((name, members)) = self.find(item) else {
            return Ok(None);
        };
        let chosen = chosen_colors(options)?;
        let colors = match (&chosen, &self.chosen_colors) {
            (Some(chosen), Some(kept)) if chosen == kept => kept,
            (Some(chosen), _) => chosen,
            (None, _) => &self.own_colors,
        };
        hydrate(&members, name, colors, options).map(Some)
    }
}
