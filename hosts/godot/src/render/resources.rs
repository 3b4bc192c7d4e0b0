//! Wrappers for Godot's textures and materials. Their methods are called by name, because
//! generating bindings for every class would make the build take several times as long.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use godot::classes::ClassDb;
use godot::prelude::*;
use retrocel::Identity;

/// The values of Godot's `Image.Format` that the add-on uses.
#[derive(Clone, Copy)]
pub enum ImageFormat {
    Rg8 = 3,
    Rgba8 = 5,
}

pub fn instance_of<T: Inherits<Object>>(class: &str) -> Gd<T> {
    ClassDb::singleton().instantiate(class).to()
}

pub fn image_of(format: ImageFormat, size: [usize; 2], bytes: &[u8]) -> Gd<Resource> {
    let mut image: Gd<Resource> = instance_of("Image");
    let ([width, height], bytes) = (size.map(|side| side as i64), PackedByteArray::from(bytes));
    image.call(
        "set_data",
        vslice![width, height, false, format as i64, bytes],
    );
    image
}

pub struct Texture {
    resource: Gd<Resource>,
    pub rid: Rid,
    size: [usize; 2],
}

impl Texture {
    pub fn new(format: ImageFormat, size: [usize; 2], bytes: &[u8]) -> Self {
        let mut texture = Self {
            resource: instance_of("ImageTexture"),
            rid: Rid::Invalid,
            size: [0; 2],
        };
        texture.fill(format, size, bytes);
        texture.rid = texture.resource.get_rid();
        texture
    }

    pub fn fill(&mut self, format: ImageFormat, size: [usize; 2], bytes: &[u8]) {
        let image = image_of(format, size, bytes);
        let method = if std::mem::replace(&mut self.size, size) == size {
            "update"
        } else {
            "set_image"
        };
        self.resource.call(method, vslice![image]);
    }
}

/// The resources that all assets share.
pub struct SharedResources {
    shader: Gd<Resource>,
    /// The placeholder texture that rectangles are drawn with. Its size is 1x1, so texture
    /// coordinates reach the shader unscaled. It is transparent, so that no other shader shows it
    /// as a box.
    pub blank: Rid,
    _blank: Texture,
    /// The textures of cities' images. Each is freed when its last user is dropped.
    pub images: RefCell<HashMap<Identity, Weak<Texture>>>,
}

impl SharedResources {
    /// Returns the shared resources, creating them if necessary. They live only as long as some
    /// asset does, so nothing is left when the engine shuts down.
    pub fn get() -> Rc<Self> {
        thread_local!(static CURRENT: RefCell<Weak<SharedResources>> = RefCell::default());
        CURRENT.with_borrow(Weak::upgrade).unwrap_or_else(|| {
            let mut shader: Gd<Resource> = instance_of("Shader");
            shader.set("code", &include_str!("parts.gdshader").to_variant());
            let blank = Texture::new(ImageFormat::Rgba8, [1, 1], &[0; 4]);
            let common = Rc::new(Self {
                shader,
                images: RefCell::default(),
                blank: blank.rid,
                _blank: blank,
            });
            CURRENT.set(Rc::downgrade(&common));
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
