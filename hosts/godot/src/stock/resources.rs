//! Godot's textures and materials. They are called by name, since generating bindings for every
//! class would make the build several times as long.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use godot::classes::ClassDb;
use godot::prelude::*;
use retrocel::Identity;

/// `Image.Format`.
#[derive(Clone, Copy)]
pub enum Texels {
    Rg8 = 3,
    Rgba8 = 5,
}

pub fn instance_of<T: Inherits<Object>>(class: &str) -> Gd<T> {
    ClassDb::singleton().instantiate(class).to()
}

pub fn image_of(texels: Texels, size: [usize; 2], bytes: &[u8]) -> Gd<Resource> {
    let mut image: Gd<Resource> = instance_of("Image");
    let ([width, height], bytes) = (size.map(|side| side as i64), PackedByteArray::from(bytes));
    image.call(
        "set_data",
        vslice![width, height, false, texels as i64, bytes],
    );
    image
}

pub struct Texture {
    resource: Gd<Resource>,
    pub rid: Rid,
    size: [usize; 2],
}

impl Texture {
    pub fn new(texels: Texels, size: [usize; 2], bytes: &[u8]) -> Self {
        let mut texture = Self {
            resource: instance_of("ImageTexture"),
            rid: Rid::Invalid,
            size: [0; 2],
        };
        texture.fill(texels, size, bytes);
        texture.rid = texture.resource.get_rid();
        texture
    }

    pub fn fill(&mut self, texels: Texels, size: [usize; 2], bytes: &[u8]) {
        let image = image_of(texels, size, bytes);
        let method = if std::mem::replace(&mut self.size, size) == size {
            "update"
        } else {
            "set_image"
        };
        self.resource.call(method, vslice![image]);
    }
}

/// What all assets have in common.
pub struct Common {
    shader: Gd<Resource>,
    /// What every rectangle is drawn with. At 1x1, its coordinates reach the shader as they are.
    /// It is clear, so that no other shader shows it as a box.
    pub blank: Rid,
    _blank: Texture,
    /// The textures of cities' images, each of which lasts until its last use.
    pub images: RefCell<HashMap<Identity, Weak<Texture>>>,
}

impl Common {
    /// It lasts only as long as an asset does, so nothing is left when the engine shuts down.
    pub fn get() -> Rc<Self> {
        thread_local!(static KEPT: RefCell<Weak<Common>> = RefCell::default());
        KEPT.with_borrow(Weak::upgrade).unwrap_or_else(|| {
            let mut shader: Gd<Resource> = instance_of("Shader");
            shader.set("code", &include_str!("parts.gdshader").to_variant());
            let blank = Texture::new(Texels::Rgba8, [1, 1], &[0; 4]);
            let common = Rc::new(Self {
                shader,
                images: RefCell::default(),
                blank: blank.rid,
                _blank: blank,
            });
            KEPT.set(Rc::downgrade(&common));
            common
        })
    }

    pub fn material(&self, pixels: Option<&Texture>, table: &Texture) -> Gd<Resource> {
        let mut material: Gd<Resource> = instance_of("ShaderMaterial");
        material.set("shader", &self.shader.to_variant());
        material.call("set_shader_parameter", vslice!["table", table.resource]);
        if let Some(pixels) = pixels {
            let width_bits = pixels.size[0].ilog2();
            material.call("set_shader_parameter", vslice!["pixels", pixels.resource]);
            material.call(
                "set_shader_parameter",
                vslice!["pixels_width_bits", width_bits],
            );
        }
        material
    }
}
