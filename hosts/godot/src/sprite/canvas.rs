//! Draws a 2D sprite. The pixels stay indexed where possible. Otherwise the sprite is drawn from
//! one full-colour picture, like a `Sprite2D`.

use std::collections::HashMap;
use std::rc::Rc;

use godot::classes::canvas_item::{ClipChildrenMode, TextureFilter};
use godot::classes::{CanvasItem, RenderingServer};
use godot::prelude::*;

use super::playback::Drawable;
use crate::placement::rect2;
use crate::render::{ColorPicture, Filter, Picture};

pub struct Canvas {
    pub node: Gd<Node2D>,
    /// The node's settings, or `None` until Godot has asked for the first drawing.
    settings: Option<Settings>,
    picture: Option<Rc<Picture>>,
    is_in_color: bool,
    colored: Option<Rc<ColorPicture>>,
}

/// The properties that cannot change without Godot asking for a redraw.
struct Settings {
    /// The node's canvas item, if it holds our picture and nothing else.
    own_item: Option<Rid>,
    material: Rid,
    filter: Filter,
    parent: Option<Gd<CanvasItem>>,
}

/// The effects that a canvas item inherits from its ancestors.
#[derive(Clone, Copy, Default)]
struct Inherited {
    is_faded: bool,
    /// Whether the item is first drawn into a transparent buffer.
    is_grouped: bool,
}

/// Caches each ancestor's effects for one display frame, since many sprites share ancestors.
#[derive(Default)]
pub struct Ancestors(HashMap<InstanceId, Inherited>);

impl Ancestors {
    fn under(&mut self, parent: Option<&Gd<CanvasItem>>) -> Inherited {
        let Some(parent) = parent.filter(|it| it.is_instance_valid()) else {
            return Inherited::default();
        };
        if let Some(&known) = self.0.get(&parent.instance_id_unchecked()) {
            return known;
        }
        let above = self.under(parent_of(parent).as_ref());
        let inherited = Inherited {
            is_faded: above.is_faded || parent.get_modulate().a < 1.0,
            is_grouped: above.is_grouped || clips(parent) || parent.is_class("CanvasGroup"),
        };
        self.0.insert(parent.instance_id_unchecked(), inherited);
        inherited
    }
}

impl Canvas {
    pub fn new(node: Gd<Node2D>) -> Self {
        Self {
            node,
            settings: None,
            picture: None,
            is_in_color: false,
            colored: None,
        }
    }

    /// Draws the sprite after Godot has cleared the canvas item.
    pub fn draw(&mut self, drawable: Drawable<'_>) {
        let (node, item) = (self.node.clone().upcast(), self.node.get_canvas_item());
        let has_script_drawing = self.node.has_connections("draw") || self.node.has_method("_draw");
        let material = self.node.get("material").try_to::<Gd<Resource>>();
        self.settings = Some(Settings {
            own_item: (!has_script_drawing).then_some(item),
            material: material.map_or(Rid::Invalid, |it| it.get_rid()),
            filter: filter_of(&node),
            parent: parent_of(&node),
        });
        self.picture = Some(
            drawable
                .gpu_asset
                .picture(drawable.player, self.picture.as_deref()),
        );
        self.is_in_color = self.needs_color(&mut Ancestors::default());
        self.record(drawable, item, None);
    }

    /// Replaces the picture if it has changed, which costs less than asking Godot for a redraw.
    pub fn refresh(&mut self, drawable: Drawable<'_>) {
        let picture = drawable
            .gpu_asset
            .picture(drawable.player, self.picture.as_deref());
        let earlier = self.picture.replace(picture.clone());
        let is_due = match self.is_in_color {
            true => self.node.is_visible_in_tree(),
            false => earlier
                .as_ref()
                .is_none_or(|it| !it.draws_same_as(&picture)),
        };
        if is_due {
            self.replace(drawable, earlier.as_deref());
        }
    }

    /// Switches between indexed and full-colour drawing if necessary. Godot sends no notification
    /// when a node is faded or clipped, so this runs before every display frame.
    pub fn check(&mut self, drawable: Drawable<'_>, ancestors: &mut Ancestors) {
        if self.needs_color(ancestors) != self.is_in_color && self.node.is_visible_in_tree() {
            self.is_in_color = !self.is_in_color;
            self.replace(drawable, None);
        }
    }

    fn needs_color(&self, ancestors: &mut Ancestors) -> bool {
        let (Some(settings), Some(picture)) = (&self.settings, &self.picture) else {
            return false;
        };
        let node: &CanvasItem = &self.node;
        if settings.material.is_valid()
            || settings.filter == Filter::Linear
            || node.get_use_parent_material()
            || clips(node)
        {
            return true;
        }
        if !picture.has_layers && !picture.has_additive_parts {
            return false;
        }
        let inherited = ancestors.under(settings.parent.as_ref());
        // Overlapping parts that are faded separately would show through each other.
        let is_faded = || {
            inherited.is_faded || node.get_modulate().a < 1.0 || node.get_self_modulate().a < 1.0
        };
        // Our shader draws additive parts with no alpha, so a transparent target would lose them.
        let is_on_transparent = || {
            inherited.is_grouped
                || node
                    .get_viewport()
                    .is_some_and(|it| it.has_transparent_background())
        };
        (picture.has_layers && is_faded()) || (picture.has_additive_parts && is_on_transparent())
    }

    fn replace(&mut self, drawable: Drawable<'_>, earlier: Option<&Picture>) {
        let Some(item) = self.settings.as_ref().and_then(|it| it.own_item) else {
            return self.node.queue_redraw();
        };
        RenderingServer::singleton().canvas_item_clear(item);
        self.record(drawable, item, earlier);
    }

    /// Adds the draw commands to `item`. `earlier` is a picture whose material the item is known to
    /// have already.
    fn record(&mut self, drawable: Drawable<'_>, item: Rid, earlier: Option<&Picture>) {
        let (Some(settings), Some(picture)) = (&self.settings, &self.picture) else {
            return;
        };
        let (mut server, colored) = (RenderingServer::singleton(), self.colored.take());
        if !self.is_in_color {
            return picture.draw(&mut server, item, drawable.placement, earlier);
        }
        self.colored = drawable
            .gpu_asset
            .colored(drawable.player, settings.filter, colored);
        server.canvas_item_set_material(item, settings.material);
        if let Some(colored) = &self.colored {
            let target = drawable.placement.target(rect2(colored.rect));
            server.canvas_item_add_texture_rect(item, target, colored.canvas_texture);
        }
    }
}

fn parent_of(item: &CanvasItem) -> Option<Gd<CanvasItem>> {
    item.get_parent()?.try_cast().ok()
}

fn clips(item: &CanvasItem) -> bool {
    item.get_clip_children_mode() != ClipChildrenMode::DISABLED
}

/// Returns the filter that is set on the node or an ancestor. The project's default filter is
/// ignored, because it is linear unless someone has changed it.
fn filter_of(item: &Gd<CanvasItem>) -> Filter {
    match item.get_texture_filter() {
        TextureFilter::PARENT_NODE => parent_of(item).map_or(Filter::Nearest, |it| filter_of(&it)),
        TextureFilter::NEAREST => Filter::Nearest,
        _ => Filter::Linear,
    }
}
