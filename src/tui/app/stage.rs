//! The five stages, and where the user stands in each.

use super::App;
use crate::analysis::{Change, SetKind, Visit};
use crate::grammar::ProductionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Sets(SetKind),
    Table,
    Parse,
}

impl Stage {
    pub(crate) const ALL: [Self; 5] = [
        Self::Sets(SetKind::Nullable),
        Self::Sets(SetKind::First),
        Self::Sets(SetKind::Follow),
        Self::Table,
        Self::Parse,
    ];

    pub(crate) fn index(self) -> usize {
        match self {
            Self::Sets(kind) => kind as usize,
            Self::Table => 3,
            Self::Parse => 4,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Sets(kind) => kind.name(),
            Self::Table => "Table",
            Self::Parse => "Parse",
        }
    }
}

impl App {
    fn production_count(&self) -> u64 {
        self.session.grammar().productions().len() as u64
    }

    pub(crate) fn place_in(&self, stage: Stage) -> u64 {
        self.places[stage.index()]
    }

    pub(crate) fn place(&self) -> u64 {
        self.place_in(self.stage)
    }

    pub(crate) fn parse_place(&self) -> u64 {
        self.place_in(Stage::Parse)
    }

    /// The last place of `stage`, as far as it is known.
    pub(crate) fn last_place(&self, stage: Stage) -> u64 {
        match stage {
            Stage::Sets(kind) => {
                u64::from(self.session.history.log(kind).iterations()) * self.production_count()
            }
            // One more step enters the synch cells.
            Stage::Table => self.production_count() + 1,
            Stage::Parse => self
                .session
                .timeline
                .as_ref()
                .map_or(0, |timeline| timeline.known().steps),
        }
    }

    /// How many places an ordinary step of this stage covers.
    pub(crate) fn stride(&self) -> u64 {
        if matches!(self.stage, Stage::Sets(_)) {
            self.production_count()
        } else {
            1
        }
    }

    pub(crate) fn set_place(&mut self, stage: Stage, place: u64) {
        self.places[stage.index()] = place.min(self.last_place(stage));
        self.browsing_tree = false;
        self.refresh();
    }

    /// In a set stage: the iteration that is showing.
    pub(crate) fn iteration(&self) -> u32 {
        self.place().div_ceil(self.production_count()) as u32
    }

    /// The visit that comes after `place` visits.
    pub(crate) fn visit_after(&self, place: u64) -> Visit {
        let count = self.production_count();
        Visit {
            iteration: (place / count) as u32 + 1,
            production: ProductionId::new((place % count) as usize),
        }
    }

    /// In a set stage: the one production just visited, after a fine step.
    pub(crate) fn fine_visit(&self) -> Option<Visit> {
        let is_fine = matches!(self.stage, Stage::Sets(_))
            && (self.fine || !self.place().is_multiple_of(self.stride()));
        Some(self.visit_after(self.place().checked_sub(1).filter(|_| is_fine)?))
    }

    /// In a set stage: what the last step changed.
    pub(crate) fn fresh_changes(&self) -> &[Change] {
        let Stage::Sets(kind) = self.stage else {
            return &[];
        };
        let from = self
            .fine_visit()
            .unwrap_or(Visit::opening(self.iteration()));
        self.session
            .history
            .log(kind)
            .between(from, self.visit_after(self.place()))
    }

    /// How many steps of the Table stage the table on screen has had.
    pub(crate) fn table_place(&self) -> u64 {
        match self.stage {
            Stage::Sets(_) => 0,
            Stage::Table => self.place(),
            Stage::Parse => self.last_place(Stage::Table),
        }
    }

    /// The production that this step visits, enters or predicts.
    pub(crate) fn production_in_use(&self) -> Option<ProductionId> {
        match self.stage {
            Stage::Sets(_) => self.fine_visit().map(|visit| visit.production),
            Stage::Table => (1..=self.production_count())
                .contains(&self.place())
                .then(|| ProductionId::new(self.place() as usize - 1)),
            Stage::Parse => self.moment()?.step.action.production(),
        }
    }
}
