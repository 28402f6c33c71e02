//! Binary glTF 2.0. Its up is y, so (x, y, z) is written as (x, z, −y). The node's translation carries any large offset.

use std::io::{self, Write};

use glam::{DVec3, Vec3};
use serde_json::json;

use crate::core::surface::flat_mesh::FlatMesh;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;

fn y_up(vector: DVec3) -> DVec3 {
    DVec3::new(vector.x, vector.z, -vector.y) + 0.0
}

pub(crate) fn write(facets: &FlatMesh, origin: DVec3, out: &mut dyn Write) -> io::Result<()> {
    let positions = || facets.points.iter().map(|&point| y_up(point - origin).as_vec3());
    let (min, max) =
        positions().fold((Vec3::INFINITY, Vec3::NEG_INFINITY), |(min, max), point| (min.min(point), max.max(point)));
    let (count, vectors, indices) = (facets.points.len(), 12 * facets.points.len(), 12 * facets.triangles.len());
    let mut description = json!({
        "asset": {"version": "2.0", "generator": "Drape"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "translation": y_up(origin)}],
        "materials": [{"doubleSided": true, "pbrMetallicRoughness": {"baseColorFactor": [0.8, 0.8, 0.8, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.5}}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2, "material": 0}]}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "count": count, "type": "VEC3", "min": min, "max": max},
            {"bufferView": 1, "componentType": FLOAT, "count": count, "type": "VEC3"},
            {"bufferView": 2, "componentType": UNSIGNED_INT, "count": indices / 4, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": 0, "byteLength": vectors, "target": VERTICES},
            {"buffer": 0, "byteOffset": vectors, "byteLength": vectors, "target": VERTICES},
            {"buffer": 0, "byteOffset": 2 * vectors, "byteLength": indices, "target": INDICES},
        ],
        "buffers": [{"byteLength": 2 * vectors + indices}],
    })
    .to_string();
    description += &" ".repeat(description.len().next_multiple_of(4) - description.len());
    let word = |value: usize| {
        u32::try_from(value).map(u32::to_le_bytes).map_err(|_| io::Error::other("a .glb file holds 4 GiB at most"))
    };
    out.write_all(
        [*b"glTF", word(2)?, word(28 + description.len() + 2 * vectors + indices)?, word(description.len())?, *b"JSON"]
            .as_flattened(),
    )?;
    out.write_all(description.as_bytes())?;
    out.write_all([word(2 * vectors + indices)?, *b"BIN\0"].as_flattened())?;
    for vector in positions().chain(facets.normals.iter().map(|&normal| y_up(normal).as_vec3())) {
        out.write_all(vector.to_array().map(f32::to_le_bytes).as_flattened())?;
    }
    facets.triangles.iter().try_for_each(|corners| out.write_all(corners.map(u32::to_le_bytes).as_flattened()))
}
