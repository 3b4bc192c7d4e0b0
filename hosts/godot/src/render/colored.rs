//! Full-colour pictures that are painted on the CPU, for cases where our shader cannot be used.

use std::collections::HashMap;
use std::rc::Rc;

use godot::prelude::*;
use retrocel::glam::{IVec2, UVec2};
use retrocel::{Appearance, DrawList, Rect, Shot};

use super::resources::{ImageFormat, image_of, instance_of};
use super::table::PartKey;

/// The size of one asset's cache of full-colour pictures.
const MAX_BYTES: usize = 64 << 20;
/// `CanvasItem.TEXTURE_FILTER_NEAREST`.
const NEAREST: i64 = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Filter {
    Nearest,
    /// The picture gets mipmaps, and its transparent pixels get colours so that its edge does not
    /// darken.
    Linear,
}

pub struct ColorPicture {
    /// The area covered, including a transparent border of one pixel for a filter or an outline.
    pub rect: Rect,
    pub texture: Gd<Resource>,
    /// The texture for 2D drawing. With `Filter::Nearest`, it overrides the project's filter.
    pub canvas_texture: Rid,
    _canvas_texture: Gd<Resource>,
    filter: Filter,
    parts: Vec<(PartKey, IVec2)>,
}

impl ColorPicture {
    pub fn paint(list: &DrawList, filter: Filter) -> retrocel::Result<Self> {
        let bounds = list.bounds();
        let corner = bounds.min().saturating_sub(IVec2::ONE);
        let size = bounds.size().saturating_add(UVec2::splat(2));
        let rect = Rect::new(corner.x, corner.y, size.x, size.y);
        let picture = Shot::new(rect).draw(list)?;
        let size = picture.size().to_array().map(|side| side as usize);
        let mut image = image_of(ImageFormat::Rgba8, size, picture.rgba());
        let mut texture: Gd<Resource> = instance_of("ImageTexture");
        let mut canvas_texture: Gd<Resource> = instance_of("CanvasTexture");
        match filter {
            Filter::Nearest => canvas_texture.set("texture_filter", &NEAREST.to_variant()),
            Filter::Linear => {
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

fn parts_of(list: &DrawList) -> impl Iterator<Item = (PartKey, IVec2)> {
    list.parts()
        .map(|part| (PartKey::of(&part), part.bounds().min()))
}

/// A cache of pictures that are likely to be shown again. The cache is emptied when it fills.
#[derive(Default)]
pub struct ColorCache {
    pictures: HashMap<(Appearance, Filter), Rc<ColorPicture>>,
    bytes: usize,
}

impl ColorCache {
    pub fn get(&self, appearance: Appearance, filter: Filter) -> Option<Rc<ColorPicture>> {
        self.pictures.get(&(appearance, filter)).cloned()
    }

    pub fn insert(&mut self, appearance: Appearance, picture: &Rc<ColorPicture>) {
        let bytes = picture.rect.size().element_product() as usize * 4;
        if self.bytes + bytes > MAX_BYTES {
            *self = Self::default();
        }
        self.bytes += bytes;
        self.pictures
            .insert((appearance, picture.filter), picture.clone());
    }
}
