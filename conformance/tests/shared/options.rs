//! Packets that outside files describe by the command line's options.

use std::str::FromStr;

use wifi_ldpc::ppdu::{InitialDuration, Mode, ModeParams, Plan, Width};

#[derive(Clone, Copy)]
pub struct Options<'a>(pub &'a str);

impl Options<'_> {
    pub fn has(self, name: &str) -> bool {
        self.0.split_whitespace().any(|word| word == name)
    }

    pub fn value<T: FromStr>(self, name: &str) -> Option<T> {
        let text = self.0.split_whitespace().skip_while(|&word| word != name).nth(1)?;
        Some(text.parse().unwrap_or_else(|_| panic!("{name} {text} is not understood")))
    }

    pub fn mode(self) -> Mode {
        let width = self.value("--ru").or(self.value("--bandwidth")).unwrap_or(Width::Mhz(20));
        let format = self.value("--format").unwrap_or_default();
        let params = ModeParams::new(format, self.value("--mcs").unwrap(), width)
            .with_streams(self.value("--streams").unwrap_or(1))
            .with_stbc(self.has("--stbc"))
            .with_dcm(self.has("--dcm"));
        Mode::new(params).unwrap()
    }

    pub fn plan(self) -> Plan {
        let extra = self.value("--extra");
        if let Some(symbols) = self.value("--symbols") {
            let padding_factor = self.value("--padding-factor").unwrap_or(4);
            return Plan::from_signalled(self.mode(), symbols, padding_factor, extra.unwrap())
                .unwrap();
        }
        let mut users = [self.mode().plan(self.value("--length").unwrap()).unwrap()];
        if let Some(symbols) = self.value("--min-symbols") {
            let padding_factor = self.value("--min-padding-factor").unwrap();
            Plan::align_users_to(&mut users, InitialDuration { symbols, padding_factor }).unwrap();
        }
        extra.map_or(users[0], |extra| users[0].with_extra(extra))
    }
}
