//! Uploads a draw list, and records it into a host's pass.

use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::atlas::{Atlas, User};
use super::instance::{INSTANCE_BYTES, PlacedImage, instance};
use super::pipeline::{Pipelines, Target};
use super::view::{View, ViewUniform};
use super::{catch_errors, device_lost, driver, gpu_error};
use crate::asset::{Asset, Blend, Content, Image, Palette};
use crate::draw::DrawList;
use crate::error::Result;

/// The amount that one [`GpuRenderer::prepare`] uploaded, and the cost of rendering its list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// The number of bytes of images that were uploaded.
    pub pixel_bytes: u64,
    /// The number of bytes of palettes that were uploaded.
    pub palette_bytes: u64,
    /// The number of draw calls that [`GpuRenderer::render`] records.
    pub draw_calls: usize,
}

/// A renderer that draws a list into a host's wgpu render pass, normally in one draw call.
///
/// Images and palettes are uploaded when they are first drawn. They stay on the GPU until they are
/// released or their space is needed.
///
/// A renderer holds one list at a time. To draw several lists in one submission, create a renderer
/// for each with [`GpuRenderer::sharing`].
///
/// ```no_run
/// use retrocel::gpu::{GpuRenderer, View, wgpu};
/// use retrocel::{Camera, DrawList, Game, Player};
///
/// # fn host(
/// #     device: &wgpu::Device,
/// #     queue: &wgpu::Queue,
/// #     pass: &mut wgpu::RenderPass<'_>,
/// # ) -> retrocel::Result<()> {
/// let mut renderer = GpuRenderer::new(device, queue, wgpu::TextureFormat::Rgba8Unorm)?;
/// let mut list = DrawList::new();
/// Player::new(&Game::demo().load("castlevania/knight")?).draw(&mut list);
///
/// let work = renderer.prepare(&list, View::new(Camera::at([-64, -96]), 128, 128))?;
/// assert_eq!(work.draw_calls, 1);
/// renderer.render(pass);
/// # Ok(())
/// # }
/// ```
pub struct GpuRenderer {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipelines: Pipelines,
    is_linear: bool,
    view: wgpu::Buffer,
    instances: wgpu::Buffer,
    atlases: Arc<Mutex<Atlases>>,
    user: User,
    /// The bind group, and the two atlas textures that it was created for.
    bound: Option<(wgpu::BindGroup, [wgpu::Texture; 2])>,
    /// The instances of each draw call, and whether it uses the additive pipeline.
    runs: Vec<(Range<u32>, bool)>,
    /// The atlas addresses of the list's images and palettes. The vectors are reused, so that
    /// preparing a list allocates nothing.
    placed: (Vec<PlacedImage>, Vec<u32>),
}

struct Atlases {
    images: Atlas<Image>,
    palettes: Atlas<Palette>,
}

impl Atlases {
    fn new(device: &wgpu::Device) -> Self {
        Self {
            images: Atlas::new(device),
            palettes: Atlas::new(device),
        }
    }
}

