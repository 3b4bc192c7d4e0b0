//! The `RetrocelCity2D` node: here its properties and methods.

mod squares;
mod view;

use godot::classes::notify::CanvasItemNotification as Notice;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::City;
use retrocel::glam::Vec2;

use crate::failure::{Failure, Outcome};
use crate::game::RetrocelGame;
use crate::placement::rect2;
use squares::{narrowed, square_of};
use view::View;

/// What Godot's own maps give for no cell.
const NOWHERE: Vector2i = Vector2i::new(-1, -1);

/// A SimCity 2000 city as a map of 128 by 128 squares that can be read and changed.
///
/// A square's x runs down to the right, and its y down to the left. Places are in the node's own
/// coordinates. A change paints and uploads only the blocks that it touches, and one that fails
/// changes nothing. A scene stores `game` and `item`, and none of the changes.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct RetrocelCity2D {
    /// Where the art and the city come from. When it opens another source, the city starts afresh.
    #[export]
    #[var(set)]
    game: Option<Gd<RetrocelGame>>,

    /// A city among the game's `get_items`, or nothing for flat ground.
    #[export]
    #[var(set)]
    item: GString,

    /// Whether its water and traffic move.
    #[export]
    #[init(val = true)]
    playing: bool,

    /// It is `None` until it is needed, so that a scene can set the properties in any order.
    view: Option<Outcome<View>>,
    /// Why the last call that returns an error failed.
    refusal: String,
    base: Base<Node2D>,
}

/// A script on the node would replace `_process` and `_draw`, so neither is used.
#[godot_api]
impl INode2D for RetrocelCity2D {
    fn on_notification(&mut self, what: Notice) {
        match what {
            Notice::ENTER_TREE => self.base_mut().set_process_internal(true),
            Notice::INTERNAL_PROCESS => {
                let seconds = self.base().get_process_delta_time() * f64::from(self.playing);
                self.view()
                    .into_iter()
                    .for_each(|view| view.elapse(seconds));
                // What scripts change later in this frame is to show in it.
                self.base_mut().call_deferred("_refresh", &[]);
            }
            _ => {}
        }
    }
}

#[godot_api]
impl RetrocelCity2D {
    #[func]
    fn set_game(&mut self, game: Option<Gd<RetrocelGame>>) {
        if game == self.game {
            return;
        }
        let follow = self.base().callable("_follow_game");
        RetrocelGame::follow(&mut self.game, game, &follow);
        self.view = None;
    }

    #[func]
    fn _follow_game(&mut self) {
        self.view = None;
    }

    #[func]
    fn _refresh(&mut self) {
        let node = self.base().clone();
        if let Some(Ok(view)) = &mut self.view {
            view.refresh(&node);
        }
    }

    #[func]
    fn set_item(&mut self, item: GString) {
        if item != self.item {
            (self.item, self.view) = (item, None);
        }
    }

    /// `OK` if the city has loaded.
    #[func]
    fn get_error(&mut self) -> Code {
        self.view()
            .map_or_else(|failure| failure.code, |_| Code::OK)
    }

    /// Why the city has not loaded, or else why the last change failed; or nothing.
    #[func]
    fn get_error_message(&mut self) -> String {
        let failure = self.view().err();
        failure.map_or(self.refusal.clone(), |failure| failure.message)
    }

    /// The rectangle of its whole picture.
    #[func]
    fn get_rect(&mut self) -> Rect2 {
        self.view()
            .map(|view| rect2(view.rect()))
            .unwrap_or_default()
    }

    /// A square's `land`, `water`, `terrain`, `tile`, `zone`, `corners`, `overlay`, `traffic`,
    /// `needs_power`, `has_power`, `is_wet` and `is_flipped`. It is empty off the map.
    #[func]
    fn get_square(&mut self, square: Vector2i) -> VarDictionary {
        self.ask(|city| {
            Some(squares::to_dictionary(
                city.square(square_of(square).ok()?).ok()?,
            ))
        })
        .unwrap_or_default()
    }

    /// Writes some fields of one square exactly as given. To put up a building, use `place`.
    #[func]
    fn set_square(&mut self, square: Vector2i, fields: VarDictionary) -> Code {
        self.change(|view| {
            let square = square_of(square)?;
            let contents = squares::with_fields(view.city.square(square)?, &fields)?;
            Ok(view.city.set_square(square, contents)?)
        })
    }

    /// Puts a tile with its leftmost square here, reaching towards higher x and lower y. Whatever it
    /// overlaps is removed whole.
    #[func]
    fn place(&mut self, square: Vector2i, tile: i64) -> Code {
        self.change(|view| {
            Ok(view
                .city
                .place(square_of(square)?, narrowed("the tile", tile)?)?)
        })
    }

    /// Removes all of what stands on a square.
    #[func]
    fn remove(&mut self, square: Vector2i) -> Code {
        self.change(|view| Ok(view.city.remove(square_of(square)?)?))
    }

