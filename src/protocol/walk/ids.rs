//! A set of field IDs.

#[derive(Clone, Copy, Default)]
pub(crate) struct IdSet([u64; 4]);

impl IdSet {
    pub fn contains(&self, id: u8) -> bool {
        self.0[usize::from(id / 64)] & 1 << (id % 64) != 0
    }

    /// Says whether the ID is new.
    pub fn insert(&mut self, id: u8) -> bool {
        let new = !self.contains(id);
        self.0[usize::from(id / 64)] |= 1 << (id % 64);
        new
    }

    /// Says whether the ID was there.
    pub fn remove(&mut self, id: u8) -> bool {
        let present = self.contains(id);
        self.0[usize::from(id / 64)] &= !(1 << (id % 64));
        present
    }
}
