//! Writes probes that append a string to a variable which they know only by a looser type.

use super::{Doubtful, Safety};
use crate::model::{Grouped, Ty, bounds_text};
use jl5::Code;

impl Doubtful {
    pub(super) fn update(&mut self) {
        let atom = self.atom();
        let either = |a: &Ty| Ty::Or(a.clone().into(), Ty::Text.into());
        let actual = self.base.pick(&[Ty::Text, Ty::Object, Ty::Null, either(&atom), atom.clone(), atom]);
        let upper = self.base.pick(&[Ty::Object, either(&actual), actual.clone()]);
        let lower = self.base.pick(&[Ty::Null, actual.clone()]);
        let (bounds, content) = (bounds_text(&upper, &lower), self.content(&actual));
        let in_box = (format!("Box<{actual}> place = new Box<>({content});"), "place.value");
        let in_array = (format!("{0}[] place = {{{content}}};", Grouped(&actual)), "place[0]");
        // `least` is below the type of the variable, as the callee sees it.
        let ((creation, variable), head, least) = match self.base.rng.u8(..6) {
            0 => (in_box, (String::new(), format!("Box<?{bounds}>")), &lower),
            1 => (in_box, (format!("<V{bounds}>"), "Box<V>".to_owned()), &lower),
            2 => (in_box, (String::new(), format!("Box<{actual}> | Box<String>")), &actual),
            3 => (in_box, (String::new(), format!("Box<{actual}>")), &actual),
            4 => (in_array, (format!("<V{bounds}>"), "V[]".to_owned()), &lower),
            _ => (in_array, (String::new(), format!("{}[]", Grouped(&upper))), &upper),
        };
        let safety = if self.base.model.is_subtype(&Ty::Text, least) {
            Safety::Sure
        } else {
            Safety::Doubtful(&[Code::Unchecked, Code::Mismatch])
        };
        let (relying, (declared, parameter)) = (self.rely_on(variable, &actual), head);
        let operand = self.base.pick(&["\"!\"", "\"\" + Lib.flips"]);
        self.probe("append", safety, |name| {
            format!(
                "{{ {creation} {name}(place); {relying} }} \
                 static {declared} void {name}({parameter} place) {{ {variable} += {operand}; }}"
            )
        });
    }
}
