//! What numbers and strings stand for. The parser reports those that stand for nothing.

/// The most digits, and the largest exponent, that a number may be written with. Numbers are
/// exact, so `1e999999999` would take minutes and gigabytes to read.
const MAX_DIGITS: u32 = 10_000;

/// `numerator / denominator * 10^exponent`. Both are decimal digits, and the denominator is not 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Number {
    pub numerator: String,
    pub denominator: String,
    pub exponent: i32,
}

pub(super) fn number(token: &str) -> Result<Number, String> {
    if token.bytes().filter(u8::is_ascii_digit).count() > MAX_DIGITS as usize {
        return Err(format!("this number has more than {MAX_DIGITS} digits"));
    }
    let (decimal, denominator) = token.split_once("//").unwrap_or((token, "1"));
    if denominator.bytes().all(|digit| digit == b'0') {
        return Err("this fraction has the denominator 0".to_owned());
    }
    let (mantissa, exponent) = decimal.split_once(['e', 'E']).unwrap_or((decimal, "0"));
    let exponent = (exponent.parse::<i32>().ok())
        .filter(|exponent| exponent.unsigned_abs() <= MAX_DIGITS)
        .ok_or_else(|| format!("an exponent must lie between -{MAX_DIGITS} and {MAX_DIGITS}"))?;
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    Ok(Number {
        numerator: [whole, places].concat(),
        denominator: denominator.to_owned(),
        exponent: exponent - places.len() as i32,
    })
}

pub(super) fn string(token: &str) -> Result<String, String> {
    let mut text = String::new();
    let mut escaped = false;
    for c in token[1..token.len() - 1].chars() {
        match (std::mem::take(&mut escaped), c) {
            (false, '\\') => escaped = true,
            (false, _) | (true, '"' | '\\') => text.push(c),
            (true, _) => {
                let c = c.escape_debug();
                return Err(format!("`\\{c}` is no escape: a string has only `\\\"` and `\\\\`"));
            }
        }
    }
    Ok(text)
}
