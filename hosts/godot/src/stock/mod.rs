//! An asset as Godot draws it. Its pixels are uploaded once, as indices; [`colored`] is the exception.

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
pub use colored::{Colored, Filter};
use pixels::Pixels;
use resources::{Common, Texture};
pub use resources::{Texels, instance_of};
use table::Table;

const MOST_PICTURES: usize = 8192;

pub struct Stock {
    pub asset: Asset,
    common: Rc<Common>,
    pixels: Pixels,
    /// The one that is being filled.
    table: RefCell<Rc<RefCell<Table>>>,
    pictures: RefCell<HashMap<Appearance, Rc<Picture>>>,
    colored: RefCell<ColorCache>,
    /// Whether a picture has been too large to paint, which is reported once.
    has_failed: Cell<bool>,
    /// Kept for its memory.
    list: RefCell<DrawList>,
}

/// A rectangle for each part, ready for any node.
pub struct Picture {
    rectangles: Vec<([Rect2; 2], Rid)>,
    /// It keeps the textures of a city's images for as long as it may be drawn.
    _textures: Vec<Rc<Texture>>,
    material: Rid,
    table: Rc<RefCell<Table>>,
    /// Whether its table is for one node alone, which writes its next picture over this one.
    is_transient: bool,
    /// Whether its parts may lie over one another. A city counts as flat, since it is dear to paint whole.
    pub has_layers: bool,
    /// Whether any part is additive.
    pub has_light: bool,
}

impl Stock {
    pub fn new(asset: Asset) -> Outcome<Self> {
        let common = Common::get();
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

    /// What `player`, which is one of this asset, shows now. It takes the place of `earlier`, which
    /// may be overwritten.
    pub fn picture(&self, player: &Player, earlier: Option<&Picture>) -> Rc<Picture> {
        let appearance = appearance_of(player);
        if let Some(known) = appearance.and_then(|it| self.pictures.borrow().get(&it).cloned()) {
            return known;
        }
        let (mut list, mut pictures) = (self.list.borrow_mut(), self.pictures.borrow_mut());
        list.clear();
        player.draw(&mut list);
        // A tint may change on every frame, so its colours stay out of the table that only grows.
        if list.palettes().iter().any(Palette::is_transient) {
            return self.transient_picture(&list, earlier);
        }
        let mut shared = self.table.borrow_mut();
        let has_room = (shared.borrow()).has_room(list.parts().len(), list.palettes().len());
        if pictures.len() >= MOST_PICTURES || !has_room {
            *shared = self.new_table();
            pictures.clear();
        }
        let picture = self.picture_in(shared.clone(), &list, false);
        pictures.extend(appearance.map(|appearance| (appearance, picture.clone())));
        picture
    }

    /// Returns what `player` shows now as one picture in colour, which may be `earlier`.
    pub fn colored(
        &self,
        player: &Player,
        filter: Filter,
        earlier: Option<Rc<Colored>>,
    ) -> Option<Rc<Colored>> {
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
                Colored::paint(&list, filter)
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

    /// Returns a picture of this asset's parts that is unlikely to come again. It may overwrite `earlier`.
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
            has_light: list.parts().any(|part| part.blend() == Blend::Additive),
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
    pub fn is_like(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.material, &self.rectangles) == (other.material, &other.rectangles)
    }

    /// `earlier` is what the canvas item last had.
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
