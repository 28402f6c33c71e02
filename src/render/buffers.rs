//! The scene's parts on the GPU. A part that the next scene shares is not uploaded again.

use std::collections::HashMap;
use std::sync::Arc;

use bytemuck::Pod;
use wgpu::util::DeviceExt;
use wgpu::{Buffer, BufferUsages, Device, RenderPass, RenderPipeline};

use super::scene::{Chunk, Overlay, Scene};

/// The shader makes each stroke a rectangle, drawn as a strip.
const VERTICES_PER_STROKE: u32 = 4;

#[derive(Default)]
pub(super) struct Uploads {
    chunks: Cache<Chunk, ChunkBuffers>,
    overlays: Cache<Overlay, OverlayBuffers>,
}

struct ChunkBuffers {
    vertices: Buffer,
    indices: Buffer,
}

struct OverlayBuffers {
    faces: Buffer,
    strokes: Buffer,
}

impl Uploads {
    /// Uploads the parts that are new, and frees those that the scene lacks. It must come before drawing the scene.
    pub fn update(&mut self, device: &Device, scene: &Scene) {
        self.chunks.refresh(scene.surface.iter().chain(&scene.ghost), |chunk| ChunkBuffers {
            vertices: upload(device, &chunk.vertices, BufferUsages::VERTEX),
            indices: upload(device, &chunk.indices, BufferUsages::INDEX),
        });
        self.overlays.refresh(scene.overlays.iter(), |overlay| OverlayBuffers {
            faces: upload(device, &overlay.faces, BufferUsages::VERTEX),
            strokes: upload(device, &overlay.strokes, BufferUsages::VERTEX),
        });
    }

    pub fn draw_chunks(&self, pass: &mut RenderPass<'_>, pipeline: &RenderPipeline, chunks: &[Arc<Chunk>]) {
        pass.set_pipeline(pipeline);
        for chunk in chunks.iter().filter(|chunk| !chunk.indices.is_empty()) {
            let buffers = self.chunks.buffers_of(chunk);
            pass.set_vertex_buffer(0, buffers.vertices.slice(..));
            pass.set_index_buffer(buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..chunk.indices.len() as u32, 0, 0..1);
        }
    }

    pub fn draw_faces(&self, pass: &mut RenderPass<'_>, pipeline: &RenderPipeline, overlays: &[Arc<Overlay>]) {
        pass.set_pipeline(pipeline);
        for overlay in overlays.iter().filter(|overlay| !overlay.faces.is_empty()) {
            pass.set_vertex_buffer(0, self.overlays.buffers_of(overlay).faces.slice(..));
            pass.draw(0..overlay.faces.len() as u32, 0..1);
        }
    }

    pub fn draw_strokes(&self, pass: &mut RenderPass<'_>, pipeline: &RenderPipeline, overlays: &[Arc<Overlay>]) {
        pass.set_pipeline(pipeline);
        for overlay in overlays.iter().filter(|overlay| !overlay.strokes.is_empty()) {
            pass.set_vertex_buffer(0, self.overlays.buffers_of(overlay).strokes.slice(..));
            pass.draw(0..VERTICES_PER_STROKE, 0..overlay.strokes.len() as u32);
        }
    }
}

fn upload(device: &Device, items: &[impl Pod], usage: BufferUsages) -> Buffer {
    let contents = bytemuck::cast_slice(items);
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
}

/// The buffers of each part, by the part's address. Holding the part keeps its address from being reused.
struct Cache<Part, Buffers>(HashMap<usize, (Arc<Part>, Buffers)>);

impl<Part, Buffers> Default for Cache<Part, Buffers> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<Part, Buffers> Cache<Part, Buffers> {
    /// Leaves exactly the `parts` in the cache.
    fn refresh<'a>(&mut self, parts: impl Iterator<Item = &'a Arc<Part>>, upload: impl Fn(&Part) -> Buffers)
    where
        Part: 'a,
    {
        let mut earlier = std::mem::take(&mut self.0);
        for part in parts {
            let key = address(part);
            if self.0.contains_key(&key) {
                continue;
            }
            let entry = earlier.remove(&key).unwrap_or_else(|| (part.clone(), upload(part)));
            self.0.insert(key, entry);
        }
    }

    fn buffers_of(&self, part: &Arc<Part>) -> &Buffers {
        let (_, buffers) = &self.0[&address(part)];
        buffers
    }
}

fn address<Part>(part: &Arc<Part>) -> usize {
    Arc::as_ptr(part) as usize
}
