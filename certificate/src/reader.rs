//! Reads a module's bytes. It takes only the one encoding that a value has, says in plain words
//! what else it finds, and holds lists to their limits before it makes room for them.

use serde::de::value::U32Deserializer;
use serde::de::{self, DeserializeSeed, EnumAccess, SeqAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use crate::DecodeError;

/// How many steps and formers version 1 has. Later ones have higher tags.
const VERSION_1_STEPS: usize = 54;
const VERSION_1_FORMERS: usize = 41;

/// Boxed, so that a result stays small.
#[derive(Debug)]
pub(crate) struct Error(pub Box<DecodeError>);

type Read<T> = Result<T, Error>;

impl std::fmt::Display for Error {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Error {}

impl de::Error for Error {
    #[cold]
    fn custom<T: std::fmt::Display>(cause: T) -> Self {
        Self(Box::new(DecodeError::Malformed(cause.to_string())))
    }
}

#[cold]
#[inline(never)]
pub(crate) fn malformed<T>(cause: impl std::fmt::Display) -> Read<T> {
    Err(de::Error::custom(cause))
}

#[cold]
fn too_large() -> Error {
    Error(Box::new(DecodeError::TooLarge))
}

#[derive(Clone, Copy)]
pub(crate) struct Reader<'de> {
    pub rest: &'de [u8],
    pub version: u32,
    /// The most entries that one list may have.
    pub max_entries: u64,
    /// How many more bytes of memory the entries of all lists may take.
    pub room: u64,
    /// Whether lists are only checked, and come out empty.
    pub is_skimming: bool,
}

impl<'de> Reader<'de> {
    #[inline]
    fn take(&mut self, length: usize) -> Read<&'de [u8]> {
        self.rest.split_off(..length).map_or_else(|| malformed("it ends too early"), Ok)
    }

    #[inline]
    fn byte(&mut self) -> Read<u8> {
        self.rest.split_off_first().map_or_else(|| malformed("it ends too early"), |&it| Ok(it))
    }

    #[inline]
    fn number(&mut self) -> Read<u32> {
        match self.byte()? {
            small @ ..251 => Ok(small.into()),
            marker => self.long_number(marker),
        }
    }

    #[inline(never)]
    fn long_number(&mut self, marker: u8) -> Read<u32> {
        let (length, least) = match marker {
            251 => (2, 251),
            252 => (4, 1 << 16),
            _ => return malformed("a number does not fit in 32 bits"),
        };
        match self.take(length)?.iter().rfold(0, |high, &low| high << 8 | u32::from(low)) {
            number if number < least => malformed("a number is not in its shortest form"),
            number => Ok(number),
        }
    }

    fn flag(&mut self) -> Read<bool> {
        match self.byte()? {
            flag @ (0 | 1) => Ok(flag == 1),
            _ => malformed("a flag is neither 0 nor 1"),
        }
    }
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Error;

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u16 u64 f32 f64 char str bytes byte_buf unit unit_struct tuple_struct map
        identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
        malformed("the format has no such type")
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_bool(self.flag()?)
    }

    #[inline]
    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_u8(self.byte()?)
    }

    #[inline]
    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_u32(self.number()?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let length = self.number()?;
        match str::from_utf8(self.take(length as usize)?) {
            Ok(text) => visitor.visit_borrowed_str(text),
            Err(_) => malformed("a name is not UTF-8"),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.flag()? { visitor.visit_some(self) } else { visitor.visit_none() }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let left = self.number()? as usize;
        if left > self.rest.len() {
            return malformed("a list is longer than what is left of it");
        }
        if left as u64 > self.max_entries {
            return Err(too_large());
        }
        visitor.visit_seq(List { reader: self, left })
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(Fields(self))
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Read<V::Value> {
        visitor.visit_seq(Fields(self))
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &str,
        variants: &[&str],
        visitor: V,
    ) -> Read<V::Value> {
        let known = match name {
            "Step" if self.version == 1 => VERSION_1_STEPS,
            "Former" if self.version == 1 => VERSION_1_FORMERS,
            _ => variants.len(),
        };
        let tag = self.number()?;
        if tag as usize >= known {
            let (version, name) = (self.version, name.to_lowercase());
            return malformed(format_args!("version {version} has no {name} with the tag {tag}"));
        }
        visitor.visit_enum(Tagged(tag, self))
    }
}

struct List<'r, 'de> {
    reader: &'r mut Reader<'de>,
    left: usize,
}

impl<'de> SeqAccess<'de> for List<'_, 'de> {
    type Error = Error;

    fn size_hint(&self) -> Option<usize> {
        (!self.reader.is_skimming).then_some(self.left)
    }

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        let room = self.reader.room.checked_sub(size_of::<T::Value>() as u64);
        (self.left, self.reader.room) = (left, room.ok_or_else(too_large)?);
        seed.deserialize(&mut *self.reader).map(Some)
    }

    #[inline]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Read<Option<T>> {
        loop {
            let entry = self.next_element_seed(std::marker::PhantomData)?;
            if entry.is_none() || !self.reader.is_skimming {
                return Ok(entry);
            }
        }
    }
}

/// As many values as the type asks for.
struct Fields<'r, 'de>(&'r mut Reader<'de>);

impl<'de> SeqAccess<'de> for Fields<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        seed.deserialize(&mut *self.0).map(Some)
    }
}

/// A variant whose tag has been read.
struct Tagged<'r, 'de>(u32, &'r mut Reader<'de>);

impl<'de> EnumAccess<'de> for Tagged<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<(T::Value, Self)> {
        Ok((seed.deserialize(U32Deserializer::<Error>::new(self.0))?, self))
    }
}

impl<'de> VariantAccess<'de> for Tagged<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<T::Value> {
        seed.deserialize(self.1)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(Fields(self.1))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_seq(Fields(self.1))
    }
}
