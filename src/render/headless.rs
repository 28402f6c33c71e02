//! Rendering with no window, at any size.

use glam::UVec2;

use super::camera::Camera;
use super::renderer::Renderer;
use super::scene::{Scene, Style};
use super::target::Target;
use crate::core::base::error::{Error, ErrorKind, Result};
use crate::core::base::progress::Progress;

/// Larger images are drawn in tiles. Every adapter allows this size, and its rows need no padding.
const TILE: u32 = 2048;
/// A target holds red, green, blue and opacity.
const BYTES_PER_PIXEL: u32 = 4;
/// A texture can be read back without padding if its width is a multiple of this.
const ROW_ALIGNMENT: u32 = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / BYTES_PER_PIXEL;

pub(crate) fn no_driver(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Io,
        format!(
            "no graphics driver works ({cause}). On Debian, `apt-get install mesa-vulkan-drivers libvulkan1` installs one \
         that needs no GPU. The commands other than `render` work without a driver; see `drape --help`"
        ),
    )
}

impl Renderer {
    pub fn headless() -> Result<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default())).map_err(no_driver)?;
        let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).map_err(no_driver)?;
        Ok(Self::new(device, queue, Self::can_multisample(&adapter)))
    }

    /// The camera's whole image, as rows of RGB.
    pub fn image(
        &mut self,
        scene: &Scene,
        style: &Style,
        camera: &Camera,
        progress: &Progress,
    ) -> Result<Vec<[u8; 3]>> {
        let size = camera.size.as_uvec2();
        let aligned = UVec2::new(size.x.next_multiple_of(ROW_ALIGNMENT), size.y);
        let target = self.target(aligned.min(UVec2::splat(TILE)));
        let mut pixels = vec![[0; 3]; size.x as usize * size.y as usize];
        for top in (0..size.y).step_by(TILE as usize) {
            for left in (0..size.x).step_by(TILE as usize) {
                progress.stage("Drawing", top as f32 / size.y as f32)?;
                let origin = UVec2::new(left, top);
                self.draw(scene, style, camera, &target, origin);
                paste(&self.read(&target)?, target.size.x, &mut pixels, size.x, origin);
            }
        }
        Ok(pixels)
    }

    /// Waits for the target to be drawn, and returns its bytes.
    fn read(&self, target: &Target) -> Result<Vec<u8>> {
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("read back"),
            size: u64::from(BYTES_PER_PIXEL * target.size.element_product()),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(BYTES_PER_PIXEL * target.size.x),
            rows_per_image: None,
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(target.texture.as_image_copy(), destination, target.texture.size());
        self.queue.submit([encoder.finish()]);
        // A failure shows when the range is asked for.
        buffer.slice(..).map_async(wgpu::MapMode::Read, drop);
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(no_driver)?;
        Ok(buffer.slice(..).get_mapped_range().map_err(no_driver)?.to_vec())
    }
}

/// Copies a tile's bytes into an image at `origin`. What reaches past the image is left out.
fn paste(tile: &[u8], tile_width: u32, image: &mut [[u8; 3]], image_width: u32, origin: UVec2) {
    let (tile_pixels, _) = tile.as_chunks::<{ BYTES_PER_PIXEL as usize }>();
    let image_rows = image.chunks_mut(image_width as usize).skip(origin.y as usize);
    for (image_row, tile_row) in image_rows.zip(tile_pixels.chunks(tile_width as usize)) {
        for (pixel, &[r, g, b, _]) in image_row[origin.x as usize..].iter_mut().zip(tile_row) {
            *pixel = [r, g, b];
        }
    }
}
