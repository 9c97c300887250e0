//! Contents. The terms are sorted into classes by a linear form in their exponents, perhaps modulo p. A
//! factor on which the form is constant multiplies each class separately, so the gcd of the classes is the
//! product of all such factors.

use super::divide_by_gcd;
use crate::arena::List;
use crate::error::Error;
use crate::terms::{Domain, Poly};

/// The normalized gcd of the classes of `a`, without monomials, and `a` over it. None if that is 1, or if
/// there is one class. `grouped` has the terms by class, and the `bounds` say where each starts.
pub fn split_content(
    domain: Domain,
    a: &Poly,
    (grouped, bounds): (Poly, List<usize>),
) -> Result<Option<[Poly; 2]>, Error> {
    let space = domain.space();
    let spans = bounds.windows(2).map(|pair| pair[0]..pair[1]).filter(|span| !span.is_empty());
    let mut spans = List::collect(&space.arena, spans)?;
    spans.sort_unstable_by_key(|span| span.len());
    if spans.len() == 1 || spans[0].len() == 1 {
        return Ok(None);
    }
    let mut content = grouped.selected(space, spans[0].clone())?;
    for (index, span) in spans.iter().enumerate().skip(1) {
        content = divide_by_gcd(domain, &mut [content, grouped.selected(space, span.clone())?])?;
        if content.len() == 1 {
            return Ok(None);
        }
        content.strip(space)?;
        domain.normalize(&mut content)?;
        // The first few classes nearly always tell. A division that is not exact may go on for long.
        if index.is_power_of_two()
            && let Some(rest) = domain.quotient_within(a, &content, 2 * a.len())?
        {
            return Ok(Some([content, rest]));
        }
    }
    let rest = domain.quotient(a, &content)?.expect("it divides each class");
    Ok(Some([content, rest]))
}
