//! Draws a 2D sprite: indexed if it can, and else from one picture in colour, as a `Sprite2D` is.

use std::collections::HashMap;
use std::rc::Rc;

use godot::classes::canvas_item::{ClipChildrenMode, TextureFilter};
use godot::classes::{CanvasItem, RenderingServer};
use godot::prelude::*;

use super::live::Subject;
use crate::placement::rect2;
use crate::stock::{Colored, Filter, Picture};

pub struct Canvas {
    pub node: Gd<Node2D>,
    /// It is `None` until Godot has asked for the first drawing.
    settings: Option<Settings>,
    picture: Option<Rc<Picture>>,
    is_in_color: bool,
    colored: Option<Rc<Colored>>,
}

/// What cannot change without Godot asking for a new drawing.
struct Settings {
    /// The node's canvas item, if it holds our picture and nothing else.
    own_item: Option<Rid>,
    material: Rid,
    filter: Filter,
    parent: Option<Gd<CanvasItem>>,
}

/// What a canvas item's ancestors do to it.
#[derive(Clone, Copy, Default)]
struct Inherited {
    is_faded: bool,
    /// Whether it is drawn into a clear buffer first.
    is_grouped: bool,
}

/// Remembers each ancestor for one frame, since many sprites have the same.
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

    /// For when Godot has emptied the canvas item.
    pub fn draw(&mut self, subject: Subject<'_>) {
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
            subject
                .stock
                .picture(subject.player, self.picture.as_deref()),
        );
        self.is_in_color = self.needs_color(&mut Ancestors::default());
        self.record(subject, item, None);
    }

    /// Replaces the picture if it has changed, which costs less than asking Godot for a redraw.
    pub fn refresh(&mut self, subject: Subject<'_>) {
        let picture = subject
            .stock
            .picture(subject.player, self.picture.as_deref());
        let earlier = self.picture.replace(picture.clone());
        let is_due = match self.is_in_color {
            true => self.node.is_visible_in_tree(),
            false => earlier.as_ref().is_none_or(|it| !it.is_like(&picture)),
        };
        if is_due {
            self.replace(subject, earlier.as_deref());
        }
    }

    /// Godot gives no notice when a node is faded or clipped, so this is called before each frame is drawn.
    pub fn check(&mut self, subject: Subject<'_>, ancestors: &mut Ancestors) {
        if self.needs_color(ancestors) != self.is_in_color && self.node.is_visible_in_tree() {
            self.is_in_color = !self.is_in_color;
            self.replace(subject, None);
        }
    }

    fn needs_color(&self, ancestors: &mut Ancestors) -> bool {
        let (Some(settings), Some(picture)) = (&self.settings, &self.picture) else {
            return false;
        };
        let node: &CanvasItem = &self.node;
        if settings.material.is_valid()
            || settings.filter == Filter::Smooth
            || node.get_use_parent_material()
            || clips(node)
        {
            return true;
        }
        if !picture.has_layers && !picture.has_light {
            return false;
        }
        let inherited = ancestors.under(settings.parent.as_ref());
        // Layers that fade one by one show through each other.
        let is_faded = || {
            inherited.is_faded || node.get_modulate().a < 1.0 || node.get_self_modulate().a < 1.0
        };
        // Our shader adds light with no alpha, so on a clear target it would be lost.
        let is_on_clear = || {
            inherited.is_grouped
                || node
                    .get_viewport()
                    .is_some_and(|it| it.has_transparent_background())
        };
        (picture.has_layers && is_faded()) || (picture.has_light && is_on_clear())
    }

    fn replace(&mut self, subject: Subject<'_>, earlier: Option<&Picture>) {
        let Some(item) = self.settings.as_ref().and_then(|it| it.own_item) else {
            return self.node.queue_redraw();
        };
        RenderingServer::singleton().canvas_item_clear(item);
        self.record(subject, item, earlier);
    }

    /// `earlier` is a picture whose material the item is known to have.
    fn record(
        &mut self,
        Subject {
            stock,
            player,
            placement,
        }: Subject<'_>,
        item: Rid,
        earlier: Option<&Picture>,
    ) {
        let (Some(settings), Some(picture)) = (&self.settings, &self.picture) else {
            return;
        };
        let (mut server, colored) = (RenderingServer::singleton(), self.colored.take());
        if !self.is_in_color {
            return picture.draw(&mut server, item, placement, earlier);
        }
        self.colored = stock.colored(player, settings.filter, colored);
        server.canvas_item_set_material(item, settings.material);
        if let Some(colored) = &self.colored {
            let target = placement.target(rect2(colored.rect));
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

/// The project's own filter is linear unless it was changed, so only that of a node counts.
fn filter_of(item: &Gd<CanvasItem>) -> Filter {
    match item.get_texture_filter() {
        TextureFilter::PARENT_NODE => parent_of(item).map_or(Filter::Crisp, |it| filter_of(&it)),
        TextureFilter::NEAREST => Filter::Crisp,
        _ => Filter::Smooth,
    }
}
