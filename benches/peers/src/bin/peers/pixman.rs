//! Draws a scene with pixman, from premultiplied 32-bit images that have flips and opacity baked
//! in.

use pixman::{Box32, Color, Filter, FormatCode, Image, Operation};
use retrocel::glam::{IVec2, UVec2, Vec2};

use retrocel::PixelOrder;
use retrocel_peers::Painter;
use retrocel_peers::scene::{BACKDROP, Compositing, Frame, Scene, premultiplied};

pub struct Pixman<'a> {
    scene: &'a Scene,
    screen: Vec<u32>,
    /// The prepared images, indexed by phase and then by look.
    images: Vec<Vec<Image<'static, 'static>>>,
}

fn image(format: FormatCode, size: UVec2, pixels: &mut [u32]) -> Image<'_, 'static> {
    Image::from_slice_mut(
        format,
        size.x as usize,
        size.y as usize,
        pixels,
        size.x as usize * 4,
        false,
    )
    .unwrap()
}

impl<'a> Pixman<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let images = scene.expand(|look, pixels| {
            let words = pixels
                .into_iter()
                .map(premultiplied)
                .map(|[r, g, b, a]| u32::from_be_bytes([a, r, g, b]));
            let art = scene.art(look);
            // A format without alpha tells pixman that it may simply copy.
            let format = if art.key.is_some() {
                FormatCode::A8R8G8B8
            } else {
                FormatCode::X8R8G8B8
            };
            let mut image = image(format, art.size, words.collect::<Vec<_>>().leak());
            image.set_filter(Filter::Nearest, &[]).unwrap();
            image
        });
        Self {
            scene,
            screen: vec![0; scene.size.element_product() as usize],
            images,
        }
    }
}

impl Painter for Pixman<'_> {
    fn paint(&mut self, frame: &Frame) {
        let scene = self.scene;
        let mut screen = image(FormatCode::A8R8G8B8, scene.size, &mut self.screen);
        if scene.clears {
            let [red, green, blue] = BACKDROP.map(|channel| u16::from(channel) * 257);
            let all = Box32 {
                x1: 0,
                y1: 0,
                x2: scene.size.x as i32,
                y2: scene.size.y as i32,
            };
            screen
                .fill_boxes(
                    Operation::Src,
                    Color::new(red, green, blue, u16::MAX),
                    &[all],
                )
                .unwrap();
        }
        for pose in &frame.poses {
            let source = &mut self.images[frame.phase][pose.look];
            let size = scene.art(pose.look).size;
            let operation = if scene.looks[pose.look].compositing == Compositing::Additive {
                Operation::Add
            } else {
                Operation::Over
            };
            let (corner, size) = match pose.turn.as_deref() {
                None => (pose.corner, size.as_ivec2()),
                Some(turn) => {
                    let (matrix, centre) =
                        (turn.transform.matrix2, pose.corner + size.as_ivec2() / 2);
                    let reach = (matrix.abs() * size.as_vec2() / 2.0).ceil().as_ivec2();
                    let back = turn.transform.inverse();
                    let start: Vec2 = back.transform_point2((centre - reach).as_vec2());
                    let row = |axis: usize| [back.x_axis[axis], back.y_axis[axis], start[axis]];
                    source
                        .set_transform([row(0), row(1), [0.0, 0.0, 1.0]])
                        .unwrap();
                    (centre - reach, reach * 2)
                }
            };
            screen.composite32(
                operation,
                source,
                None,
                IVec2::ZERO.into(),
                (0, 0),
                corner.into(),
                size.into(),
            );
        }
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        read(bytemuck::cast_slice(&self.screen), PixelOrder::Bgra);
    }
}