impl GpuRenderer {
    /// Creates a renderer for passes that draw into `target`.
    ///
    /// The renderer needs no optional feature, and fits the limits of WebGL 2. On OpenGL outside a
    /// browser, this call first draws a test pixel and waits for it.
    ///
    /// # Errors
    /// Fails if the device's limits are too low, if it cannot draw into such a target, or if it
    /// draws the test pixel wrongly.
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        target: impl Into<Target>,
    ) -> Result<Self> {
        driver::check(device, queue)?;
        Self::unchecked(device, queue, target.into())
    }

    pub(super) fn unchecked(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        target: Target,
    ) -> Result<Self> {
        let atlases = catch_errors(device, || Ok(Atlases::new(device)))?;
        Self::with_atlases(device, queue, target, Mutex::new(atlases).into())
    }

    /// Returns another renderer that shares this one's textures, for a second list in the same
    /// submission or for another kind of target. Releasing an asset from either renderer releases
    /// it from both.
    ///
    /// # Errors
    /// Fails if the device cannot draw into such a target.
    pub fn sharing(&self, target: impl Into<Target>) -> Result<Self> {
        Self::with_atlases(
            &self.device,
            &self.queue,
            target.into(),
            self.atlases.clone(),
        )
    }

    fn with_atlases(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        target: Target,
        atlases: Arc<Mutex<Atlases>>,
    ) -> Result<Self> {
        catch_errors(device, || {
            Ok(Self {
                device: device.clone(),
                queue: queue.clone(),
                pipelines: Pipelines::new(device, target),
                is_linear: target.is_linear,
                view: buffer(
                    device,
                    size_of::<ViewUniform>() as u64,
                    wgpu::BufferUsages::UNIFORM,
                ),
                instances: buffer(device, INSTANCE_BYTES as u64, wgpu::BufferUsages::VERTEX),
                atlases,
                user: User::default(),
                bound: None,
                runs: Vec::new(),
                placed: Default::default(),
            })
        })
    }

    /// Queues the uploads for `list`. They reach the GPU with the host's next submission.
    ///
    /// # Errors
    /// Fails if the device is lost, or if its limits are too low for this list.
    /// [`GpuRenderer::render`] then draws nothing.
    pub fn prepare(&mut self, list: &DrawList, view: View) -> Result<Work> {
        self.runs.clear();
        let work = catch_errors(&self.device.clone(), || self.upload(list, view));
        // After an error, the atlases may list texels that never reached the GPU.
        let work = work.inspect_err(|_| self.release_all())?;
        self.find_runs(list);
        Ok(Work {
            draw_calls: self.runs.len(),
            ..work
        })
    }

    /// Records the prepared list into `pass`. It sets the pipeline, bind group 0 and vertex buffer
    /// 0.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        let Some((bind_group, _)) = &self.bound else {
            return;
        };
        for (run, additive) in &self.runs {
            let special = self.pipelines.additive.as_ref().filter(|_| *additive);
            pass.set_pipeline(special.unwrap_or(&self.pipelines.general));
            pass.set_bind_group(0, bind_group, &[]);
            pass.set_vertex_buffer(0, self.instances.slice(..));
            pass.draw(0..4, run.clone());
        }
    }

    /// Removes an asset's images and palettes from the GPU. Drawing the asset again uploads them
    /// again. A texture shrinks once three quarters of it is unused.
    ///
    /// This does nothing for the asset of a [`City`](crate::City) that still exists, because the
    /// city's next asset shares most of its images. The space of a dropped image is reused without
    /// this call.
    pub fn release(&mut self, asset: &Asset) {
        if matches!(asset.content(), Content::City(city) if city.strong_count() > 0) {
            return;
        }
        self.shrink(|atlases, device| {
            atlases.images.release(device, asset.images().iter());
            atlases.palettes.release(device, asset.every_palette());
        });
    }

    /// Removes all images and palettes from the GPU.
    pub fn release_all(&mut self) {
        self.shrink(|atlases, device| *atlases = Atlases::new(device));
    }

    /// Returns the size in bytes of the image and palette textures, which other renderers may
    /// share.
    pub fn texture_bytes(&self) -> u64 {
        let atlases = locked(&self.atlases);
        atlases.images.bytes() + atlases.palettes.bytes()
    }

    /// Runs `replace` on the atlases. The prepared list still draws from the old textures until the
    /// next list is prepared.
    fn shrink(&self, replace: impl FnOnce(&mut Atlases, &wgpu::Device)) {
        // If the device refuses even the smallest atlas, the next `prepare` reports the error.
        let _ = catch_errors(&self.device, || {
            replace(&mut locked(&self.atlases), &self.device);
            Ok(())
        });
    }

    fn upload(&mut self, list: &DrawList, view: View) -> Result<Work> {
        let uniform = view.uniform(self.is_linear);
        self.stage(&self.view, size_of::<ViewUniform>())?
            .copy_from_slice(bytemuck::bytes_of(&uniform));
        if list.entries().is_empty() {
            return Ok(Work::default());
        }
        let shared = self.atlases.clone();
        let atlases = &mut *locked(&shared);
        let (device, queue, user) = (&self.device, &self.queue, &self.user);
        let pixel_bytes = atlases
            .images
            .make_resident(device, queue, user, list.images())?;
        let palette_bytes = atlases
            .palettes
            .make_resident(device, queue, user, list.palettes())?;
        self.bind(atlases);
        self.upload_instances(atlases, list)?;
        Ok(Work {
            pixel_bytes,
            palette_bytes,
            draw_calls: 0,
        })
    }

    fn upload_instances(&mut self, atlases: &Atlases, list: &DrawList) -> Result<()> {
        let (bytes, max_bytes) = (
            list.entries().len() * INSTANCE_BYTES,
            self.device.limits().max_buffer_size,
        );
        if bytes as u64 > max_bytes {
            let problem = format_args!(
                "the list's parts take {bytes} bytes, and the GPU device's buffers hold {max_bytes}"
            );
            return Err(gpu_error(problem)
                .remedy("draw fewer at once, or ask the device for higher limits"));
        }
        if bytes as u64 > self.instances.size() {
            let size = (bytes.next_power_of_two() as u64).min(max_bytes);
            self.instances = buffer(&self.device, size, wgpu::BufferUsages::VERTEX);
        }
        let (images, palettes) = &mut self.placed;
        let place = |image| PlacedImage::new(image, atlases.images.address(image));
        images.clear();
        images.extend(list.images().iter().map(place));
        palettes.clear();
        palettes.extend(
            list.palettes()
                .iter()
                .map(|it| atlases.palettes.address(it)),
        );
        let (images, palettes) = &self.placed;
        let mut staged = self.stage(&self.instances, bytes)?;
        let (slots, _) = staged.slice(..).into_chunks::<INSTANCE_BYTES>();
        slots.write_iter(list.entries().iter().map(|entry| {
            bytemuck::cast(instance(
                entry,
                list.placement_of(entry),
                images[entry.image as usize],
                palettes[entry.palette as usize],
            ))
        }));
        Ok(())
    }

    /// Returns staging memory for the start of `buffer`. Staging fails on a lost device, which
    /// reveals the loss without replacing the host's callback.
    fn stage(&self, buffer: &wgpu::Buffer, bytes: usize) -> Result<wgpu::QueueWriteBufferView> {
        let size = NonZeroU64::new(bytes as u64).expect("nothing empty is staged");
        self.queue
            .write_buffer_with(buffer, 0, size)
            .ok_or_else(device_lost)
    }

    fn bind(&mut self, atlases: &Atlases) {
        let textures = [
            atlases.images.texture().clone(),
            atlases.palettes.texture().clone(),
        ];
        if self
            .bound
            .as_ref()
            .is_some_and(|(_, bound)| *bound == textures)
        {
            return;
        }
        let [images, palettes] = textures
            .each_ref()
            .map(|texture| texture.create_view(&Default::default()));
        let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipelines.bindings,
            entries: &[
                entry(0, self.view.as_entire_binding()),
                entry(1, wgpu::BindingResource::TextureView(&images)),
                entry(2, wgpu::BindingResource::TextureView(&palettes)),
            ],
        });
        self.bound = Some((group, textures));
    }

    fn find_runs(&mut self, list: &DrawList) {
        let entries = list.entries();
        if self.pipelines.additive.is_none() {
            return self
                .runs
                .extend((!entries.is_empty()).then_some((0..entries.len() as u32, false)));
        }
        let mut start = 0;
        for run in entries.chunk_by(|a, b| a.blend == b.blend) {
            let end = start + run.len() as u32;
            self.runs
                .push((start..end, run[0].blend == Blend::Additive));
            start = end;
        }
    }
}

impl std::fmt::Debug for GpuRenderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GpuRenderer")
            .field("texture_bytes", &self.texture_bytes())
            .finish_non_exhaustive()
    }
}

fn locked(atlases: &Mutex<Atlases>) -> MutexGuard<'_, Atlases> {
    atlases.lock().unwrap_or_else(PoisonError::into_inner)
}

fn buffer(device: &wgpu::Device, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("retrocel"),
        size,
        usage: usage | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    })
}
