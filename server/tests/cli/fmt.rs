//! `surmise fmt`.
