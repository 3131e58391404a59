//! Makes and reads Java strings.
//!
//! Invariant: a string is Latin-1 whenever all its characters fit.

use crate::image::KnownLayout;
use crate::memory::{Memory, Ref, array_words};
use crate::natives::JavaStr;
use crate::throw::Attempt;
use crate::{Runtime, abi};

/// How much of the regions for literals is in use.
#[derive(Default)]
pub(crate) struct Literals {
    count: u32,
    character_words: usize,
}

impl Literals {
    pub fn count(&self) -> u32 {
        self.count
    }
}

/// The characters of a string that is not null. The borrow of the runtime's `known` rules out a collection.
pub(crate) fn view(memory: Memory, known: &KnownLayout, string: Ref) -> JavaStr<'_> {
    let array: Ref = memory.read(string.field(known.string_value));
    let wide = memory.read::<u8>(string.field(known.string_coder)) != 0;
    // SAFETY: these are the array's elements, and nothing moves while a part of the runtime is borrowed.
    unsafe { JavaStr::from_raw(memory.pointer(memory.elements(array)), memory.length(array), wide) }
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
        let (memory, known, literals) = (self.memory, &self.types.known, &mut self.literals);
        let coder = coder(units);
        let array = Ref::at(abi::CHARACTERS.offset(literals.character_words as u32) as usize);
        let words = literals.character_words + array_words(units.len() << coder, 0);
        if words > abi::CHARACTERS.capacity as usize {
            return Err("the program's string literals take more than 64 MB".to_owned());
        }
        let string = Ref::at(abi::STRINGS.offset(literals.count) as usize);
        (literals.character_words, literals.count) = (words, literals.count + 1);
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
        let length = i32::try_from(units.len() << coder).unwrap_or(i32::MAX);
        let array = self.new_array(self.types.known.byte_array, length)?;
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

    pub(crate) fn text(&self, string: Ref) -> Option<String> {
        (!string.is_null()).then(|| view(self.memory, &self.types.known, string).to_utf8().into_owned())
    }
}
