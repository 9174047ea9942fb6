//! Names that tell curves apart.

use wifi_ldpc_sim::{Record, Setup, Subject};

/// Each curve among some records, with what names it.
pub(super) struct Labels {
    /// A curve's parts are in the same order as every other's. The first is its subject.
    curves: Vec<(Setup, Vec<String>)>,
}

impl Labels {
    pub(super) fn of<'a>(records: impl IntoIterator<Item = &'a Record>) -> Self {
        let mut setups: Vec<&Setup> = Vec::new();
        for record in records {
            if !setups.contains(&&record.setup) {
                setups.push(&record.setup);
            }
        }
        let mut curves = Vec::new();
        for &setup in &setups {
            let mut parts = setup.labels();
            let has_twin = setups.iter().any(|other| {
                other.subject != setup.subject && other.subject.to_string() == parts[0]
            });
            if let (true, Subject::Matrix { fingerprint, .. }) = (has_twin, &setup.subject) {
                parts[0] += &format!(" {fingerprint}");
            }
            curves.push((setup.clone(), parts));
        }
        Self { curves }
    }

    pub(super) fn setups(&self) -> impl Iterator<Item = &Setup> {
        self.curves.iter().map(|(setup, _)| setup)
    }

    /// All that names a curve.
    pub(super) fn whole(&self, setup: &Setup) -> String {
        self.join(setup, |_| true)
    }

    /// What all the curves have in common.
    pub(super) fn shared(&self) -> String {
        self.setups().next().map_or(String::new(), |any| self.join(any, |at| self.is_shared(at)))
    }

    /// What sets a curve apart from the others.
    pub(super) fn own(&self, setup: &Setup) -> String {
        self.join(setup, |at| !self.is_shared(at))
    }

    /// What names a curve, but for its code or its packet.
    pub(super) fn without_subject(&self, setup: &Setup) -> String {
        self.join(setup, |at| at > 0)
    }

    fn is_shared(&self, at: usize) -> bool {
        self.curves.windows(2).all(|pair| pair[0].1.get(at) == pair[1].1.get(at))
    }

    fn join(&self, setup: &Setup, is_wanted: impl Fn(usize) -> bool) -> String {
        let Some((_, parts)) = self.curves.iter().find(|(other, _)| other == setup) else {
            return String::new();
        };
        let mut wanted = Vec::new();
        for (at, part) in parts.iter().enumerate() {
            if is_wanted(at) && !part.is_empty() {
                wanted.push(part.as_str());
            }
        }
        wanted.join(", ")
    }
}
