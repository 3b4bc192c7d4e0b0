//! Draws assets with Godot's renderer. Pixels are uploaded once, as palette indices, except by
//! [`colored`].

mod colored;
mod pixels;
mod resources;
mod table;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use godot::classes::RenderingServer;
use godot::prelude::*;
use retrocel::glam::IVec2;
use retrocel::{Appearance, Asset, AssetKind, Blend, DrawList, Palette, Player};

use crate::failure::Outcome;
use crate::placement::Placement;
use colored::ColorCache;
pub use colored::{ColorPicture, Filter};
use pixels::Pixels;
pub use resources::{ImageFormat, instance_of};
use resources::{SharedResources, Texture};
use table::Table;

const MAX_PICTURES: usize = 8192;

/// An asset with its textures and cached pictures.
pub struct GpuAsset {
    pub asset: Asset,
    common: Rc<SharedResources>,
    pixels: Pixels,
    /// The table that new parts are added to.
    table: RefCell<Rc<RefCell<Table>>>,
    pictures: RefCell<HashMap<Appearance, Rc<Picture>>>,
    colored: RefCell<ColorCache>,
    /// Whether a picture has been too large to paint. That error is reported only once.
    has_failed: Cell<bool>,
    /// A scratch list, kept to reuse its allocation.
    list: RefCell<DrawList>,
}

/// The draw commands for one picture: a rectangle for each part, which any node can draw.
pub struct Picture {
    rectangles: Vec<([Rect2; 2], Rid)>,
    /// Keeps the textures of a city's images alive for as long as the picture may be drawn.
    _textures: Vec<Rc<Texture>>,
    material: Rid,
    table: Rc<RefCell<Table>>,
    /// Whether the table belongs to a single node, which overwrites it with its next picture.
    is_transient: bool,
    /// Whether parts may overlap. A city counts as having no layers, because painting it whole is
    /// expensive.
    pub has_layers: bool,
    /// Whether any part is additive.
    pub has_additive_parts: bool,
}

impl GpuAsset {
    pub fn new(asset: Asset) -> Outcome<Self> {
        let common = SharedResources::get();
        let pixels = Pixels::new(&asset, &common)?;
        let table = RefCell::new(Rc::new(Table::new(&common, pixels.packed_texture()).into()));
        Ok(Self {
            asset,
            common,
            pixels,
            table,
            pictures: RefCell::default(),
            colored: RefCell::default(),
            has_failed: Cell::new(false),
            list: RefCell::default(),
        })
    }

    /// Returns the picture that `player` shows now. `player` must play this asset. The result
    /// replaces `earlier`, which may be overwritten.
    pub fn picture(&self, player: &Player, earlier: Option<&Picture>) -> Rc<Picture> {
        let appearance = appearance_of(player);
        if let Some(known) = appearance.and_then(|it| self.pictures.borrow().get(&it).cloned()) {
            return known;
        }
        let (mut list, mut pictures) = (self.list.borrow_mut(), self.pictures.borrow_mut());
        list.clear();
        player.draw(&mut list);
        // A tint may change on every display frame, so its palettes are kept out of the shared
        // table, which only grows.
        if list.palettes().iter().any(Palette::is_transient) {
            return self.transient_picture(&list, earlier);
        }
        let mut shared = self.table.borrow_mut();
        let has_room = (shared.borrow()).has_room(list.parts().len(), list.palettes().len());
        if pictures.len() >= MAX_PICTURES || !has_room {
            *shared = self.new_table();
            pictures.clear();
        }
        let picture = self.picture_in(shared.clone(), &list, false);
        pictures.extend(appearance.map(|appearance| (appearance, picture.clone())));
        picture
    }

    /// Returns what `player` shows now as one full-colour picture. `earlier` is reused if it still
    /// matches.
    pub fn colored(
        &self,
        player: &Player,
        filter: Filter,
        earlier: Option<Rc<ColorPicture>>,
    ) -> Option<Rc<ColorPicture>> {
        let (appearance, mut cache) = (appearance_of(player), self.colored.borrow_mut());
        if let Some(known) = appearance.and_then(|it| cache.get(it, filter)) {
            return Some(known);
        }
        let mut list = self.list.borrow_mut();
        list.clear();
        player.draw(&mut list);
        let picture = match earlier.filter(|earlier| earlier.shows(&list, filter)) {
            Some(earlier) => earlier,
            None => Rc::new(
                ColorPicture::paint(&list, filter)
                    .map_err(|error| self.report(&error))
                    .ok()?,
            ),
        };
        if let Some(appearance) = appearance {
            cache.insert(appearance, &picture);
        }
        Some(picture)
    }

    fn report(&self, error: &retrocel::Error) {
        if !self.has_failed.replace(true) {
            godot_error!("retrocel cannot draw an item in colour: {error}");
        }
    }

    /// Returns a picture of this asset's parts without caching it, because it is unlikely to be
    /// shown again. `earlier` may be overwritten.
    pub fn transient_picture(&self, list: &DrawList, earlier: Option<&Picture>) -> Rc<Picture> {
        let own = earlier.filter(|earlier| earlier.is_transient);
        let own = own.map_or_else(|| self.new_table(), |earlier| earlier.table.clone());
        own.borrow_mut().clear();
        self.picture_in(own, list, true)
    }

    fn picture_in(
        &self,
        table: Rc<RefCell<Table>>,
        list: &DrawList,
        is_transient: bool,
    ) -> Rc<Picture> {
        let (mut slots, mut textures) = (table.borrow_mut(), Vec::new());
        let rectangles = list.parts().filter_map(|part| {
            let (address, own) = self.pixels.find(part.image());
            let texture = own.as_ref().map_or(self.common.blank, |it| it.rid);
            textures.extend(own);
            Some((
                slots.slot(&part, address)?.rectangles(part.bounds()),
                texture,
            ))
        });
        let (rectangles, material) = (rectangles.collect(), slots.material);
        slots.upload();
        drop(slots);
        Rc::new(Picture {
            rectangles,
            _textures: textures,
            material,
            table,
            is_transient,
            has_layers: list.parts().len() > 1 && self.asset.kind() != AssetKind::City,
            has_additive_parts: list.parts().any(|part| part.blend() == Blend::Additive),
        })
    }

    fn new_table(&self) -> Rc<RefCell<Table>> {
        Rc::new(Table::new(&self.common, self.pixels.packed_texture()).into())
    }
}

fn appearance_of(player: &Player) -> Option<Appearance> {
    player
        .appearance()
        .filter(|_| player.position() == IVec2::ZERO)
}

impl Picture {
    pub fn draws_same_as(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.material, &self.rectangles) == (other.material, &other.rectangles)
    }

    /// Adds the picture to a canvas item. `earlier` is the picture that the item showed last.
    pub fn draw(
        &self,
        server: &mut RenderingServer,
        canvas_item: Rid,
        placement: Placement,
        earlier: Option<&Self>,
    ) {
        if earlier.is_none_or(|earlier| earlier.material != self.material) {
            server.canvas_item_set_material(canvas_item, self.material);
        }
        for &([target, source], texture) in &self.rectangles {
            let target = placement.target(target);
            (server.canvas_item_add_texture_rect_region_ex(canvas_item, target, texture, source))
                .clip_uv(false)
                .done();
        }
    }
}
