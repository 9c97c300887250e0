//! A wrong guess only costs time, so the public tests cannot see one. One that is not the least
//! would leave a content in a factor.

use super::{recurrence, search::LeadSearch};
use crate::arena::Source;
use crate::lift::Images;
use crate::ring::{Matrix, Ring};
use crate::simd::{Isa, Rows, RowsMut, Zp};
use crate::testing::Random;
use crate::workspace::Workspace;

/// Whether u times each column is zero from row `length` on, modulo p.
fn holds(p: u64, u: &[u64], length: usize, sequences: Rows) -> bool {
    let error = |row: usize, column: usize| -> u64 {
        u.iter().take(length + 1).enumerate().map(|(j, u)| u * sequences.row(row - j)[column]).sum()
    };
    (length..sequences.count())
        .all(|row| (0..sequences.row_len()).all(|at| error(row, at) % p == 0))
}

#[test]
fn the_recurrence_is_as_short_as_any() {
    let space = Workspace::new(Isa::Portable, Source::Global).unwrap();
    let mut random = Random(5);
    for round in 0..3000 {
        let p = [2, 3][round % 2];
        let zp = Zp::new(p, Isa::Portable);
        let [count, columns] = [1 + round / 2 % 7, 1 + round / 14 % 3];
        let mut words = random.residues(p, count * columns);
        words.iter_mut().for_each(|word| *word *= u64::from(random.below(4) > round as u64 / 1000));
        let sequences = Rows::new(&words, count, columns);
        let exists = |length: &usize| {
            (0..p.pow(*length as u32)).any(|code| {
                let digits = (0..*length as u32).map(|place| code / p.pow(place) % p);
                holds(p, &std::iter::once(1).chain(digits).collect::<Vec<_>>(), *length, sequences)
            })
        };
        let least = (0..).find(exists).unwrap();
        let ring = Ring::new(&space, &zp);
        let mut u = vec![9; least + 1];
        let degree = recurrence::shortest(&ring, ring.column_mut(&mut u), sequences).unwrap();
        assert_eq!(degree, u.iter().rposition(|&word| word != 0), "{words:?}");
        assert!(u[0] == 1 && holds(p, &u, least, sequences), "{words:?}");
        if least > 0 {
            let shorter = RowsMut::new(&mut u, least, 1);
            assert_eq!(recurrence::shortest(&ring, shorter, sequences).unwrap(), None);
        }
    }
}

#[test]
fn a_search_finds_planted_denominators_well_before_twice_the_degree() {
    let space = Workspace::new(Isa::Avx512, Source::Global).unwrap();
    let mut random = Random(6);
    for p in [3, (1 << 31) - 1, u64::MAX - 58] {
        let zp = Zp::new(p, Isa::Avx512);
        let ring = Ring::new(&space, &zp);
        for (columns, bound, lead_degree) in
            [(16, 16, 16), (9, 120, 7), (40, 150, 150), (5, 200, 130)]
        {
            let mut lead = random.residues(p, lead_degree + 1);
            lead[0] = 1;
            lead[lead_degree] = 1;
            let numerators = random.residues(p, (bound + 1) * columns);
            let image = [&numerators[..columns], &[1]].concat();
            let search = LeadSearch::new(&ring, bound, lead_degree, 0);
            let precision = search.precision(&ring, Images { words: &image, degrees: &[columns] });
            assert!(precision < bound * 3 / 2);

            let inverse = ring.series_inverse(&lead, precision).unwrap();
            let mut series = Matrix::new(ring.arena(), precision, columns).unwrap();
            ring.mul_columns(
                series.edit(),
                &inverse,
                Rows::new(&numerators, bound + 1, columns),
                0,
            )
            .unwrap();
            let found = search.run(&ring, [series.view()].into_iter()).unwrap();
            assert_eq!(found.content_degree(lead_degree), Some(0));
            assert_eq!(*ring.gather(found.weights.view()).unwrap(), lead[..], "p = {p}");
        }
    }
}