    /// How many squares a tile takes each way, from 1 to 4; or 0 if there is no such tile.
    #[func]
    fn get_footprint(tile: i64) -> i64 {
        u8::try_from(tile).map_or(0, |tile| City::footprint(tile).into())
    }

    /// The leftmost square of what stands on this one, or (-1, -1).
    #[func]
    fn building_at(&mut self, square: Vector2i) -> Vector2i {
        self.ask(|city| city.building_at(square_of(square).ok()?))
            .map_or(NOWHERE, vector)
    }

    /// The square whose ground lies at a point, such as `get_local_mouse_position()`; or (-1, -1).
    #[func]
    fn square_at(&mut self, point: Vector2) -> Vector2i {
        let pixel = Vec2::new(point.x, point.y).floor().as_ivec2();
        self.ask(|city| city.square_at(pixel))
            .map_or(NOWHERE, vector)
    }

    /// The middle of a square's ground. With fractions it lies between squares, and follows slopes.
    #[func]
    fn position_of(&mut self, square: Vector2) -> Vector2 {
        self.ask(|city| Some(view::point(city.position_at([square.x, square.y]))))
            .unwrap_or_default()
    }

    /// The corners of a square's ground: far, right, near and left. It is empty off the map.
    #[func]
    fn outline_of(&mut self, square: Vector2i) -> PackedVector2Array {
        let square = square_of(square)
            .ok()
            .filter(|it| it.iter().all(|&it| it < City::SIDE));
        let corners = self.ask(|city| Some(city.outline_of(square?)));
        corners.into_iter().flatten().map(view::point).collect()
    }

    /// Stands one of this node's children at a square, or between squares, where whatever is in front
    /// hides it. `area` must hold all that the child draws, measured from its position. The child stays
    /// there, through turns too, until this is called again or it leaves this node.
    #[func]
    fn stand(
        &mut self,
        child: Option<Gd<Node2D>>,
        square: Vector2,
        #[opt(default = Rect2::from_components(-32.0, -80.0, 64.0, 96.0))] area: Rect2,
    ) -> Code {
        let node = self.base().clone();
        self.change(|view| {
            let child = child.filter(|it| it.get_parent() == Some(node.clone().upcast()));
            let problem = "only a child of the city can stand in it";
            let child = child.ok_or(Failure::new(Code::ERR_INVALID_PARAMETER, problem))?;
            view.stand(child, Vec2::new(square.x, square.y), area);
            Ok(())
        })
    }

    /// Turns the view clockwise. As in the game, every square gets new coordinates, which `turned` gives.
    #[func]
    fn turn(&mut self, #[opt(default = 1)] quarters: i64) -> Code {
        self.change(|view| view.turn(quarters.rem_euclid(4) as u8))
    }

    /// Where a square, or a place between squares, is after `turn`.
    #[func]
    fn turned(square: Vector2, #[opt(default = 1)] quarters: i64) -> Vector2 {
        let after = City::turned([square.x, square.y], quarters.rem_euclid(4) as u8);
        Vector2::new(after.x, after.y)
    }

    /// Which way the view faces, from 0 to 3. Each quarter turn lowers it by one.
    #[func]
    fn get_compass(&mut self) -> i64 {
        self.ask(|city| Some(city.compass().into()))
            .unwrap_or_default()
    }

    /// `small`, `medium` or `large`.
    #[func]
    fn get_tile_size(&mut self) -> String {
        self.ask(|city| Some(city.size().name().to_owned()))
            .unwrap_or_default()
    }

    /// Paints it in `small`, `medium` or `large` tiles from now on. Squares keep their coordinates.
    #[func]
    fn set_tile_size(&mut self, size: String) -> Code {
        self.change(|view| Ok(view.city.set_size(size.parse()?)?))
    }
}

impl RetrocelCity2D {
    fn view(&mut self) -> Outcome<&mut View> {
        let view = self.view.take().unwrap_or_else(|| self.load());
        self.view.insert(view).as_mut().map_err(|it| it.clone())
    }

    fn load(&self) -> Outcome<View> {
        let unset = Failure::new(Code::ERR_UNCONFIGURED, "the city has no game");
        let game = self.game.clone().ok_or(unset)?.bind_mut().game()?;
        let city = match self.item.is_empty() {
            true => game.flat_city()?,
            false => game.city(&self.item.to_string())?,
        };
        View::new(city, self.base().get_canvas_item())
    }

    fn ask<T>(&mut self, question: impl FnOnce(&City) -> Option<T>) -> Option<T> {
        question(&self.view().ok()?.city)
    }

    fn change(&mut self, change: impl FnOnce(&mut View) -> Outcome) -> Code {
        let outcome = self.view().and_then(change);
        let Failure { code, message } = outcome.err().unwrap_or(Failure::new(Code::OK, ""));
        self.refusal = message;
        code
    }
}

fn vector([a, b]: [u8; 2]) -> Vector2i {
    Vector2i::new(a.into(), b.into())
}
