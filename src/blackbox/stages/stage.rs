//! Bringing in one variable y.

use super::growing::{Factor, Growing, KnownRows, Row};
use super::linear::Unknowns;
use super::slices::Slices;
use super::whole::{self, Monomials};
use crate::arena::{Block, Entry, Fallible, List};
use crate::blackbox::images::image_at;
use crate::cost;
use crate::error::Error;
use crate::poly::{exact_quotient, row_sum};
use crate::ring::{Matrix, Ring};
use crate::simd::Rows;
use crate::workspace::Step;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// How often ratios are drawn in search of distinct nodes. A draw takes no probe, so within these bounds
/// they go on until so many nodes have been tried.
const RATIO_DRAWS: [usize; 2] = [8, 256];
const DRAWN_NODES: usize = 1 << 24;
/// After so many plans in a row with a zero pivot, the systems count as singular.
const PLAN_DRAWS: usize = 3;

pub struct Stage<'a, 'b> {
    pub prime: &'a Ring<'a>,
    pub slices: Slices<'a, 'b>,
    pub factors: &'a [Factor],
    /// The variables that were brought in before.
    pub between: &'a [usize],
    /// Those of the box in x and in y.
    pub degrees: [usize; 2],
}

/// The slice at the point itself.
struct FirstSlice {
    /// Each factor there, or None if it lacks y.
    factors: List<Option<Matrix>>,
    /// The slice over the factors that have no open row.
    rest: Matrix,
}

