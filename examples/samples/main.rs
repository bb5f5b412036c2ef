//! Writes the synthetic captures in `samples/`: `cargo run --example samples`.

mod stories;
#[path = "../../tests/support/wire.rs"]
mod wire;

fn main() -> std::io::Result<()> {
    let directory = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    for (name, contents) in stories::all() {
        std::fs::write(directory.join(name), contents)?;
    }
    Ok(())
}
