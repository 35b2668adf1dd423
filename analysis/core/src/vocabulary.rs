//! The keywords and built-ins of a language, for hovers and completion.

pub trait Vocabulary {
    const WORDS: &[Word];
}

#[derive(Debug)]
pub struct Word {
    pub text: &'static str,
}
