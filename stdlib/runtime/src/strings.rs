//! Makes and reads Java strings, and interns them.
//!
//! Invariant: a string is Latin-1 whenever all its characters fit.

use rustc_hash::FxHashMap;

use crate::memory::{Memory, Ref, array_words};
use crate::names::NameForm;
use crate::natives::JavaStr;
use crate::throw::Attempt;
use crate::{Runtime, abi};

#[derive(Default)]
pub(crate) struct Interned {
    literal_count: u32,
    character_words: usize,
    /// Literals join the table only when it is first needed.
    literals_listed: u32,
    indices: FxHashMap<Box<[u16]>, usize>,
    class_names: FxHashMap<(u32, NameForm), usize>,
    strings: Vec<Ref>,
    /// How many of `strings` have been through a collection.
    old_count: usize,
}

impl Interned {
    pub fn visit(&mut self, all: bool, visitor: &mut dyn FnMut(&mut Ref)) {
        let first = if all { 0 } else { self.old_count };
        self.strings[first..].iter_mut().for_each(visitor);
        self.old_count = self.strings.len();
    }
}

fn coder(units: &[u16]) -> u8 {
    u8::from(units.iter().any(|&unit| unit > 0xFF))
}

fn write_characters(memory: Memory, array: Ref, units: &[u16], coder: u8) {
    let start = memory.elements(array);
    for (index, &unit) in units.iter().enumerate() {
        if coder == 0 { memory.write(start + index, unit as u8) } else { memory.write(start + index * 2, unit) }
    }
}

impl Runtime {
    pub(crate) fn add_literal(&mut self, units: &[u16]) -> Result<(), String> {
        let (memory, known, interned) = (self.memory, &self.types.known, &mut self.roots.interned);
        let coder = coder(units);
        let array = Ref::at(abi::CHARACTERS.offset(interned.character_words as u32) as usize);
        let words = interned.character_words + array_words(units.len() << coder, 0);
        if words > abi::CHARACTERS.capacity as usize {
            return Err("the program's string literals take more than 64 MB".to_owned());
        }
        let string = Ref::at(abi::STRINGS.offset(interned.literal_count) as usize);
        (interned.character_words, interned.literal_count) = (words, interned.literal_count + 1);
        memory.write(array.offset(), [abi::TYPES.offset(known.byte_array), 0, (units.len() << coder) as u32]);
        write_characters(memory, array, units, coder);
        memory.write(string.offset(), abi::TYPES.offset(known.string));
        memory.write(string.field(known.string_value), array);
        memory.write(string.field(known.string_coder), coder);
        Ok(())
    }

    pub(crate) fn new_string(&mut self, text: &str) -> Attempt<Ref> {
        let units: Vec<u16> = text.encode_utf16().collect();
        let coder = coder(&units);
        let array = self.new_array(self.types.known.byte_array, (units.len() << coder) as i32)?;
        write_characters(self.memory, array, &units, coder);
        let (array, string) = self.holding(array, |runtime| runtime.new_object(runtime.types.known.string))?;
        self.memory.write_field(string, self.types.known.string_value, array);
        self.memory.write(string.field(self.types.known.string_coder), coder);
        Ok(string)
    }

    pub(crate) fn new_string_array(&mut self, texts: &[String]) -> Attempt<Ref> {
        let Some(ty) = self.types.known.string_array else { return Ok(Ref::NULL) };
        let mut array = self.new_array(ty, texts.len() as i32)?;
        for (index, text) in texts.iter().enumerate() {
            let string;
            (array, string) = self.holding(array, |runtime| runtime.new_string(text))?;
            let slot = self.memory.elements(array) + index * 4;
            self.memory.write(slot, string);
            self.memory.mark_cards(slot, 4);
        }
        Ok(array)
    }

    fn view(&self, string: Ref) -> JavaStr<'_> {
        let array: Ref = self.memory.read(string.field(self.types.known.string_value));
        let (start, bytes) = (self.memory.elements(array), self.memory.length(array));
        let wide = self.memory.read::<u8>(string.field(self.types.known.string_coder)) != 0;
        // SAFETY: these are the array's elements, and nothing moves while `self` is borrowed.
        unsafe { JavaStr::from_raw(self.memory.pointer(start), bytes, wide) }
    }

    pub(crate) fn text(&self, string: Ref) -> Option<String> {
        (!string.is_null()).then(|| self.view(string).to_utf8().into_owned())
    }

    pub(crate) fn intern(&mut self, string: Ref) -> Ref {
        let index = self.interned_index(string);
        self.roots.interned.strings[index]
    }

    fn interned_index(&mut self, string: Ref) -> usize {
        for literal in self.roots.interned.literals_listed..self.roots.interned.literal_count {
            self.list(Ref::at(abi::STRINGS.offset(literal) as usize));
        }
        self.roots.interned.literals_listed = self.roots.interned.literal_count;
        self.list(string)
    }

    fn list(&mut self, string: Ref) -> usize {
        let units = self.view(string).units().collect();
        let Interned { indices, strings, .. } = &mut self.roots.interned;
        *indices.entry(units).or_insert_with(|| {
            strings.push(string);
            strings.len() - 1
        })
    }

    /// The same string each time.
    pub(crate) fn class_name(&mut self, ty: u32, form: NameForm) -> Attempt<Ref> {
        if let Some(&index) = self.roots.interned.class_names.get(&(ty, form)) {
            return Ok(self.roots.interned.strings[index]);
        }
        let Some(name) = self.types.name(ty, form) else { return Ok(Ref::NULL) };
        let string = self.new_string(&name)?;
        let index = self.interned_index(string);
        self.roots.interned.class_names.insert((ty, form), index);
        Ok(self.roots.interned.strings[index])
    }
}
