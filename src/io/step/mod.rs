//! STEP (ISO 10303-21, in the schema AP214): each polynomial piece as an exact face, in a sheet or a solid.

mod body;
mod entities;
mod part;
mod product;
mod rectangle;

pub(super) use part::Part;
