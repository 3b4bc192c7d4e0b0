//! An asset as Godot draws it. Its pixels are uploaded once, as indices.

mod resources;
mod table;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use godot::classes::RenderingServer;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::glam::IVec2;
use retrocel::{Appearance, Asset, DrawList, Identity, Palette, Player};

use crate::failure::{Failure, Outcome};
use resources::{Common, Texture};
pub use resources::{Texels, instance_of};
use table::Table;

const MOST_SIDE: usize = 8192;
const MOST_PICTURES: usize = 8192;

pub struct Stock {
    pub asset: Asset,
    common: Rc<Common>,
    pixels: Texture,
    /// Of each image among the pixels.
    addresses: HashMap<Identity, u32>,
    /// The one that is being filled.
    table: RefCell<Rc<RefCell<Table>>>,
    pictures: RefCell<HashMap<Appearance, Rc<Picture>>>,
    /// Kept for its memory.
    list: RefCell<DrawList>,
}

/// A rectangle for each part, ready for any node.
pub struct Picture {
    rectangles: Vec<[Rect2; 2]>,
    material: Rid,
    blank: Rid,
    table: Rc<RefCell<Table>>,
    /// Whether its table is for one node alone, which writes its next picture over this one.
    is_transient: bool,
}

impl Stock {
    pub fn new(asset: Asset) -> Outcome<Self> {
        let count: usize = asset
            .images()
            .iter()
            .map(|image| image.indices().len())
            .sum();
        // The shader finds a row by a shift.
        let width = (count.isqrt() + 1).next_power_of_two();
        let height = count.div_ceil(width).max(1);
        if width > MOST_SIDE {
            let problem = format_args!(
                "the item's images are past the limit of {MOST_SIDE}x{MOST_SIDE} pixels in all"
            );
            return Err(Failure::new(Code::ERR_OUT_OF_MEMORY, problem));
        }
        let (mut bytes, mut addresses) = (Vec::with_capacity(width * height * 2), HashMap::new());
        for image in asset.images() {
            addresses.insert(image.identity(), (bytes.len() / 2) as u32);
            let texels = image.indices().iter().zip(image.mask());
            bytes.extend(
                texels.flat_map(|(&index, is_drawn)| [index, u8::MAX * u8::from(is_drawn)]),
            );
        }
        bytes.resize(width * height * 2, 0);
        let (common, pixels) = (
            Common::get(),
            Texture::new(Texels::Rg8, [width, height], &bytes),
        );
        let table = RefCell::new(Rc::new(Table::new(&common, &pixels).into()));
        Ok(Self {
            asset,
            common,
            pixels,
            addresses,
            table,
            pictures: RefCell::default(),
            list: RefCell::default(),
        })
    }

    /// What `player`, which is one of this asset, shows now. It takes the place of `earlier`, which
    /// may be overwritten.
    pub fn picture(&self, player: &Player, earlier: Option<&Picture>) -> Rc<Picture> {
        let appearance = player
            .appearance()
            .filter(|_| player.position() == IVec2::ZERO);
        if let Some(known) = appearance.and_then(|it| self.pictures.borrow().get(&it).cloned()) {
            return known;
        }
        let (mut list, mut pictures) = (self.list.borrow_mut(), self.pictures.borrow_mut());
        list.clear();
        player.draw(&mut list);
        // A tint may change on every frame, so its colours stay out of the table that only grows.
        let is_transient = list.palettes().iter().any(Palette::is_transient);
        let current = if is_transient {
            let own = earlier.filter(|earlier| earlier.is_transient);
            let own = own.map_or_else(|| self.new_table(), |earlier| earlier.table.clone());
            own.borrow_mut().clear();
            own
        } else {
            let mut shared = self.table.borrow_mut();
            let has_room = (shared.borrow()).has_room(list.parts().len(), list.palettes().len());
            if pictures.len() >= MOST_PICTURES || !has_room {
                *shared = self.new_table();
                pictures.clear();
            }
            shared.clone()
        };
        let mut table = current.borrow_mut();
        let rectangles = list.parts().filter_map(|part| {
            let slot = table.slot(&part, || self.addresses[&part.image().identity()])?;
            Some(slot.rectangles(part.bounds()))
        });
        let picture = Rc::new(Picture {
            rectangles: rectangles.collect(),
            material: table.material,
            blank: self.common.blank,
            table: current.clone(),
            is_transient,
        });
        table.upload();
        pictures.extend(appearance.map(|appearance| (appearance, picture.clone())));
        picture
    }

    fn new_table(&self) -> Rc<RefCell<Table>> {
        Rc::new(Table::new(&self.common, &self.pixels).into())
    }
}

impl Picture {
    pub fn is_like(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.material, &self.rectangles) == (other.material, &other.rectangles)
    }

    /// `earlier` is what the canvas item last had.
    pub fn draw(&self, server: &mut RenderingServer, canvas_item: Rid, earlier: Option<&Self>) {
        if earlier.is_none_or(|earlier| earlier.material != self.material) {
            server.canvas_item_set_material(canvas_item, self.material);
        }
        for &[target, source] in &self.rectangles {
            (server.canvas_item_add_texture_rect_region_ex(
                canvas_item,
                target,
                self.blank,
                source,
            ))
            .clip_uv(false)
            .done();
        }
    }
}
