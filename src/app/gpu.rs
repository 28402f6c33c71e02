//! The window's graphics device: what is asked of it, and news of its loss.

use std::sync::{Arc, OnceLock};

use eframe::egui_wgpu::{WgpuConfiguration, WgpuSetup};
use egui::{Context, Vec2, ViewportCommand};

/// Asks for all that the adapter can do. The default limits allow no window over 8,192 pixels wide.
pub(super) fn configuration() -> WgpuConfiguration {
    let mut configuration = WgpuConfiguration::default();
    if let WgpuSetup::CreateNew(setup) = &mut configuration.wgpu_setup {
        setup.device_descriptor =
            Arc::new(|adapter| wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() });
    }
    configuration
}

/// Asks the system to keep the window within the largest texture, since a larger one cannot be drawn.
pub(super) fn limit_window_size(context: &Context) {
    let pixels = context.input(|input| input.max_texture_side);
    let points = (pixels as f32 / context.pixels_per_point()).floor();
    context.send_viewport_cmd(ViewportCommand::MaxInnerSize(Vec2::splat(points)));
}

/// Why the device stopped working, once it has. Clones share the answer.
#[derive(Clone, Default)]
pub(super) struct DeviceLoss(Arc<OnceLock<String>>);

impl DeviceLoss {
    /// Records the loss of `device`, and wakes the window to deal with it.
    pub fn watch(&self, device: &wgpu::Device, context: &Context) {
        let loss = self.clone();
        let context = context.clone();
        device.set_device_lost_callback(move |reason, cause| {
            // A device is destroyed whenever its window closes.
            if reason != wgpu::DeviceLostReason::Destroyed {
                loss.record(cause);
                context.request_repaint();
            }
        });
    }

    /// Only the first cause is kept.
    pub fn record(&self, cause: String) {
        self.0.get_or_init(|| cause);
    }

    pub fn cause(&self) -> Option<&str> {
        self.0.get().map(String::as_str)
    }
}
