//! Survival by rank, with the last front thinned instead of cut by crowding distance.

use crate::algorithm::operator::thinning::thin;
use crate::evaluate::Population;
use crate::evaluate::sorting::Fronts;

#[derive(Clone, Default)]
pub struct ThinnedSurvival {
    fronts: Fronts,
    /// Indices in the pool, best front first.
    survivors: Vec<usize>,
    front: Vec<usize>,
    leaders: usize,
}

impl ThinnedSurvival {
    pub fn select(&mut self, pool: &Population, size: usize) -> &[usize] {
        self.select_by(pool, size, |front, places| thin(&pool.f, front, places))
    }

    /// `cut` shortens the front that does not fit to the number of places left.
    pub fn select_by(
        &mut self,
        pool: &Population,
        size: usize,
        mut cut: impl FnMut(&mut Vec<usize>, usize),
    ) -> &[usize] {
        self.fronts.sort(&pool.f, &pool.violation);
        self.survivors.clear();
        self.leaders = self.fronts.iter().next().map_or(0, |front| front.len().min(size));
        for front in self.fronts.iter() {
            let places = size - self.survivors.len();
            if places == 0 {
                break;
            }
            self.front.clear();
            self.front.extend_from_slice(front);
            if front.len() > places {
                cut(&mut self.front, places);
            }
            self.survivors.extend_from_slice(&self.front);
        }
        &self.survivors
    }

    /// The survivors that nothing in the pool dominates.
    pub fn first_front(&self) -> &[usize] {
        &self.survivors[..self.leaders]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_fronts_go_first_and_the_last_is_thinned() {
        let mut pool = Population::new(1, 2);
        for f in [[1.0, 9.0], [0.0, 0.0], [1.1, 8.9], [9.0, 1.0], [10.0, 10.0]] {
            pool.push(&[0.0], &f, 0.0);
        }
        let mut survival = ThinnedSurvival::default();
        assert_eq!(survival.select(&pool, 3), [1, 0, 3]);
        assert_eq!(survival.first_front(), [1]);
    }
}
