//! Grids a file of measurements without going below zero.
//!
//!     cargo run --release --no-default-features --example grid -- example:storm storm.asc

use drape::{Document, Keep, Property};

/// The nodes of the grid each way.
const NODES: usize = 200;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, input, output] = &arguments[..] else { return Err("usage: grid DATA OUT.asc".into()) };

    let plain = Document::open(input)?;
    println!("As it comes. {}", plain.surface()?.check(Property::Positive));

    let mut options = plain.options().cloned().unwrap_or_default();
    options.keep = Keep::Positive;
    let mended = plain.with_options(&options)?;
    println!("Mended. {}", mended.surface()?.check(Property::Positive));
    for note in mended.notes() {
        println!("Note: {note}");
    }

    mended.surface()?.grid(NODES, NODES)?.save(output)?;
    Ok(())
}
