//! What the user is looking at: a session, a stage and a place in it. Panes and prompts only read it.

use std::sync::Arc;

use super::measures::Measures;
use super::ruler::Ruler;
use super::session::Session;
use super::stages::{Grain, Growth, Moment, Spot, Stage};
use crate::analysis::{Analysis, Change};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::parser::Workings;
use crate::source::text::Charset;

pub(crate) struct Model {
    /// Whoever changes the grammar or the parse in it then sets a place.
    pub session: Session,
    /// The symbol that is being searched for.
    pub hit: Option<Symbol>,
    /// The text of the input that is being searched for.
    pub text_hit: Option<String>,
    pub charset: Charset,
    pub measures: Measures,
    /// The analysis that `measures` are of.
    measured: Arc<Analysis>,
    stage: Stage,
    places: [u64; Stage::ALL.len()],
    grain: Grain,
    spot: Spot,
    /// Counts the moves, so that a pane can tell that what it has worked out is stale.
    revision: u64,
}

impl Model {
    pub(crate) fn new(session: Session, charset: Charset) -> Self {
        let stage = if session.input.is_some() {
            Stage::Parse
        } else {
            Stage::ALL[0]
        };
        Self {
            spot: stage.rules().spot(&session, 0, Grain::Whole),
            measures: Measures::new(session.analysis(), Ruler(charset)),
            measured: Arc::clone(&session.loaded.analysis),
            session,
            hit: None,
            text_hit: None,
            charset,
            stage,
            places: Default::default(),
            grain: Grain::Whole,
            revision: 0,
        }
    }

    pub(crate) fn enter(&mut self, stage: Stage) {
        self.stage = stage;
        self.set_place(stage, self.place_in(stage), Grain::Whole);
    }

    pub(crate) fn set_place(&mut self, stage: Stage, place: u64, grain: Grain) {
        self.places[stage.index()] = place.min(self.last_place(stage));
        self.revision += 1;
        if !Arc::ptr_eq(&self.measured, &self.session.loaded.analysis) {
            self.measured = Arc::clone(&self.session.loaded.analysis);
            self.measures = Measures::new(&self.measured, self.ruler());
        }
        if stage == self.stage {
            self.grain = grain;
            self.spot = stage.rules().spot(&self.session, self.place(), grain);
        }
    }

    pub(crate) fn ruler(&self) -> Ruler {
        Ruler(self.charset)
    }

    pub(crate) fn is_searching(&self) -> bool {
        self.hit.is_some() || self.text_hit.is_some()
    }

    pub(crate) fn end_search(&mut self) {
        self.hit = None;
        self.text_hit = None;
    }

    pub(crate) fn stage(&self) -> Stage {
        self.stage
    }

    pub(crate) fn grain(&self) -> Grain {
        self.grain
    }

    pub(crate) fn revision(&self) -> u64 {
        self.revision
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

    pub(crate) fn last_place(&self, stage: Stage) -> u64 {
        stage.rules().last_place(&self.session)
    }

    pub(crate) fn stride(&self) -> u64 {
        self.stage.rules().stride(&self.session)
    }

    pub(crate) fn workings(&self) -> Workings {
        self.session.workings()
    }

    pub(crate) fn sentence(&self, columns: usize) -> String {
        self.stage
            .rules()
            .sentence(&self.session, &self.spot, self.place(), columns)
    }

    pub(crate) fn production_in_use(&self) -> Option<ProductionId> {
        self.spot.production
    }

    pub(crate) fn cell_in_use(&self) -> Option<(Nonterminal, Terminal)> {
        self.spot.cell
    }

    pub(crate) fn table_place(&self) -> u64 {
        self.spot.table_place
    }

    pub(crate) fn growth(&self) -> Option<Growth> {
        self.spot.growth
    }

    pub(crate) fn moment(&self) -> Option<&Moment> {
        self.spot.moment.as_ref()
    }

    /// In a set stage: what the last step changed.
    pub(crate) fn fresh_changes(&self) -> &[Change] {
        self.growth().map_or(&[], |growth| {
            self.session
                .history
                .log(growth.kind)
                .between(growth.from, growth.until)
        })
    }

    /// A step that uses no cell leaves the panes where the last prediction put them.
    pub(crate) fn cell_in_view(&self) -> Option<(Nonterminal, Terminal)> {
        self.spot.cell.or(self.spot.recent_cell)
    }

    pub(crate) fn production_in_view(&self) -> Option<ProductionId> {
        let analysis = self.session.analysis();
        let changed_by = self
            .fresh_changes()
            .first()
            .map(|change| change.visit.production);
        let in_cell = |(head, terminal): (Nonterminal, Terminal)| {
            analysis
                .choice(head, terminal)
                .unwrap_or_else(|| analysis.grammar[head].productions[0])
        };
        self.spot
            .production
            .or(changed_by)
            .or_else(|| self.cell_in_view().map(in_cell))
    }

    pub(crate) fn head_in_view(&self) -> Nonterminal {
        let changed = self.fresh_changes().first().map(|change| change.target);
        let in_parse = (self.stage == Stage::Parse).then_some(self.session.grammar().start);
        changed
            .or_else(|| Some(self.session.grammar()[self.production_in_view()?].head))
            .or(in_parse)
            .unwrap_or(Nonterminal::new(0))
    }
}
