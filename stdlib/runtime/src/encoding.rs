//! The bytes in which an executable carries its image.
//!
//! Invariant: the same build of this crate writes and reads them, so there is no version to check.

use crate::Primitive;
use crate::image::TypeInfo;

pub(crate) trait Encoded: Sized {
    fn encode(&self, out: &mut Vec<u8>);
    fn decode(input: &mut &[u8]) -> Option<Self>;
}

/// Declares structs that are encoded field by field.
macro_rules! encoded {
    ($($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* pub $field:ident: $ty:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, Default)]
        pub struct $name {
            $($(#[$doc])* pub $field: $ty,)*
        }

        impl $crate::encoding::Encoded for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                $($crate::encoding::Encoded::encode(&self.$field, out);)*
            }

            fn decode(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::encoding::Encoded::decode(input)?,)* })
            }
        }
    )*};
}
pub(crate) use encoded;

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Encoded for $ty {
            fn encode(&self, out: &mut Vec<u8>) {
                out.extend(self.to_le_bytes());
            }

            fn decode(input: &mut &[u8]) -> Option<Self> {
                let (bytes, rest) = input.split_first_chunk()?;
                *input = rest;
                Some(Self::from_le_bytes(*bytes))
            }
        }
    )*};
}
integers!(u8, u16, u32, u64);

impl Encoded for bool {
    fn encode(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        Some(u8::decode(input)? != 0)
    }
}

impl<T: Encoded> Encoded for Option<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        self.is_some().encode(out);
        self.iter().for_each(|value| value.encode(out));
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        if bool::decode(input)? { T::decode(input).map(Some) } else { Some(None) }
    }
}

impl<T: Encoded> Encoded for Vec<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        (self.len() as u32).encode(out);
        self.iter().for_each(|item| item.encode(out));
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        let count = u32::decode(input)? as usize;
        let mut items = Vec::with_capacity(count.min(input.len()));
        for _ in 0..count {
            items.push(T::decode(input)?);
        }
        Some(items)
    }
}

impl Encoded for String {
    fn encode(&self, out: &mut Vec<u8>) {
        (self.len() as u32).encode(out);
        out.extend(self.as_bytes());
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        let length = u32::decode(input)? as usize;
        Some(str::from_utf8(input.split_off(..length)?).ok()?.to_owned())
    }
}

impl Encoded for TypeInfo {
    fn encode(&self, out: &mut Vec<u8>) {
        fn tagged(tag: u8, payload: &impl Encoded, out: &mut Vec<u8>) {
            out.push(tag);
            payload.encode(out);
        }
        match self {
            Self::Null => out.push(0),
            Self::Primitive(primitive) => tagged(1, &(*primitive as u8), out),
            Self::Class(class) => tagged(2, &**class, out),
            Self::Array(component) => tagged(3, component, out),
            Self::Intersection(parts) => tagged(4, parts, out),
            Self::Union(parts) => tagged(5, parts, out),
        }
    }

    fn decode(input: &mut &[u8]) -> Option<Self> {
        Some(match u8::decode(input)? {
            0 => Self::Null,
            1 => Self::Primitive(*Primitive::ALL.get(usize::from(u8::decode(input)?))?),
            2 => Self::Class(Box::new(Encoded::decode(input)?)),
            3 => Self::Array(Encoded::decode(input)?),
            4 => Self::Intersection(Encoded::decode(input)?),
            5 => Self::Union(Encoded::decode(input)?),
            _ => return None,
        })
    }
}
