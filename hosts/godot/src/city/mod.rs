//! The `RetrocelCity2D` node's properties and methods.

mod squares;
mod view;

use godot::classes::notify::CanvasItemNotification as Notification;
use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::City;
use retrocel::glam::Vec2;

use crate::failure::{Failure, Outcome, record};
use crate::game::RetrocelGame;
use crate::placement::rect2;
use squares::{checked_u8, square_of};
use view::View;

/// The value that Godot's own tile maps return for no cell.
const NO_SQUARE: Vector2i = Vector2i::new(-1, -1);

/// A SimCity 2000 city as a map of 128 by 128 squares that can be read and changed.
///
/// On the screen, a square's x runs down to the right, and its y runs down to the left. Points are
/// in the node's own coordinates. A change paints and uploads only the blocks that it touches, and
/// a change that fails has no effect. A scene stores `game` and `item`, but none of the changes.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct RetrocelCity2D {
    /// The game that supplies the art and the city. When the game opens another source, the city is
    /// loaded again from the start.
    #[export]
    #[var(set)]
    game: Option<Gd<RetrocelGame>>,

    /// The name of a city from the game's `get_items`. An empty name gives flat ground.
    #[export]
    #[var(set)]
    item: GString,

    /// Whether the city's water and traffic move.
    #[export]
    #[init(val = true)]
    playing: bool,

    /// The city, which is loaded on first use so that a scene can set the properties in any order.
    view: Option<Outcome<View>>,
    /// The message of the last call that returns an error code, if that call failed.
    last_error: String,
    base: Base<Node2D>,
}

/// A script on the node would override `_process` and `_draw`, so notifications are used instead.
#[godot_api]
impl INode2D for RetrocelCity2D {
    fn on_notification(&mut self, what: Notification) {
        match what {
            Notification::ENTER_TREE => self.base_mut().set_process_internal(true),
            Notification::INTERNAL_PROCESS => {
                let seconds = self.base().get_process_delta_time() * f64::from(self.playing);
                self.view()
                    .into_iter()
                    .for_each(|view| view.elapse(seconds));
                // Deferring lets changes that scripts make later in this display frame show at
                // once.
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

    /// Returns `OK` if the city has loaded, or else the reason that it has not.
    #[func]
    fn get_error(&mut self) -> Code {
        self.view()
            .map_or_else(|failure| failure.code, |_| Code::OK)
    }

    /// Returns why the city has not loaded, or else why the last change failed. The string is empty
    /// if nothing failed.
    #[func]
    fn get_error_message(&mut self) -> String {
        let failure = self.view().err();
        failure.map_or(self.last_error.clone(), |failure| failure.message)
    }

    /// Returns the rectangle that the whole city's picture covers.
    #[func]
    fn get_rect(&mut self) -> Rect2 {
        self.view()
            .map(|view| rect2(view.rect()))
            .unwrap_or_default()
    }

    /// Returns a square's `land`, `water`, `terrain`, `tile`, `zone`, `corners`, `overlay`,
    /// `traffic`, `needs_power`, `has_power`, `is_wet` and `is_flipped`. The dictionary is empty
    /// for a square that is off the map.
    #[func]
    fn get_square(&mut self, square: Vector2i) -> VarDictionary {
        self.query(|city| {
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

    /// Places a tile with its leftmost square at `square`, so that it extends towards higher x and
    /// lower y. Any building that it overlaps is removed entirely.
    #[func]
    fn place(&mut self, square: Vector2i, tile: i64) -> Code {
        self.change(|view| {
            Ok(view
                .city
                .place(square_of(square)?, checked_u8("the tile", tile)?)?)
        })
    }

    /// Removes whatever stands on a square, including the other squares of a larger building.
    #[func]
    fn remove(&mut self, square: Vector2i) -> Code {
        self.change(|view| Ok(view.city.remove(square_of(square)?)?))
    }

    /// Returns the side of a tile in squares, from 1 to 4, or 0 if there is no such tile.
    #[func]
    fn get_footprint(tile: i64) -> i64 {
        u8::try_from(tile).map_or(0, |tile| City::footprint(tile).into())
    }

    /// Returns the leftmost square of the building on `square`, or (-1, -1) if there is none.
    #[func]
    fn building_at(&mut self, square: Vector2i) -> Vector2i {
        self.query(|city| city.building_at(square_of(square).ok()?))
            .map_or(NO_SQUARE, vector)
    }

    /// Returns the square whose ground lies at a point, such as `get_local_mouse_position()`, or
    /// (-1, -1) if there is none.
    #[func]
    fn square_at(&mut self, point: Vector2) -> Vector2i {
        let pixel = Vec2::new(point.x, point.y).floor().as_ivec2();
        self.query(|city| city.square_at(pixel))
            .map_or(NO_SQUARE, vector)
    }

    /// Returns the centre of a square's ground. Fractional coordinates give a point between
    /// squares, which follows slopes.
    #[func]
    fn position_of(&mut self, square: Vector2) -> Vector2 {
        self.query(|city| Some(view::point(city.position_at([square.x, square.y]))))
            .unwrap_or_default()
    }

    /// Returns the far, right, near and left corners of a square's ground. The array is empty for a
    /// square that is off the map.
    #[func]
    fn outline_of(&mut self, square: Vector2i) -> PackedVector2Array {
        let square = square_of(square)
            .ok()
            .filter(|it| it.iter().all(|&it| it < City::SIDE));
        let corners = self.query(|city| Some(city.outline_of(square?)));
        corners.into_iter().flatten().map(view::point).collect()
    }

    /// Stands one of this node's children on a square, or between squares, so that whatever is in
    /// front hides it. `area` must contain all that the child draws, measured from the child's
    /// position. The child stays there, even when the view turns, until `stand` is called again or
    /// the child leaves this node.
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

    /// Turns the view clockwise by quarter turns. As in the game, every square gets new
    /// coordinates, which `turned` returns.
    #[func]
    fn turn(&mut self, #[opt(default = 1)] quarters: i64) -> Code {
        self.change(|view| view.turn(quarters.rem_euclid(4) as u8))
    }

    /// Returns the coordinates that a square, or a place between squares, has after `turn`.
    #[func]
    fn turned(square: Vector2, #[opt(default = 1)] quarters: i64) -> Vector2 {
        let after = City::turned([square.x, square.y], quarters.rem_euclid(4) as u8);
        Vector2::new(after.x, after.y)
    }

    /// Returns the direction that the view faces, from 0 to 3. Each quarter turn lowers it by one.
    #[func]
    fn get_compass(&mut self) -> i64 {
        self.query(|city| Some(city.compass().into()))
            .unwrap_or_default()
    }

    /// Returns the size of the tiles: `small`, `medium` or `large`.
    #[func]
    fn get_tile_size(&mut self) -> String {
        self.query(|city| Some(city.size().name().to_owned()))
            .unwrap_or_default()
    }

    /// Sets the size of the tiles to `small`, `medium` or `large`. Squares keep their coordinates.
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

    fn query<T>(&mut self, read: impl FnOnce(&City) -> Option<T>) -> Option<T> {
        read(&self.view().ok()?.city)
    }

    fn change(&mut self, change: impl FnOnce(&mut View) -> Outcome) -> Code {
        let outcome = self.view().and_then(change);
        record(outcome, &mut self.last_error)
    }
}

fn vector([a, b]: [u8; 2]) -> Vector2i {
    Vector2i::new(a.into(), b.into())
}
