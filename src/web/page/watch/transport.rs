//! Play, pause, step, restart, the seed, speed and the timeline.

use std::ops::RangeInclusive;

use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{Edit, LiveMsg, Msg, Speed, State};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::{Component, grouped};

/// Short enough to read out in a lecture.
const FRESH_SEEDS: u32 = 100_000;
/// The menu of runs reaches this far to each side of the one shown.
const NEIGHBOURING_RUNS: u64 = 100;

pub struct Transport {
    runs_built: Built<RangeInclusive<u64>>,
    _listeners: Listeners,
}

impl Transport {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        // Pressing the button can end an edit, which starts a run. The click still means what the button showed.
        let play = El::by_id("play");
        listeners.on(&play, "pointerdown", |_| {
            let play = El::by_id("play");
            play.flag("data-pressed-to-pause", play.matches("[data-icon=pause]"));
            None
        });
        listeners.on(&play, "click", move |event| {
            let shown =
                (dom::click_count(event) == 1).then(|| El::by_id("play").matches("[data-pressed-to-pause]"));
            sender.send_with(move |state| {
                Some(Msg::Live(if shown.unwrap_or(state.live.moving()) {
                    LiveMsg::Pause
                } else {
                    LiveMsg::Play
                }))
            });
            None
        });
        // One notch to the left is mostly within the same generation, so the slider would spring back.
        listeners.on(&El::by_id("timeline"), "keydown", |event| {
            dom::key_event(event)
                .filter(|key| ["ArrowLeft", "ArrowDown"].contains(&key.key().as_str()) && !key.alt_key())?;
            event.prevent_default();
            Some(Msg::Live(LiveMsg::StepBack))
        });
        listeners.click(&El::by_id("step"), || Msg::Live(LiveMsg::Step));
        listeners.click(&El::by_id("restart"), || Msg::Live(LiveMsg::Restart));
        listeners.click(&El::by_id("new-seed"), || {
            Msg::Edit(Edit::Key("seed", (getrandom::u32().unwrap_or_default() % FRESH_SEEDS + 2).to_string()))
        });
        listeners.change(&El::by_id("run-menu"), |seed| Msg::Edit(Edit::Key("seed", seed)));
        listeners.change(&El::by_id("speed"), |speed| {
            Msg::SetView("speed", if speed == "1" { String::new() } else { speed })
        });
        listeners.with_state(&El::by_id("timeline"), "input", |state| {
            let share = f64::from(El::by_id("timeline").value().parse::<u32>().ok()?) / 1000.0;
            Some(Msg::Live(LiveMsg::Seek((share * state.live.budget() as f64).round() as u64)))
        });
        Self { runs_built: Built::default(), _listeners: listeners }
    }

    /// A run that came from a comparison has a menu of that cell's other seeds in place of New seed.
    fn render_seeds(&mut self, state: &State) {
        let (options, seed) = (state.options(), state.link.seed);
        let seeds = options.seeds();
        El::by_id("new-seed").show(options.offers("seed") && seeds.is_none());
        let menu = El::by_id("run-menu").show(options.offers("seed") && seeds.is_some());
        let Some((first, last)) = seeds.map(RangeInclusive::into_inner) else { return };
        let near = first.max(seed.saturating_sub(NEIGHBOURING_RUNS))..=last.min(seed + NEIGHBOURING_RUNS);
        if self.runs_built.outdated_by(near.clone()) {
            menu.clear();
            near.for_each(|seed| drop(menu.add_option(&seed.to_string(), &format!("Seed {seed}"))));
        }
        menu.set_value(&seed.to_string());
    }
}

impl Component for Transport {
    fn render(&mut self, state: &State) {
        let (live, options) = (&state.live, state.options());
        let (icon, label) = match () {
            () if live.moving() && state.error.is_none() => ("pause", "Pause"),
            () if live.finished() => ("replay", "Play again"),
            () => ("play", "Play"),
        };
        El::by_id("play").set("data-icon", icon).set("aria-label", label).set("title", label);
        El::by_id("step").state("aria-disabled", live.finished());
        let progress = format!("{} / {}", grouped(live.position()), grouped(live.budget()));
        let timeline =
            El::by_id("timeline").set("aria-valuetext", &format!("{} evaluations", grouped(live.position())));
        // While it is dragged, the position is the one asked for, so it does not jump back.
        if live.sought.is_none() || !timeline.matches(":focus") {
            timeline.set_value(&(1000.0 * live.position() as f64 / live.budget() as f64).round().to_string());
        }
        El::by_id("progress").text(if live.race.is_some() { &progress } else { "" });
        let speed = El::by_id("speed");
        let value = match options.speed() {
            Speed::Max => "max".into(),
            Speed::Times(times) => times.to_string(),
        };
        speed.set_value(&value);
        if speed.value() != value {
            speed.add_option(&value, &format!("{value}×"));
            speed.set_value(&value);
        }
        for control in ["step", "speed", "explain"] {
            El::by_id(control).show(options.offers(control));
        }
        self.render_seeds(state);
    }
}
