//! The game's table of sprites and their colours, with any tile sets or other art stacked on top.

use std::collections::BTreeMap;

use super::hydrate::Sprite;
use super::pack::Pack;
use super::palette::Colors;
use super::shape::{Layer, SpriteId, Tile};
use super::stacking::TileSet;
use crate::asset::Origin;
use crate::error::{Result, Warning};
use crate::formats::palette_file;
use crate::message::message;
use crate::options::{GFX, Options, PALETTE};
use crate::source::{Node, Source};

/// The sprites and colours that remain after each layer has replaced those beneath it.
pub(super) struct Art {
    pub sprites: BTreeMap<SpriteId, Sprite>,
    names: BTreeMap<Tile, String>,
    pub warnings: Vec<Warning>,
    pub tile_sets: Vec<TileSet>,
    /// The file that the game's own colours are from, if any.
    palette_file: Option<String>,
    /// The file or folder whose art lies under the files that the options give.
    #[cfg_attr(not(feature = "viewer-core"), expect(dead_code))]
    pub base: Option<Node>,
    /// The game's own colours, or the built-in ones if it has none.
    own_colors: Colors,
    /// The colours that the options chose on opening, kept so that items share their cycle's
    /// phases.
    chosen_colors: Option<Colors>,
}

impl Art {
    /// Stacks all the art that `options` gives on top of `base`.
    pub(super) fn stacked(base: Option<Pack>, options: &Options) -> Result<Self> {
        let node = base.as_ref().and_then(|base| base.node.clone());
        let mut packs = Vec::from_iter(base);
        let first_given = packs.len();
        let of_base = packs.first().and_then(|base| base.colors.clone());
        for input in options.inputs(GFX) {
            packs.push(Pack::of_input(input, options)?);
        }
        // A tile set's colours count only if it is the file that was opened and no archive has any.
        let first_archive = packs.iter().find(|pack| !pack.is_tile_set);
        let found = first_archive.and_then(|pack| pack.colors.clone());
        let colored = first_archive.filter(|pack| pack.colors.is_some());
        let colored = colored.or(packs[..first_given].first());
        let found = found.or(of_base).transpose();
        let mut art = Self {
            sprites: BTreeMap::new(),
            names: BTreeMap::new(),
            warnings: Vec::new(),
            tile_sets: Vec::new(),
            palette_file: colored.and_then(|pack| pack.palette_file.clone()),
            base: node,
            own_colors: found.clone().ok().flatten().unwrap_or_else(Colors::retail),
            chosen_colors: None,
        };
        let is_stacked = packs.len() > 1;
        for (position, pack) in packs.into_iter().enumerate() {
            if pack.is_tile_set && is_stacked {
                art.tile_sets.push(TileSet {
                    name: pack.node.as_ref().map_or("", Node::name).to_owned(),
                    pack: position,
                    given: position.checked_sub(first_given),
                    holds_pictures: pack.layers.iter().any(|layer| !layer.shapes.is_empty()),
                });
            }
            for layer in pack.layers {
                art.add_layer(layer, position, pack.is_tile_set);
            }
            art.warnings.extend(pack.warnings);
        }
        art.warnings.extend(art.covered_sets());
        if options.has(PALETTE) {
            art.chosen_colors = Some(art.colors(options)?);
        } else if let Err(error) = found {
            let message = message!("the built-in palette stands in for ", error);
            art.warnings.push(Warning::guessed(message));
        }
        Ok(art)
    }

    /// Adds a layer on top. Of two shapes with one id the later wins, even within a file, because
    /// retail archives hold stubs ahead of real pictures.
    fn add_layer(&mut self, mut layer: Layer, pack: usize, is_tile_set: bool) {
        let stored = layer.shapes.len();
        layer.shapes.retain(|shape| shape.id.has_slot());
        if let out_of_range @ 1.. = stored - layer.shapes.len() {
            layer.warn_skipped(format_args!(
                "{out_of_range} of its pictures have ids past 1499"
            ));
        }
        for shape in layer.shapes {
            let sprite = Sprite {
                file: layer.file.clone(),
                file_kind: layer.file_kind,
                shape,
                pack,
                stock_width: match is_tile_set {
                    true => self.sprites.get(&shape.id).and_then(|it| it.stock_width),
                    false => Some(shape.width),
                },
            };
            self.sprites.insert(shape.id, sprite);
        }
        self.names.extend(layer.names);
        self.warnings.extend(layer.warnings);
    }

    /// Returns the positions of the tile sets among the files of the `gfx` option.
    pub(super) fn given_sets(&self) -> Vec<usize> {
        self.tile_sets.iter().filter_map(|set| set.given).collect()
    }

    /// Returns the file that [`Art::colors`] reads, or `None` for the built-in colours.
    pub(super) fn palette_origin(&self, options: &Options) -> Option<Origin> {
        let given = options.input(PALETTE).map(|input| input.name());
        let file = given.as_deref().or(self.palette_file.as_deref());
        file.map(|file| Origin::new("palette", file))
    }

    /// Returns the name that a tile set gives to a sprite's tile.
    pub(super) fn name_of(&self, id: SpriteId) -> Option<&str> {
        self.names.get(&id.tile()).map(String::as_str)
    }

    pub(super) fn colors(&self, options: &Options) -> Result<Colors> {
        let Some(input) = options.input(PALETTE) else {
            return Ok(self.own_colors.clone());
        };
        let is_bitmap = |file: &Source| file.peek(0, 2).is_ok_and(|head| head == b"BM");
        let file = input.open_file(&options.access(), is_bitmap)?;
        let chosen = match palette_file::read(&file)? {
            Some(colors) => self.own_colors.recolored(&colors),
            None => self.own_colors.with_bitmap(&file)?,
        };
        let kept = self.chosen_colors.clone().filter(|kept| *kept == chosen);
        Ok(kept.unwrap_or(chosen))
    }
}
