//! A room's walk boxes and perspective, and Alfred's route across them.

use glam::IVec2;

use crate::error::{Error, ErrorKind, Result};
use crate::formats::alfred::rooms::Room;
use crate::geometry::Rect;
use crate::source::Reader;

const BOX_COUNT: usize = 0x213;
const BOXES: usize = 0x218;
const BOX_BYTES: usize = 9;
/// How many boxes a table has room for. The hotspots follow them.
const MAX_BOXES: usize = 50;
const STEP: IVec2 = IVec2::new(6, 5);

#[derive(Default)]
pub struct Floor {
    /// The walk boxes. Each includes all four of its edges.
    pub boxes: Vec<Rect>,
    /// Whether the table holds fewer boxes than its count says.
    pub is_cut: bool,
    /// Alfred is full size from this row down.
    horizon: u16,
    divisor: u8,
    mode: u8,
}

impl Floor {
    /// Reads a room's floor. A table that ends before these fields has no boxes and no perspective.
    pub(in crate::formats::alfred) fn read(room: Room<'_>) -> Result<Self> {
        let table = room.table_head(BOXES + MAX_BOXES * BOX_BYTES)?;
        let Ok([count, low, high, divisor, mode]) =
            Reader::new(&table).at(BOX_COUNT).array("walk boxes")
        else {
            return Ok(Self::default());
        };
        let (records, _) = table[BOXES..].as_chunks::<BOX_BYTES>();
        let boxes = records.iter().take(count.into()).map(|record| {
            let [x, y, width, height] =
                [0, 2, 4, 6].map(|at| u16::from_le_bytes([record[at], record[at + 1]]));
            Rect::new(x.into(), y.into(), width.into(), height.into())
        });
        Ok(Self {
            boxes: boxes.collect(),
            is_cut: records.len() < count.into(),
            horizon: u16::from_le_bytes([low, high]),
            divisor,
            mode,
        })
    }

    /// Returns how many of his 102 rows Alfred loses with his feet at `y`.
    pub fn rows_lost(&self, y: i32) -> u8 {
        const ON_THE_MAP: u8 = 94;
        match (self.mode, self.divisor) {
            (0, 1..) => {
                ((i32::from(self.horizon) - y) / i32::from(self.divisor)).clamp(0, 101) as u8
            }
            (255, _) => ON_THE_MAP,
            _ => 0,
        }
    }

    /// Returns Alfred's position before each step, followed by the position where he stops. The
    /// route is the one that ScummVM takes.
    pub fn walk(&self, start: IVec2, wanted: IVec2) -> Result<Vec<IVec2>> {
        let moved_onto =
            |it: &Rect| IVec2::select(wanted.cmpgt(it.max()), it.max() - 1, wanted.max(it.min()));
        let goal = self
            .boxes
            .iter()
            .map(moved_onto)
            .min_by_key(|it| it.manhattan_distance(wanted));
        let goal = goal.ok_or_else(|| {
            Error::new(
                ErrorKind::Argument,
                "it has no walk boxes, so Alfred cannot walk in it",
            )
        })?;
        let mut places = vec![start];
        let route = self.route(self.box_holding(start)?, self.box_holding(goal)?)?;
        for leg in route
            .into_iter()
            .map(|it| Some(self.boxes[it]))
            .chain([None])
        {
            let mut place = places[places.len() - 1];
            let end = leg.map_or(goal, |it| place.clamp(it.min(), it.max()));
            while place != end {
                place += (end - place).clamp(-STEP, STEP);
                places.push(place);
            }
        }
        Ok(places)
    }

    fn box_holding(&self, place: IVec2) -> Result<usize> {
        let holds = |it: &Rect| place.clamp(it.min(), it.max()) == place;
        self.boxes.iter().position(holds).ok_or_else(|| {
            let first = self.boxes[0].min() + 1;
            let problem = format_args!("{},{} is in no walk box", place.x, place.y);
            Error::new(ErrorKind::Argument, problem).remedy(format_args!(
                "start Alfred within one, such as at {},{}",
                first.x, first.y
            ))
        })
    }

    /// Searches depth first for a route between two boxes, always entering the lowest-numbered
    /// neighbour.
    fn route(&self, from: usize, to: usize) -> Result<Vec<usize>> {
        let (mut route, mut entered) = (vec![from], vec![from]);
        while let Some(&current) = route.last() {
            if current == to {
                return Ok(route);
            }
            let touches =
                |a: Rect, b: Rect| a.min().cmple(b.max()).all() && b.min().cmple(a.max()).all();
            let is_next =
                |it: &usize| !entered.contains(it) && touches(self.boxes[current], self.boxes[*it]);
            match (0..self.boxes.len()).find(is_next) {
                Some(next) => [&mut route, &mut entered]
                    .into_iter()
                    .for_each(|it| it.push(next)),
                None => _ = route.pop(),
            }
        }
        Err(Error::new(
            ErrorKind::Argument,
            format_args!("no route leads from walk box {from} to walk box {to}"),
        ))
    }
}
