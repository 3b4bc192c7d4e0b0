//! A thumbnail's few small pictures, which outlive the asset that they were taken of.

use std::time::Duration;

use glam::UVec2;

use crate::render::reduce::{Downscaler, Pixel, Zoom};
use crate::viewer::scene::MAX_TEXTURE_SIDE;
use crate::{Asset, DrawList, FrameIndex, Player, Rect, Result};

const MOST_PICTURES: u64 = 64;
const PICTURES_PER_SECOND: f64 = 15.0;
/// Large items get fewer pictures, so that no thumbnail keeps the others waiting.
const MOST_PIXELS_DRAWN: u64 = 6 << 20;
const MOST_ZOOM: u32 = 4;
const SAMPLES: u32 = 4;

/// What a thumbnail may take.
#[derive(Clone, Copy)]
pub struct ThumbnailRequest {
    /// In device pixels.
    pub room: UVec2,
    /// `None` asks for the first picture alone, which fills a grid at once.
    pub bytes: Option<usize>,
}

pub struct Thumbnail {
    /// The size of each picture.
    pub size: UVec2,
    /// With the time at which each gives way to the next. They fit into one texture.
    pub pictures: Vec<(Vec<Pixel>, Duration)>,
    pub is_whole: bool,
}

impl Thumbnail {
    /// The start of the featured animation.
    pub fn of_item(asset: &Asset, request: ThumbnailRequest) -> Self {
        let mut player = Player::featured(asset);
        if player.actors().len() == 1
            && player.actors().all(|actor| !actor.visible)
            && player.bounds().is_empty()
        {
            player.show_frame(0).ok();
        }
        let view = player.natural_view();
        Self::render(player, view, request)
    }

    pub fn of_frame(player: &Player, frame: FrameIndex, request: ThumbnailRequest) -> Result<Self> {
        let mut player = player.clone();
        player.show_frame(frame)?;
        let view = Some(player.bounds()).filter(|bounds| !bounds.is_empty());
        Ok(Self::render(
            player,
            view.unwrap_or(Rect::new(0, 0, 1, 1)),
            request,
        ))
    }

    fn render(mut player: Player, view: Rect, request: ThumbnailRequest) -> Self {
        let mut zoom = Zoom::fitting(view.size(), request.room);
        zoom.times = zoom.times.min(MOST_ZOOM);
        let downscaler = Downscaler {
            zoom,
            most_samples: SAMPLES,
            backdrop: [0; 4],
        };
        let (size, rate) = (zoom.of(view.size()), player.asset().rate());
        let area = size.element_product();
        let stride = (rate.hertz() / PICTURES_PER_SECOND).round().max(1.0) as u64;
        let pictures = (MOST_PIXELS_DRAWN / u64::from(area * zoom.per.min(SAMPLES).pow(2)))
            .clamp(2, MOST_PICTURES);
        let whole = player.loop_ticks().0.min(pictures * stride);
        let length = if request.bytes.is_some() { whole } else { 1 };
        let in_texture = (MAX_TEXTURE_SIDE as u32 / size).element_product() as usize;
        let most = (request.bytes.unwrap_or(0) / (area as usize * size_of::<Pixel>()))
            .clamp(2, in_texture.max(2));

        // A sprite that walks is followed.
        let follows = length > 1 && player.actors().any(|actor| actor.record.is_some());
        let (mut pictures, mut list) = (Vec::<(Vec<Pixel>, Duration)>::new(), DrawList::new());
        for tick in (0..length).step_by(stride as usize) {
            player.seek(tick);
            list.clear();
            player.draw(&mut list);
            let corner = if follows { player.natural_view() } else { view }.min();
            let picture = downscaler.take(&list, corner, size);
            pictures.pop_if(|(last, _)| *last == picture);
            if pictures.len() == most {
                break;
            }
            pictures.push((picture, rate.time_of((tick + stride).min(length))));
        }
        Self {
            size,
            pictures,
            is_whole: length == whole,
        }
    }

    /// The picture that shows at `time`, and how long until another does.
    pub fn at(&self, time: Duration) -> (usize, Option<Duration>) {
        let [_, .., (_, length)] = &self.pictures[..] else {
            return (0, None);
        };
        let time = Duration::from_nanos_u128(time.as_nanos() % length.as_nanos());
        let position = self.pictures.partition_point(|(_, end)| *end <= time);
        (position, Some(self.pictures[position].1 - time))
    }

    pub fn bytes(&self) -> usize {
        self.pictures.len() * self.size.element_product() as usize * size_of::<Pixel>()
    }
}
