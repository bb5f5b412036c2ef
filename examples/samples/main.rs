//! Writes the synthetic captures in `samples/`: `cargo run --example samples`.

mod stories;
#[path = "../../tests/support/wire.rs"]
mod wire;

fn main() -> std::io::Result<()> {
    let directory = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    stories::all()
        .into_iter()
        .try_for_each(|(name, contents)| std::fs::write(directory.join(name), contents))
}
