//! Binary glTF 2.0. Its up is y, so (x, y, z) is written as (x, z, −y). The node's translation carries any large offset.
//! Its unit is the metre, to which a mesh with units is scaled.
//!
//! The file is a header, a chunk of JSON that describes the mesh, and a binary chunk of positions, normals and indices.

use std::io::{self, Write};

use glam::{DVec3, Vec3};
use serde_json::json;

use super::writer::{MeshContents, MeshWriter};
use crate::core::surface::flat_mesh::FlatMesh;
use crate::document::units::Units;

pub(crate) const WRITER: MeshWriter = MeshWriter { is_single_precision: true, ..MeshWriter::plain(write) };

const VERSION: usize = 2;
// glTF's codes for the types of components and for the uses of buffers.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;
/// Every number takes one word, and every chunk is a whole number of words long.
const WORD_BYTES: usize = 4;
/// A position, a normal or a triangle.
const TRIPLE_BYTES: usize = 3 * WORD_BYTES;
/// Three words for the file, and two for each chunk.
const HEADER_BYTES: usize = 7 * WORD_BYTES;

fn write(contents: &MeshContents<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mesh: &FlatMesh = contents.mesh;
    let mut description: String = describe(contents);
    while !description.len().is_multiple_of(WORD_BYTES) {
        description.push(' ');
    }
    let file_bytes: usize = HEADER_BYTES + description.len() + binary_bytes(mesh);
    out.write_all([*b"glTF", word(VERSION)?, word(file_bytes)?].as_flattened())?;

    out.write_all([word(description.len())?, *b"JSON"].as_flattened())?;
    out.write_all(description.as_bytes())?;

    out.write_all([word(binary_bytes(mesh))?, *b"BIN\0"].as_flattened())?;
    let normals = mesh.normals.iter().map(|&normal| y_up(normal).as_vec3());
    for vector in positions(contents).chain(normals) {
        out.write_all(vector.to_array().map(f32::to_le_bytes).as_flattened())?;
    }
    for corners in &mesh.triangles {
        out.write_all(corners.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}

fn describe(contents: &MeshContents<'_>) -> String {
    let mesh: &FlatMesh = contents.mesh;
    let mut min = Vec3::INFINITY;
    let mut max = Vec3::NEG_INFINITY;
    for position in positions(contents) {
        min = min.min(position);
        max = max.max(position);
    }
    let point_count: usize = mesh.points.len();
    let index_count: usize = 3 * mesh.triangles.len();
    let vector_bytes: usize = TRIPLE_BYTES * point_count;
    let index_bytes: usize = WORD_BYTES * index_count;
    let matt_grey = json!({"baseColorFactor": [0.8, 0.8, 0.8, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.5});
    let description = json!({
        "asset": {"version": "2.0", "generator": "Drape"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "translation": y_up(contents.origin * scale(contents))}],
        "materials": [{"doubleSided": true, "pbrMetallicRoughness": matt_grey}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2, "material": 0}]}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "count": point_count, "type": "VEC3", "min": min, "max": max},
            {"bufferView": 1, "componentType": FLOAT, "count": point_count, "type": "VEC3"},
            {"bufferView": 2, "componentType": UNSIGNED_INT, "count": index_count, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": 0, "byteLength": vector_bytes, "target": VERTICES},
            {"buffer": 0, "byteOffset": vector_bytes, "byteLength": vector_bytes, "target": VERTICES},
            {"buffer": 0, "byteOffset": 2 * vector_bytes, "byteLength": index_bytes, "target": INDICES},
        ],
        "buffers": [{"byteLength": binary_bytes(mesh)}],
    });
    description.to_string()
}

/// A position and a normal for each point, and then the triangles.
fn binary_bytes(mesh: &FlatMesh) -> usize {
    TRIPLE_BYTES * (2 * mesh.points.len() + mesh.triangles.len())
}

/// Numbers without units are left as they are.
fn scale(contents: &MeshContents<'_>) -> f64 {
    contents.units.map_or(1.0, |units| units.in_millimetres() / Units::Metres.in_millimetres())
}

fn positions(contents: &MeshContents<'_>) -> impl Iterator<Item = Vec3> {
    let &MeshContents { mesh, origin, .. } = contents;
    let scale: f64 = scale(contents);
    mesh.points.iter().map(move |&point| y_up((point - origin) * scale).as_vec3())
}

fn y_up(vector: DVec3) -> DVec3 {
    // Adding zero turns −0 into 0.
    DVec3::new(vector.x, vector.z, -vector.y) + 0.0
}

fn word(value: usize) -> io::Result<[u8; WORD_BYTES]> {
    let value = u32::try_from(value).map_err(|_| io::Error::other("a .glb file holds 4 GiB at most"))?;
    Ok(value.to_le_bytes())
}
