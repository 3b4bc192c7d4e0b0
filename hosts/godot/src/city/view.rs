//! A city on the screen, with the nodes that stand in it.

use std::rc::Rc;
use std::time::Duration;

use godot::classes::RenderingServer;
use godot::prelude::*;
use retrocel::glam::{IVec2, Vec2};
use retrocel::{City, DrawList, Image, Player, Rect};

use crate::failure::Outcome;
use crate::placement::Placement;
use crate::render::{GpuAsset, Picture};

pub struct View {
    pub city: City,
    scenery: Player,
    gpu_asset: GpuAsset,
    ground: Layer,
    occupants: Vec<Occupant>,
    /// A scratch list, kept to reuse its allocation.
    list: DrawList,
}

struct Occupant {
    node: Gd<Node2D>,
    place: Vec2,
    area: Rect2,
    /// The scenery in front of the node, which is drawn again on top of it.
    front: Layer,
}

/// A separate canvas item under the node's own, which leaves the node free to draw and to have a
/// material.
struct Layer {
    item: Rid,
    shown: Option<Rc<Picture>>,
}

impl Layer {
    fn new(parent: Rid) -> Self {
        let mut server = RenderingServer::singleton();
        let item = server.canvas_item_create();
        server.canvas_item_set_parent(item, parent);
        Self { item, shown: None }
    }

    fn show(&mut self, picture: Rc<Picture>) {
        if self
            .shown
            .as_ref()
            .is_none_or(|it| !it.draws_same_as(&picture))
        {
            let mut server = RenderingServer::singleton();
            server.canvas_item_clear(self.item);
            picture.draw(
                &mut server,
                self.item,
                Placement::default(),
                self.shown.as_deref(),
            );
        }
        self.shown = Some(picture);
    }
}

impl Drop for Layer {
    fn drop(&mut self) {
        RenderingServer::singleton().free_rid(self.item);
    }
}

impl View {
    pub fn new(mut city: City, canvas_item: Rid) -> Outcome<Self> {
        let (asset, ground) = (city.asset(), Layer::new(canvas_item));
        RenderingServer::singleton().canvas_item_set_draw_behind_parent(ground.item, true);
        Ok(Self {
            city,
            scenery: Player::new(&asset),
            gpu_asset: GpuAsset::new(asset)?,
            ground,
            occupants: Vec::new(),
            list: DrawList::new(),
        })
    }

    pub fn rect(&mut self) -> Rect {
        self.city.update(&mut self.scenery);
        self.scenery.natural_view()
    }

    pub fn elapse(&mut self, seconds: f64) {
        self.scenery
            .elapse(Duration::try_from_secs_f64(seconds).unwrap_or_default());
    }

    pub fn stand(&mut self, mut node: Gd<Node2D>, place: Vec2, area: Rect2) {
        node.set_position(point(self.city.position_at(place)));
        let id = node.instance_id();
        match self
            .occupants
            .iter_mut()
            .find(|it| it.node.instance_id_unchecked() == id)
        {
            Some(occupant) => (occupant.place, occupant.area) = (place, area),
            None => {
                let parent = node
                    .get_parent()
                    .map(|it| it.cast::<Node2D>().get_canvas_item());
                let front = Layer::new(parent.unwrap_or(Rid::Invalid));
                self.occupants.push(Occupant {
                    node,
                    place,
                    area,
                    front,
                });
            }
        }
    }

    pub fn turn(&mut self, quarters: u8) -> Outcome {
        self.city.turn(quarters)?;
        (self.occupants.iter_mut()).for_each(|it| it.place = City::turned(it.place, quarters));
        Ok(())
    }

    /// Shows the latest picture, and orders the occupants from back to front.
    pub fn refresh(&mut self, node: &Gd<Node2D>) {
        self.city.update(&mut self.scenery);
        let asset = self.scenery.asset();
        let [old, new] =
            [&self.gpu_asset.asset, asset].map(|it| it.images().iter().map(Image::identity));
        if !old.eq(new)
            && let Ok(gpu_asset) = GpuAsset::new(asset.clone())
        {
            self.gpu_asset = gpu_asset;
        }
        self.ground
            .show(self.gpu_asset.picture(&self.scenery, None));

        let parent = Some(node.clone().upcast());
        (self.occupants).retain(|it| it.node.is_instance_valid() && it.node.get_parent() == parent);
        (self.occupants).sort_by(|a, b| a.place.element_sum().total_cmp(&b.place.element_sum()));
        let mut server = RenderingServer::singleton();
        // Negative indices leave the node's other children, such as a cursor, on top.
        for (index, occupant) in (i32::MIN / 2..).step_by(2).zip(&mut self.occupants) {
            let foot = self.city.position_at(occupant.place);
            occupant.node.set_position(point(foot));
            server.canvas_item_set_draw_index(occupant.node.get_canvas_item(), index);
            server.canvas_item_set_draw_index(occupant.front.item, index + 1);
            let (corner, size) = (occupant.area.position.floor(), occupant.area.size.ceil());
            let area = Rect::new(
                corner.x as i32,
                corner.y as i32,
                size.x as u32,
                size.y as u32,
            );
            self.list.clear();
            (self.city).draw_front(
                &self.scenery,
                occupant.place,
                area.translated(foot),
                &mut self.list,
            );
            let picture = self
                .gpu_asset
                .transient_picture(&self.list, occupant.front.shown.as_deref());
            occupant.front.show(picture);
        }
    }
}

pub fn point(pixel: IVec2) -> Vector2 {
    Vector2::new(pixel.x as f32, pixel.y as f32)
}
