//! The scene's parts on the GPU. A part that the next scene shares is not uploaded again.

use std::collections::HashMap;
use std::sync::Arc;

use bytemuck::Pod;
use wgpu::util::DeviceExt;
use wgpu::{Buffer, BufferUsages, Device, RenderPass, RenderPipeline};

use super::scene::{Chunk, Overlay, Scene};

/// By the address of a part. Holding the part keeps its address from being reused.
type Cache<T> = HashMap<usize, (Arc<T>, [Buffer; 2])>;

#[derive(Default)]
pub(super) struct Uploads {
    chunks: Cache<Chunk>,
    overlays: Cache<Overlay>,
}

fn address<T>(part: &Arc<T>) -> usize {
    Arc::as_ptr(part) as usize
}

fn refresh<'a, T: 'a>(
    cache: &mut Cache<T>,
    parts: impl Iterator<Item = &'a Arc<T>>,
    upload: impl Fn(&T) -> [Buffer; 2],
) {
    let mut old = std::mem::take(cache);
    for part in parts {
        let entry = || old.remove(&address(part)).unwrap_or_else(|| (part.clone(), upload(part)));
        cache.entry(address(part)).or_insert_with(entry);
    }
}

fn buffer(device: &Device, items: &[impl Pod], usage: BufferUsages) -> Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::cast_slice(items),
        usage,
    })
}

impl Uploads {
    pub fn update(&mut self, device: &Device, scene: &Scene) {
        refresh(&mut self.chunks, scene.surface.iter().chain(&scene.ghost), |chunk| {
            [buffer(device, &chunk.vertices, BufferUsages::VERTEX), buffer(device, &chunk.indices, BufferUsages::INDEX)]
        });
        refresh(&mut self.overlays, scene.overlays.iter(), |overlay| {
            [
                buffer(device, &overlay.faces, BufferUsages::VERTEX),
                buffer(device, &overlay.strokes, BufferUsages::VERTEX),
            ]
        });
    }

    pub fn draw_chunks(&self, pass: &mut RenderPass<'_>, pipeline: &RenderPipeline, chunks: &[Arc<Chunk>]) {
        pass.set_pipeline(pipeline);
        for chunk in chunks.iter().filter(|chunk| !chunk.indices.is_empty()) {
            let [vertices, indices] = &self.chunks[&address(chunk)].1;
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..chunk.indices.len() as u32, 0, 0..1);
        }
    }

    pub fn draw_overlays(
        &self,
        pass: &mut RenderPass<'_>,
        faces: &RenderPipeline,
        strokes: &RenderPipeline,
        overlays: &[Arc<Overlay>],
    ) {
        pass.set_pipeline(faces);
        for overlay in overlays.iter().filter(|overlay| !overlay.faces.is_empty()) {
            pass.set_vertex_buffer(0, self.overlays[&address(overlay)].1[0].slice(..));
            pass.draw(0..overlay.faces.len() as u32, 0..1);
        }
        pass.set_pipeline(strokes);
        for overlay in overlays.iter().filter(|overlay| !overlay.strokes.is_empty()) {
            pass.set_vertex_buffer(0, self.overlays[&address(overlay)].1[1].slice(..));
            pass.draw(0..4, 0..overlay.strokes.len() as u32);
        }
    }
}
