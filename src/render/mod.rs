//! Draws a plain scene into a texture with wgpu. It knows neither egui nor documents.

mod buffers;
pub(crate) mod camera;
pub(crate) mod headless;
mod pipelines;
mod renderer;
pub(crate) mod scene;
mod target;
mod uniforms;

pub(crate) use renderer::Renderer;
pub(crate) use target::Target;
