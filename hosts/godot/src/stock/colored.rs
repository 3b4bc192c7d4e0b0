//! Whole pictures in colour, painted on the CPU, for where our shader cannot be used.

use std::collections::HashMap;
use std::rc::Rc;

use godot::prelude::*;
use retrocel::glam::{IVec2, UVec2};
use retrocel::{Appearance, DrawList, Rect, Shot};

use super::resources::{Texels, image_of, instance_of};
use super::table::Look;

/// An item keeps this many bytes of them.
const MOST_BYTES: usize = 64 << 20;
/// `CanvasItem.TEXTURE_FILTER_NEAREST`.
const NEAREST: i64 = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Filter {
    Crisp,
    /// The picture gets mipmaps, and colours in its clear pixels so that its edge does not darken.
    Smooth,
}

pub struct Colored {
    /// It has a clear pixel all round, for a filter or an outline.
    pub rect: Rect,
    pub texture: Gd<Resource>,
    /// The texture for a canvas. A crisp one overrides the project's filter.
    pub canvas_texture: Rid,
    _canvas_texture: Gd<Resource>,
    filter: Filter,
    parts: Vec<(Look, IVec2)>,
}

impl Colored {
    pub fn paint(list: &DrawList, filter: Filter) -> retrocel::Result<Self> {
        let bounds = list.bounds();
        let corner = bounds.min().saturating_sub(IVec2::ONE);
        let size = bounds.size().saturating_add(UVec2::splat(2));
        let rect = Rect::new(corner.x, corner.y, size.x, size.y);
        let picture = Shot::new(rect).draw(list)?;
        let size = picture.size().to_array().map(|side| side as usize);
        let mut image = image_of(Texels::Rgba8, size, picture.rgba());
        let mut texture: Gd<Resource> = instance_of("ImageTexture");
        let mut canvas_texture: Gd<Resource> = instance_of("CanvasTexture");
        match filter {
            Filter::Crisp => canvas_texture.set("texture_filter", &NEAREST.to_variant()),
            Filter::Smooth => {
                image.call("fix_alpha_edges", &[]);
                image.call("generate_mipmaps", &[]);
            }
        }
        texture.call("set_image", vslice![image]);
        canvas_texture.set("diffuse_texture", &texture.to_variant());
        Ok(Self {
            rect,
            texture,
            canvas_texture: canvas_texture.get_rid(),
            _canvas_texture: canvas_texture,
            filter,
            parts: parts_of(list).collect(),
        })
    }

    pub fn shows(&self, list: &DrawList, filter: Filter) -> bool {
        self.filter == filter && parts_of(list).eq(self.parts.iter().copied())
    }
}

fn parts_of(list: &DrawList) -> impl Iterator<Item = (Look, IVec2)> {
    list.parts()
        .map(|part| (Look::of(&part), part.bounds().min()))
}

/// The pictures that will come again. When it is full, it starts afresh.
#[derive(Default)]
pub struct ColorCache {
    pictures: HashMap<(Appearance, Filter), Rc<Colored>>,
    bytes: usize,
}

impl ColorCache {
    pub fn get(&self, appearance: Appearance, filter: Filter) -> Option<Rc<Colored>> {
        self.pictures.get(&(appearance, filter)).cloned()
    }

    pub fn insert(&mut self, appearance: Appearance, picture: &Rc<Colored>) {
        let bytes = picture.rect.size().element_product() as usize * 4;
        if self.bytes + bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.bytes += bytes;
        self.pictures
            .insert((appearance, picture.filter), picture.clone());
    }
}
