//! Lets you lay roads and buildings on the demo's town with the mouse, while a knight walks round
//! the towers.
//!
//!     cargo run --example town [-- --script]

#[path = "common/screen.rs"]
mod screen;

use std::time::Instant;

use retrocel::glam::{Affine2, IVec2, Vec2};
use retrocel::{City, DrawList, Game, Image, Palette, Part, Player};
use winit::application::ApplicationHandler;
use winit::event::{MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use screen::Screen;

type AppResult<T = ()> = Result<T, Box<dyn std::error::Error>>;

const TITLE: &str =
    "1 road, 2 house, 3 tower, 4 works, 5 trees. Left builds, right removes, T turns";
/// The tiles that keys 1 to 5 choose, in the order that the title lists them.
const TOOLS: [u8; 5] = [43, 112, 154, 189, 8];
/// The offsets from a square to its four neighbours.
const NEIGHBOR_OFFSETS: [[i8; 2]; 4] = [[-1, 0], [0, -1], [1, 0], [0, 1]];
/// The road tile for each set of connections. Bit `n` of the index is set if the neighbour at
/// `NEIGHBOR_OFFSETS[n]` is a road.
const ROADS: [u8; 16] = [
    43, 30, 29, 38, 30, 30, 35, 39, 29, 37, 29, 42, 36, 41, 40, 43,
];
/// The corners of the streets that the knight walks along.
const ROUTE: [[f32; 2]; 4] = [[55.0, 54.0], [64.0, 54.0], [64.0, 59.0], [55.0, 59.0]];
const SECONDS_PER_STREET: f32 = 5.0;

struct Town {
    city: City,
    scenery: Player,
    knight: Player,
    route: [Vec2; 4],
    /// The knight's progress along the route, from 0 to 4.
    streets_walked: f32,
    tool: u8,
    hovered_square: Option<[u8; 2]>,
    held_button: Option<MouseButton>,
    cursor: (Image, Palette),
}

impl Town {
    fn new() -> AppResult<Self> {
        let demo = Game::demo();
        let mut city = demo.city("sc2k/town")?;
        let mut knight = Player::new(&demo.load("castlevania/knight")?);
        knight.play(1)?;
        knight.set_transform(Affine2::from_scale(Vec2::splat(0.5)));
        Ok(Self {
            scenery: Player::new(&city.asset()),
            city,
            knight,
            route: ROUTE.map(Vec2::from),
            streets_walked: 0.0,
            tool: TOOLS[0],
            hovered_square: None,
            held_button: None,
            cursor: (Image::new(3, 3, &[0; 9], None)?, Palette::new([[255; 4]])),
        })
    }

    /// Places `tile` on flat ground, and joins up the roads on and around that square.
    fn build(&mut self, square: [u8; 2], tile: u8) -> AppResult {
        // The library leaves the rules of building to the game.
        if self.city.square(square)?.terrain != 0 {
            return Ok(());
        }
        self.city.place(square, tile)?;
        let neighbors = |[a, b]: [u8; 2]| {
            NEIGHBOR_OFFSETS.map(|[da, db]| [a.wrapping_add_signed(da), b.wrapping_add_signed(db)])
        };
        for square in neighbors(square).into_iter().chain([square]) {
            let is_road = |square| {
                self.city
                    .square(square)
                    .is_ok_and(|it| ROADS.contains(&it.tile))
            };
            if is_road(square) {
                let connections = (0..)
                    .zip(neighbors(square))
                    .map(|(bit, it)| usize::from(is_road(it)) << bit);
                self.city.place(square, ROADS[connections.sum::<usize>()])?;
            }
        }
        Ok(())
    }

    fn handle_key(&mut self, key: &str) -> AppResult {
        if key == "t" {
            self.city.turn(1)?;
            self.route = self.route.map(|corner| City::turned(corner, 1));
        }
        let tool = key
            .parse()
            .ok()
            .and_then(|number: usize| TOOLS.get(number.checked_sub(1)?));
        self.tool = *tool.unwrap_or(&self.tool);
        Ok(())
    }

    fn draw(&mut self, elapsed: std::time::Duration, list: &mut DrawList) {
        self.city.update(&mut self.scenery);
        self.scenery.elapse(elapsed);
        self.knight.elapse(elapsed);
        self.streets_walked =
            (self.streets_walked + elapsed.as_secs_f32() / SECONDS_PER_STREET) % 4.0;
        let [from, to] = [0, 1].map(|next| self.route[(self.streets_walked as usize + next) % 4]);
        let place = from.lerp(to, self.streets_walked.fract());
        self.knight.set_position(self.city.position_at(place));
        self.knight.set_mirrored(to.x - to.y < from.x - from.y);

        list.clear();
        self.scenery.draw(list);
        self.knight.draw(list);
        // Whatever stands in front of the knight is drawn again, so that it hides him.
        self.city
            .draw_front(&self.scenery, place, self.knight.bounds(), list);
        for corner in self
            .hovered_square
            .into_iter()
            .flat_map(|it| self.city.outline_of(it))
        {
            list.push(Part::new(&self.cursor.0, &self.cursor.1).translated(corner - 1));
        }
    }
}

struct App {
    town: Town,
    /// The squares and tiles that `--script` has still to build, one in each display frame.
    script: Option<Vec<([u8; 2], u8)>>,
    last_frame: Instant,
    list: DrawList,
    screen: Option<Screen>,
    result: AppResult,
}

impl App {
    /// Handles one event, and returns whether the window stays open.
    fn handle_event(&mut self, event: WindowEvent) -> AppResult<bool> {
        let (town, Some(screen)) = (&mut self.town, &mut self.screen) else {
            return Ok(false);
        };
        match event {
            WindowEvent::CloseRequested => return Ok(false),
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                return town
                    .handle_key(event.logical_key.to_text().unwrap_or_default())
                    .map(|()| true);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                town.held_button = state.is_pressed().then_some(button)
            }
            WindowEvent::CursorMoved { position, .. } => {
                let pixel = IVec2::new(position.x as i32, position.y as i32);
                town.hovered_square = town.city.square_at(screen.camera().world_at(pixel));
            }
            WindowEvent::RedrawRequested => {
                match self.script.as_mut().map(Vec::pop) {
                    Some(Some((square, tile))) => town
                        .build(square, tile)
                        .and_then(|()| town.handle_key("t"))?,
                    Some(None) => return Ok(false),
                    None => {}
                }
                town.draw(
                    std::mem::replace(&mut self.last_frame, Instant::now()).elapsed(),
                    &mut self.list,
                );
                screen.window.request_redraw();
                return screen.show(&self.list).map(|_| true);
            }
            _ => return Ok(true),
        }
        if let Some((square, button)) = town.hovered_square.zip(town.held_button) {
            town.build(
                square,
                if button == MouseButton::Left {
                    town.tool
                } else {
                    0
                },
            )?;
        }
        Ok(true)
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let view = self.town.scenery.natural_view();
        match pollster::block_on(Screen::open(event_loop, TITLE, view)) {
            Ok(screen) => self.screen.insert(screen).window.request_redraw(),
            Err(error) => {
                self.result = Err(error);
                event_loop.exit();
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match self.handle_event(event) {
            Ok(true) => return,
            Ok(false) => {}
            Err(error) => self.result = Err(error),
        }
        self.screen = None;
        event_loop.exit();
    }
}

fn main() -> AppResult {
    let is_scripted = std::env::args().any(|argument| argument == "--script");
    let mut app = App {
        town: Town::new()?,
        script: is_scripted.then(|| (60..).zip(TOOLS).map(|(a, tile)| ([a, 64], tile)).collect()),
        last_frame: Instant::now(),
        list: DrawList::new(),
        screen: None,
        result: Ok(()),
    };
    EventLoop::new()?.run_app(&mut app)?;
    app.result
}
