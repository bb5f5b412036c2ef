//! The curve y² = x³ − 3x, and the Tate-Lichtenbaum pairing on it (RFC 6508 3).

use crypto_bigint::U1024;

use super::field::{self, BASE, Fp, Fp2, Q, SIZE};

/// A point on the curve. It has no `Debug`, as it may be a secret.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::keys) struct Point {
    x: Fp,
    y: Fp,
}

/// (x / z², y / z³), which spares a division at each step. Once z is 0, it stays 0.
#[derive(Clone, Copy)]
struct Jacobian {
    x: Fp,
    y: Fp,
    z: Fp,
}

/// What a doubling has worked out that its tangent needs too.
struct Tangent {
    /// The slope, times the new z.
    slope: Fp,
    x: Fp,
    y_squared: Fp,
    z_squared: Fp,
}

impl Point {
    pub const OCTETS: usize = 1 + 2 * SIZE;

    /// From `04`, x and y. `None` if that is no point on the curve.
    pub fn parse(octets: &[u8]) -> Option<Self> {
        let coordinates = octets.strip_prefix(&[4]).filter(|rest| rest.len() == 2 * SIZE)?;
        let (x, y) = (field::residue(&coordinates[..SIZE])?, field::residue(&coordinates[SIZE..])?);
        (y.square() == x.square() * x - x.double() - x).then_some(Self { x, y })
    }

    pub(super) fn base() -> Self {
        Self { x: Fp::new(&BASE[0]), y: Fp::new(&BASE[1]) }
    }

    fn negated(self) -> Self {
        Self { y: -self.y, ..self }
    }

    /// `None` if the two have the same x, which honest input never brings about.
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let mut sum = Jacobian::of(self);
        sum.add(other);
        sum.affine()
    }

    /// For a factor below q. `None` if the product is the point at infinity.
    pub(super) fn times(self, factor: &U1024) -> Option<Self> {
        let mut product = Jacobian::of(self);
        for addend in self.addends(factor) {
            product.double();
            if let Some(addend) = addend {
                product.add(addend);
            }
        }
        product.affine().filter(|_| *factor != U1024::ZERO)
    }

    /// ⟨self, other⟩, by Miller's algorithm. `None` unless `self` has the order q.
    pub(super) fn pairing(self, other: Self) -> Option<Fp> {
        let (mut value, mut multiple) = (Fp2::ONE, Jacobian::of(self));
        for addend in self.addends(&Q.wrapping_sub(&U1024::ONE)) {
            // Each line is taken at (−x, iy) of the other point.
            let Tangent { slope, x, y_squared, z_squared } = multiple.double();
            let real = slope * (other.x * z_squared + x) - y_squared.double();
            value = value.square().times(Fp2(real, other.y * multiple.z * z_squared));
            if let Some(addend) = addend {
                let slope = multiple.add(addend);
                let real = slope * (other.x + addend.x) - addend.y * multiple.z;
                value = value.times(Fp2(real, other.y * multiple.z));
            }
        }
        value.square().square().ratio().filter(|_| multiple.affine() == Some(self.negated()))
    }

    /// What to add after each doubling, to get from the point to its multiple. These are the
    /// digits of the factor's non-adjacent form, of which only a third are not 0.
    fn addends(self, factor: &U1024) -> impl Iterator<Item = Option<Self>> + use<> {
        let (once, thrice) = (*factor, factor.wrapping_add(factor).wrapping_add(factor));
        (1..thrice.bit_width_vartime().saturating_sub(1)).rev().map(move |bit| {
            match (thrice.bit_vartime(bit), once.bit_vartime(bit)) {
                (true, false) => Some(self),
                (false, true) => Some(self.negated()),
                _ => None,
            }
        })
    }
}

impl Jacobian {
    fn of(Point { x, y }: Point) -> Self {
        Self { x, y, z: Fp::ONE }
    }

    fn affine(self) -> Option<Point> {
        let inverse = self.z.invert_vartime().into_option()?;
        let square = inverse.square();
        Some(Point { x: self.x * square, y: self.y * square * inverse })
    }

    fn double(&mut self) -> Tangent {
        let Self { x, y, z } = *self;
        let (y_squared, z_squared) = (y.square(), z.square());
        let third = (x - z_squared) * (x + z_squared);
        let slope = third.double() + third;
        let scaled_x = (x * y_squared).double().double();
        self.x = slope.square() - scaled_x.double();
        self.y = slope * (scaled_x - self.x) - y_squared.double().square().double();
        self.z = (y * z).double();
        Tangent { slope, x, y_squared, z_squared }
    }

    /// Returns the slope of the line through the two, times the new z.
    fn add(&mut self, other: Point) -> Fp {
        let Self { x, y, z } = *self;
        let z_squared = z.square();
        let (run, rise) = (other.x * z_squared - x, other.y * z_squared * z - y);
        let run_squared = run.square();
        let (run_cubed, scaled_x) = (run_squared * run, x * run_squared);
        self.x = rise.square() - run_cubed - scaled_x.double();
        self.y = rise * (scaled_x - self.x) - y * run_cubed;
        self.z = z * run;
        rise
    }
}
