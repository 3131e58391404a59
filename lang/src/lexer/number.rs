//! The values of numeric literals (JLS §3.10.1-2).

use crate::ast::Literal;
use crate::{Code, Diagnostic, Edit, Span};

/// `is_negated` admits the one decimal value that only fits after a minus sign.
pub fn value(text: &str, is_negated: bool) -> Result<Literal, Fault> {
    if text.len() < 10
        && (text.len() == 1 || !text.starts_with('0'))
        && let Ok(small) = text.parse()
    {
        return Ok(Literal::Int(small));
    }
    read(&text.to_ascii_lowercase(), is_negated)
}

/// The type that the text around a number calls for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Long,
    Unknown,
}

pub enum Fault {
    Malformed,
    Underscore,
    Digit { digit: char, radix: u32 },
    IntRange { fits_long: bool },
    LongRange,
    Overflow(Format),
    Underflow(Format),
}

#[derive(Clone, Copy)]
pub enum Format {
    Float,
    Double,
}

fn read(text: &str, is_negated: bool) -> Result<Literal, Fault> {
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, text),
    };
    let is_digit = |next: char| next.is_digit(radix.max(10));
    let pieces: Vec<&str> = body.split('_').collect();
    let mut inner =
        pieces.iter().enumerate().filter(|&(at, piece)| !piece.is_empty() || at == 0 || at + 1 == pieces.len());
    // After an exponent, `f` and `d` are no digits but suffixes.
    let is_before_suffix = body.contains('p') && matches!(pieces.last(), Some(&("f" | "d")));
    if is_before_suffix
        || !inner.all(|(at, piece)| {
            (at == 0 || piece.starts_with(is_digit)) && (at + 1 == pieces.len() || piece.ends_with(is_digit))
        })
    {
        return Err(Fault::Underscore);
    }
    let body = pieces.concat();
    match radix {
        16 if body.contains(['.', 'p']) => floating(&body, true),
        10 if body.contains(['.', 'e', 'f', 'd']) => floating(&body, false),
        10 if body.starts_with('0') => integer(&body, 8, is_negated),
        _ => integer(&body, radix, is_negated),
    }
}

fn integer(text: &str, radix: u32, is_negated: bool) -> Result<Literal, Fault> {
    let digits = text.strip_suffix('l').unwrap_or(text);
    let is_long = digits.len() < text.len();
    match digits.chars().find(|digit| !digit.is_digit(radix)) {
        Some(digit @ '0'..='9') => return Err(Fault::Digit { digit, radix }),
        None if !digits.is_empty() => {}
        _ => return Err(Fault::Malformed),
    }
    let largest = |bits: u32| match radix {
        10 => (1 << (bits - 1)) - u64::from(!is_negated),
        _ => u64::MAX >> (64 - bits),
    };
    let value = u64::from_str_radix(digits, radix).ok().filter(|&value| value <= largest(64));
    match value {
        Some(value) if is_long => Ok(Literal::Long(value as i64)),
        Some(value) if value <= largest(32) => Ok(Literal::Int(value as i32)),
        None if is_long => Err(Fault::LongRange),
        _ => Err(Fault::IntRange { fits_long: value.is_some() }),
    }
}

fn floating(text: &str, is_hex: bool) -> Result<Literal, Fault> {
    let format = if text.ends_with('f') { Format::Float } else { Format::Double };
    let text = text.strip_suffix(['f', 'd']).unwrap_or(text);
    let value = match format {
        _ if is_hex => hexadecimal(text, format),
        Format::Float => text.parse::<f32>().ok().map(f64::from),
        Format::Double => text.parse().ok(),
    };
    let value = value.ok_or(Fault::Malformed)?;
    let mut significand = text.chars().take_while(|&next| next != if is_hex { 'p' } else { 'e' });
    match format {
        _ if value.is_infinite() => Err(Fault::Overflow(format)),
        _ if value == 0.0 && significand.any(|digit| digit != '0' && digit != '.') => Err(Fault::Underflow(format)),
        Format::Float => Ok(Literal::Float(value as f32)),
        Format::Double => Ok(Literal::Double(value)),
    }
}

/// Rounds once, to the nearest value of `format`, and to an even one in a tie.
fn hexadecimal(text: &str, format: Format) -> Option<f64> {
    let (significand, exponent) = text.split_once('p')?;
    let (whole, fraction) = significand.split_once('.').unwrap_or((significand, ""));
    let magnitude = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if whole.len() + fraction.len() == 0 || magnitude.is_empty() || !magnitude.bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let magnitude = i64::from(magnitude.parse().unwrap_or(u32::MAX));
    let mut exponent = if exponent.starts_with('-') { -magnitude } else { magnitude } - 4 * fraction.len() as i64;
    let mut bits = 0_u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if bits >> 100 == 0 {
            bits = bits << 4 | digit;
        } else {
            // Digits this far down only matter for breaking a tie.
            bits |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let (precision, least, largest) = match format {
        Format::Float => (24, -149, f64::from(f32::MAX)),
        Format::Double => (53, -1074, f64::MAX),
    };
    let excess = (i64::from(128 - bits.leading_zeros()) - precision).max(least - exponent);
    if excess > 0 {
        let shift = excess.min(120);
        bits = (bits + (1 << (shift - 1)) - 1 + (bits >> shift & 1)) >> shift;
        exponent += excess;
    }
    // Two steps, since the whole power of two may lie outside the normal range.
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.min(2000);
    let value = bits as f64 * power(exponent / 2) * power(exponent - exponent / 2);
    Some(if value > largest { f64::INFINITY } else { value })
}

impl Fault {
    pub fn report(self, text: &str, span: Span, wanted: Wanted) -> Diagnostic {
        let error = |message: &str| Diagnostic::new(Code::BadLiteral, span, message);
        match self {
            Fault::Malformed => error("this is not a well-formed number")
                .note("numbers look like `42`, `42L`, `0x2A`, `4.2`, `4.2e1f` or `0x1.8p1`, and a name cannot start with a digit"),
            Fault::Underscore => error("an underscore in a number must stand between digits"),
            Fault::Digit { digit, radix: 2 } => error(&format!("`{digit}` is not a binary digit")),
            Fault::Digit { digit, .. } => error(&format!("`{digit}` is not an octal digit"))
                .note("a number that starts with `0` is octal")
                .fix("remove the leading zero", vec![Edit::replace(span, text.trim_start_matches(['0', '_']))]),
            Fault::IntRange { fits_long } => {
                const ADD_SUFFIX: &str = "add `L` to make it a `long`";
                let report = error("this number is too large for an `int`").here("the largest `int` is 2147483647");
                match (fits_long, wanted) {
                    (true, Wanted::Long) => report.fix(ADD_SUFFIX, vec![Edit::after(span, "L")]),
                    // It might then not fit where it stands.
                    (true, Wanted::Unknown) => report.help(ADD_SUFFIX),
                    (false, _) => report.help("use a `double` or a `BigInteger`"),
                }
            }
            Fault::LongRange => error("this number is too large for a `long`")
                .here("the largest `long` is 9223372036854775807")
                .help("use a `double` or a `BigInteger`"),
            Fault::Overflow(Format::Float) => error("this number is too large for a `float`").here("the largest `float` is about 3.4e38"),
            Fault::Overflow(Format::Double) => error("this number is too large for a `double`").here("the largest `double` is about 1.8e308"),
            Fault::Underflow(Format::Float) => error("this number is too small for a `float`").here("it would round to zero"),
            Fault::Underflow(Format::Double) => error("this number is too small for a `double`").here("it would round to zero"),
        }
    }
}
