//! Renders a thumbnail, which is a few small pictures that outlive their asset.

use std::time::Duration;

use glam::UVec2;

use crate::render::reduce::{Downscaler, Pixel, Zoom};
use crate::viewer::scene::MAX_TEXTURE_SIDE;
use crate::{Asset, DrawList, FrameIndex, Player, Rect, Result};

const MAX_PICTURES: u64 = 64;
const PICTURES_PER_SECOND: f64 = 15.0;
/// Large items get fewer pictures, so that no thumbnail keeps the others waiting.
const MAX_PIXELS_DRAWN: u64 = 6 << 20;
const MAX_ZOOM: u32 = 4;
const SAMPLES: u32 = 4;

/// The limits on a thumbnail's size and memory.
#[derive(Clone, Copy)]
pub struct ThumbnailRequest {
    /// The maximum size of a picture, in device pixels.
    pub max_size: UVec2,
    /// The memory budget. `None` asks for the first picture only, which fills a grid quickly.
    pub bytes: Option<usize>,
}

pub struct Thumbnail {
    /// The size of each picture.
    pub size: UVec2,
    /// The pictures, each with the time at which it ends. Together they fit into one texture.
    pub pictures: Vec<(Vec<Pixel>, Duration)>,
    pub is_complete: bool,
}

impl Thumbnail {
    /// Renders the start of the item's featured animation.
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
        let mut zoom = Zoom::fitting(view.size(), request.max_size);
        zoom.times = zoom.times.min(MAX_ZOOM);
        let downscaler = Downscaler {
            zoom,
            max_samples: SAMPLES,
            backdrop: [0; 4],
        };
        let (size, rate) = (zoom.of(view.size()), player.asset().rate());
        let area = size.element_product();
        let stride = (rate.hertz() / PICTURES_PER_SECOND).round().max(1.0) as u64;
        let pictures = (MAX_PIXELS_DRAWN / u64::from(area * zoom.per.min(SAMPLES).pow(2)))
            .clamp(2, MAX_PICTURES);
        let full_length = player.loop_ticks().0.min(pictures * stride);
        let length = if request.bytes.is_some() {
            full_length
        } else {
            1
        };
        let in_texture = (MAX_TEXTURE_SIDE as u32 / size).element_product() as usize;
        let max_pictures = (request.bytes.unwrap_or(0) / (area as usize * size_of::<Pixel>()))
            .clamp(2, in_texture.max(2));

        // The view follows a sprite that walks.
        let follows = length > 1 && player.actors().any(|actor| actor.record.is_some());
        let (mut pictures, mut list) = (Vec::<(Vec<Pixel>, Duration)>::new(), DrawList::new());
        for tick in (0..length).step_by(stride as usize) {
            player.seek(tick);
            list.clear();
            player.draw(&mut list);
            let corner = if follows { player.natural_view() } else { view }.min();
            let picture = downscaler.draw(&list, corner, size);
            pictures.pop_if(|(last, _)| *last == picture);
            if pictures.len() == max_pictures {
                break;
            }
            pictures.push((picture, rate.time_of((tick + stride).min(length))));
        }
        Self {
            size,
            pictures,
            is_complete: length == full_length,
        }
    }

    /// Returns the index of the picture that shows at `time`, and how long it is until the next
    /// one.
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
