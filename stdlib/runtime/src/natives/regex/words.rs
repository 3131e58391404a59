//! Stores typed values in the words of a Java `int[]`.
//!
//! Invariant: unpacking what was packed gives the same value, for any number that fits an `int`.

pub(super) trait Word: Copy {
    fn pack(self) -> i32;
    fn unpack(word: i32) -> Self;
}

macro_rules! plain_words {
    ($($type:ty, $pack:expr, $unpack:expr;)*) => {$(
        impl Word for $type {
            #[inline(always)]
            fn pack(self) -> i32 {
                $pack(self)
            }

            #[inline(always)]
            fn unpack(word: i32) -> Self {
                $unpack(word)
            }
        }
    )*};
}

plain_words! {
    i32, |value| value, |word| word;
    u32, |value| value as i32, |word| word as u32;
    usize, |value| value as i32, |word| word as u32 as usize;
    bool, i32::from, |word| word != 0;
    Option<usize>, |value: Option<usize>| value.map_or(-1, |value| value as i32), |word| usize::try_from(word).ok();
}

/// Declares an enum without fields that is a [`Word`].
macro_rules! word_enum {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        $visibility enum $name { $($(#[$variant_doc])* $variant),* }

        impl $crate::natives::regex::words::Word for $name {
            #[inline(always)]
            fn pack(self) -> i32 {
                self as i32
            }

            #[inline(always)]
            fn unpack(word: i32) -> Self {
                $(if word == Self::$variant as i32 { return Self::$variant; })*
                unreachable!("only packed words are unpacked")
            }
        }
    };
}
pub(super) use word_enum;

/// Declares an enum whose values pack into a fixed number of words: a tag, then one [`Word`] for each field.
macro_rules! record_enum {
    (
        $(#[$doc:meta])*
        $visibility:vis enum $name:ident: $tag:ident, $width:literal words {
            $($(#[$variant_doc:meta])* $variant:ident $({ $($field:ident: $type:ty),* })?),* $(,)?
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        $visibility enum $name { $($(#[$variant_doc])* $variant $({ $($field: $type),* })?),* }

        $crate::natives::regex::words::word_enum!(enum $tag { $($variant),* });

        impl $name {
            pub const WORDS: usize = $width;

            /// Leaves the words that it does not need as they are.
            #[inline(always)]
            pub fn pack(self, words: &mut [i32; $width]) {
                use $crate::natives::regex::words::Word;
                match self {
                    $(Self::$variant $({ $($field),* })? => {
                        let packed = [$tag::$variant.pack(), $($($field.pack()),*)?];
                        words[..packed.len()].copy_from_slice(&packed);
                    })*
                }
            }

            #[inline(always)]
            pub fn unpack(words: &[i32; $width]) -> Self {
                use $crate::natives::regex::words::Word;
                match $tag::unpack(words[0]) {
                    $($tag::$variant => {
                        let &[_, $($($field,)*)? ..] = words;
                        Self::$variant $({ $($field: Word::unpack($field)),* })?
                    })*
                }
            }
        }
    };
}
pub(super) use record_enum;
