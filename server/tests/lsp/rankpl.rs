//! What is special to RankPL.