impl<'a> Stage<'a, '_> {
    /// The factors with y, and their rows. Those of another prime may be `known`. None after bad luck.
    pub fn run(
        &mut self,
        known: &mut [Option<KnownRows>],
    ) -> Result<Option<List<(Factor, KnownRows)>>, Error> {
        let (prime, arena) = (self.prime, self.prime.arena());
        let Some(mut first) = self.first_slice()? else { return Ok(None) };
        // Each factor has at most the degree that the others leave.
        let least = self.factors.iter().map(|factor| factor.power * factor.total_degree()).sum();
        let Some(slack) = self.slices.prober.degree.checked_sub(least) else { return Ok(None) };
        let mut all_rows = List::with_capacity(arena, self.factors.len())?;
        for ((factor, slice), known) in self.factors.iter().zip(first.factors.iter()).zip(known) {
            let rows = match (known.take().filter(|known| known.terms == factor.terms.len()), slice)
            {
                (_, None) => List::new(arena)?,
                (Some(known), _) => known.rows,
                (None, Some(slice)) => factor.rows(
                    prime,
                    slice.view(),
                    factor.total_degree() + slack / factor.power,
                )?,
            };
            all_rows.push(arena, rows)?;
        }
        let Some(mut nodes) = self.draw_ratios(&all_rows)? else { return Ok(None) };
        let spare = usize::from(!self.between.is_empty());
        let count = all_rows
            .iter()
            .flat_map(|rows| rows.iter())
            .map(|row| row.parents.len() + spare)
            .fold(1, usize::max);
        prime.space.report().set(Entry::SlicesDone, 1);
        prime.space.report().set(Entry::Slices, count);
        let each = self.factors.iter().zip(all_rows.drain()).zip(nodes.drain());
        let each = each
            .map(|((factor, rows), nodes)| Growing::new(prime, factor, rows, nodes, spare, count));
        let mut all = List::try_collect(arena, each)?;
        for (own, slice) in all.iter_mut().zip(first.factors.iter()) {
            for &(row, [a, b]) in List::collect(arena, own.open_rows())?.iter() {
                let value =
                    slice.iter().find_map(|slice| slice.view().iter().nth(b).map(|row| row[a]));
                own.record(row, 0, &[value.unwrap_or(0)]);
            }
        }
        let mut done = 1;
        while self.close_rows(&mut all, &mut first, done)? {
            let Some(level) = all.iter().filter_map(Growing::next_level).min() else {
                let variable = self.slices.plane[1];
                return Ok(Some(List::try_collect(
                    arena,
                    all.drain().map(|own| own.finish(prime, variable)),
                )?));
            };
            if !self.fill(&mut all, &first, done..level, slack > 0)? {
                break;
            }
            done = level;
        }
        Ok(None)
    }

    /// For each factor, whether it has y: an image at another value of y has no other of them.
    fn find_those_with_y(&mut self) -> Result<List<bool>, Error> {
        let (prime, [x, y]) = (self.prime, self.slices.plane);
        let mut point = prime.arena().copy(self.slices.point)?;
        point[y] = self.slices.prober.random.below(prime.zp.value());
        let image = image_at(prime, self.slices.prober, &point, x, self.degrees[0])?;
        let has_y =
            |factor: &Factor| Ok(!prime.is_zero(&prime.div_rem(&image, &factor.start(prime)?)?.1));
        Ok(List::try_collect(prime.arena(), self.factors.iter().map(has_y))?)
    }

    fn first_slice(&mut self) -> Result<Option<FirstSlice>, Error> {
        let (prime, arena) = (self.prime, self.prime.arena());
        let has_y = self.find_those_with_y()?;
        let mut factors = List::collect(arena, has_y.iter().map(|_| None))?;
        if !has_y.contains(&true) {
            return Ok(Some(FirstSlice { factors, rest: Matrix::new(arena, 0, 0)? }));
        }
        let at_point = |factor: &'a Factor| {
            Growing::new(prime, factor, List::new(arena)?, prime.ones(factor.terms.len())?, 0, 1)
        };
        let all = List::try_collect(arena, self.factors.iter().map(at_point))?;
        let those = |wanted: bool| {
            all.iter().zip(has_y.iter()).filter(move |pair| *pair.1 == wanted).map(|pair| pair.0)
        };
        let len = 1 + those(true).map(|own| own.factor.power * own.factor.degree()).sum::<usize>();
        let closed_degree =
            those(false).map(|own| own.factor.power * own.factor.total_degree()).sum();
        let (height, degree) =
            (self.degrees[1] + 1, self.slices.prober.degree.saturating_sub(closed_degree));
        let places = List::collect(
            arena,
            (0..len * height).filter(|place| place / len + place % len <= degree),
        )?;
        let monomials = Monomials { len, height, places };
        let Some(probed) = monomials.probe(prime, &mut self.slices, those(false), 0..1)? else {
            return Ok(None);
        };
        let Some(lifted) = whole::lift(prime, those(true), probed.view(), 0..1)? else {
            return Ok(None);
        };
        let (probed, lifted) = (prime.gather(probed.view())?, prime.gather(lifted.view())?);
        let lifted = Rows::new(&lifted, height, lifted.len() / height);
        let mut at = 0;
        for (index, factor) in self.factors.iter().enumerate().filter(|&(index, _)| has_y[index]) {
            let own = lifted.columns(at..at + factor.degree() + 1);
            at += own.row_len();
            factors[index] = Some(Matrix::copy(arena, prime.trimmed_rows(own))?);
        }
        let rest = Matrix::copy(arena, prime.trimmed_rows(Rows::new(&probed, height, len)))?;
        // The slice has lifted, so it has kept its degree at y = 1.
        let mut unit =
            prime.zp.mul(self.slices.unit, prime.zp.inv(row_sum(prime, rest.view())?[len - 1]));
        for own in those(true) {
            let lead = own.starts(0..1).row(own.factor.degree())[0];
            unit = prime.zp.mul(unit, prime.zp.pow(lead, own.factor.power as u64));
        }
        self.slices.unit = unit;
        Ok(Some(FirstSlice { factors, rest }))
    }

    /// The nodes of each factor's terms, for ratios at which those of each row are distinct.
    fn draw_ratios(&mut self, all_rows: &[List<Row>]) -> Fallible<Option<List<Block>>> {
        let prime = self.prime;
        let terms = self.factors.iter().map(|factor| factor.terms.len()).sum::<usize>();
        'draws: for _ in 0..(DRAWN_NODES / terms.max(1)).clamp(RATIO_DRAWS[0], RATIO_DRAWS[1]) {
            for &variable in self.between {
                self.slices.ratios[variable] =
                    1 + self.slices.prober.random.below(prime.zp.value() - 1);
            }
            let mut all = List::with_capacity(prime.arena(), all_rows.len())?;
            for (factor, rows) in self.factors.iter().zip(all_rows) {
                let mut nodes = prime.ones(factor.terms.len())?;
                factor.terms.weigh(prime, &mut nodes, &self.slices.ratios)?;
                for row in rows.iter() {
                    if !prime.are_distinct(&row.nodes(prime, &nodes, 0)?)? {
                        continue 'draws;
                    }
                }
                all.push(prime.arena(), nodes)?;
            }
            return Ok(Some(all));
        }
        Ok(None)
    }

    /// Solves what `done` slices allow, and takes the factors that close out of the first slice. Returns
    /// whether all is consistent.
    fn close_rows(
        &self,
        all: &mut [Growing],
        first: &mut FirstSlice,
        done: usize,
    ) -> Fallible<bool> {
        let holds = AtomicBool::new(true);
        let solve = |prime: &Ring, own: &mut Growing| {
            own.solve(prime, done).map(|own| _ = holds.fetch_and(own, Relaxed))
        };
        let work = done * done.min(cost::SYSTEM_ROW_PRODUCTS);
        let times = &self.prime.space.times;
        times.record(Step::Systems, || self.prime.for_each(work, all.iter_mut(), solve))?;
        if !holds.into_inner() {
            return Ok(false);
        }
        for (own, slice) in all.iter().zip(first.factors.iter_mut()) {
            let Some(slice) = slice.take_if(|_| !own.is_open()) else { continue };
            for _ in 0..own.factor.power {
                let Some(rest) = exact_quotient(self.prime, first.rest.view(), slice.view())?
                else {
                    return Ok(false);
                };
                first.rest = rest;
            }
        }
        Ok(true)
    }

    /// Finds the values of the open rows in a range of slices. Returns false after bad luck.
    fn fill(
        &mut self,
        all: &mut [Growing],
        first: &FirstSlice,
        mut range: Range<usize>,
        has_scale: bool,
    ) -> Result<bool, Error> {
        let prime = self.prime;
        let monomials = Monomials::of(prime, first.rest.view())?;
        let degrees = first.factors.iter().zip(self.factors);
        let in_y = degrees.flat_map(|(slice, factor)| {
            slice.iter().map(|slice| factor.power * (slice.count() - 1))
        });
        let has_content = in_y.sum::<usize>() + 1 < monomials.height;
        let most = monomials.places.len().min(cost::MOST_SLICE_UNKNOWNS);
        let unknowns =
            Unknowns::new(prime, all, has_scale)?.filter(|own| !has_content && own.count() <= most);
        // A batch has far fewer divisors than p, so that most draws leave none of them 0.
        let batch = |probes: usize, words: usize| {
            (cost::SLICE_WORDS / words).min(prime.zp.value() as usize / (8 * probes)).max(1)
        };
        if let Some(unknowns) = unknowns {
            let step = batch(unknowns.count(), unknowns.count() * unknowns.count().max(32));
            self.fill_by_systems(all, &unknowns, &mut range, step)?;
        }
        let step = batch(monomials.places.len(), monomials.len * monomials.height);
        let end = range.end;
        for range in range.step_by(step).map(|first| first..end.min(first + step)) {
            let those = |is_open: bool| all.iter().filter(move |own| own.is_open() == is_open);
            let Some(probed) =
                monomials.probe(prime, &mut self.slices, those(false), range.clone())?
            else {
                return Ok(false);
            };
            let Some(lifted) = whole::lift(prime, those(true), probed.view(), range.clone())?
            else {
                return Ok(false);
            };
            let (stride, mut at) = (lifted.count() / monomials.height, 0);
            for own in all.iter_mut().filter(|own| own.is_open()) {
                let open = List::collect(
                    prime.arena(),
                    own.open_rows().filter(|(_, [_, b])| *b < monomials.height),
                )?;
                open.iter().for_each(|&(row, [a, b])| {
                    own.record(row, range.start, lifted.view().row(b * stride + at + a))
                });
                at += own.factor.degree() + 1;
            }
        }
        Ok(true)
    }

    /// Takes slices off the `range`, so many at a time, for as long as their systems are regular.
    fn fill_by_systems(
        &mut self,
        all: &mut [Growing],
        unknowns: &Unknowns,
        range: &mut Range<usize>,
        step: usize,
    ) -> Result<(), Error> {
        let prime = self.prime;
        let mut failures = 0;
        while failures < PLAN_DRAWS && range.start < range.end {
            failures += 1;
            let Some(plan) = unknowns.plan(prime, &mut self.slices.prober.random)? else {
                continue;
            };
            while range.start < range.end {
                let end = range.end.min(range.start + step);
                let Some(systems) = unknowns.systems(prime, &plan, all, range.start..end)? else {
                    break;
                };
                unknowns.solve(prime, &plan, systems, &mut self.slices, all)?;
                (range.start, failures) = (end, 0);
            }
        }
        Ok(())
    }
}
