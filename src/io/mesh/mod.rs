//! Triangle meshes for other programs. Each module offers a `WRITER`, which the table of formats names.

pub(super) mod glb;
pub(super) mod obj;
pub(super) mod ply;
pub(super) mod stl;
pub(super) mod vtu;
mod writer;

pub(super) use writer::{MeshContents, MeshWriter, single_precision_origin};
