//! Plants one type error in a program that is otherwise well typed.
//!
//! Invariant: the planted line is well typed exactly if one type is a subtype of another, and it is not.

use crate::model::{Grouped, Ty};
use crate::program::Generator;

impl Generator {
    /// Gives the number of the line that is wrong.
    pub fn plant_error(&mut self) -> usize {
        let (found, wanted) = self.near_miss();
        let value = format!("Lib.<{found}>id(null)");
        let mut lines = vec![
            format!("{wanted} planted = {value};"),
            format!("{wanted} planted = Lib.pick(true, null, {value});"),
            format!("{wanted} planted = Lib.flip() ? null : Lib.read(Lib.box({value}));"),
            format!("Source<? extends {wanted}> planted = new Box<>({value});"),
            format!("Source<{wanted}> planted = () -> {value};"),
            format!("Box<{wanted}> planted = Lib.box(1).map(ignored -> {value});"),
            format!("Lib.<Box<? super {wanted}>>id(null).put({value});"),
            format!("Lib.copy(Lib.<Box<{found}>>id(null), Lib.<Sink<{wanted}>>id(null));"),
            format!("Lib.<{}[]>id(null)[0] = {value};", Grouped(&wanted)),
            format!("class Planted<P extends {found}> {{ {wanted} widen(P value) {{ return value; }} }}"),
        ];
        if self.has_added_forms {
            lines.extend([
                format!("Lib.<Seq<{found}>>id(null).<{wanted}>push(null);"),
                format!("{wanted} planted = Lib.<Seq<{found}>>id(null).or(null);"),
                format!("Box<? extends {wanted} super {found}> planted;"),
                format!("class Planted<P super {wanted}> {{ P value = {value}; }}"),
                format!("class Planted<P super {found}> {{ Planted<{wanted}> value; }}"),
            ]);
        }
        // Java has no array bounds.
        lines.retain(|line| self.has_added_forms || !line.contains("[]> {"));
        let (line, gap) = (self.pick(&lines), self.pick(&self.gaps.clone()));
        self.lines.insert(gap, line);
        gap + 1
    }

    /// Two types of which the first is no subtype of the second, though they have a subtype in common.
    fn near_miss(&mut self) -> (Ty, Ty) {
        loop {
            let common = self.any_type(2);
            let (found, wanted) = (self.supertype(&common, 1), self.supertype(&common, 1));
            if self.model.refutes(&found, &wanted) {
                return (found, wanted);
            }
        }
    }
}
