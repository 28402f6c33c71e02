//! The textures that a scene is drawn into.

use glam::UVec2;
use wgpu::{Device, RenderPass, Texture, TextureFormat, TextureUsages, TextureView};

/// Not sRGB: the shaders blend colours as they are stored, as egui does.
pub(super) const COLOUR_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
/// Floating point, which with reversed depth is precise at every distance.
pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
/// Depth is reversed, so 0 is infinitely far.
const FARTHEST: f32 = 0.0;

/// A texture to draw into.
pub(crate) struct Target {
    /// In pixels.
    pub size: UVec2,
    pub texture: Texture,
    pub view: TextureView,
    /// With multisampling, this is drawn into and then resolved to `texture`.
    multisampled: Option<TextureView>,
    depth: TextureView,
}

impl Target {
    pub(super) fn new(device: &Device, size: UVec2, samples: u32) -> Self {
        let attachment = |format: TextureFormat| {
            create_texture(device, size, format, samples, TextureUsages::empty()).create_view(&Default::default())
        };
        let readable = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC;
        let texture = create_texture(device, size, COLOUR_FORMAT, 1, readable);
        Self {
            size,
            view: texture.create_view(&Default::default()),
            texture,
            multisampled: if samples > 1 { Some(attachment(COLOUR_FORMAT)) } else { None },
            depth: attachment(DEPTH_FORMAT),
        }
    }

    /// Begins a pass that clears the target to the background.
    pub(super) fn begin_pass<'a>(&self, encoder: &'a mut wgpu::CommandEncoder, background: [u8; 3]) -> RenderPass<'a> {
        let [r, g, b] = background.map(|channel| f64::from(channel) / f64::from(u8::MAX));
        let (view, resolve_target) = match &self.multisampled {
            Some(multisampled) => (multisampled, Some(&self.view)),
            None => (&self.view, None),
        };
        let colour = wgpu::RenderPassColorAttachment {
            view,
            resolve_target,
            depth_slice: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                store: wgpu::StoreOp::Store,
            },
        };
        let depth = wgpu::RenderPassDepthStencilAttachment {
            view: &self.depth,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(FARTHEST), store: wgpu::StoreOp::Discard }),
            stencil_ops: None,
        };
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(colour)],
            depth_stencil_attachment: Some(depth),
            ..Default::default()
        })
    }
}

fn create_texture(device: &Device, size: UVec2, format: TextureFormat, samples: u32, usage: TextureUsages) -> Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some("scene"),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: samples,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    })
}
