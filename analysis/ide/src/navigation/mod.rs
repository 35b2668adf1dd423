//! Getting around a file by its names and its structure.
