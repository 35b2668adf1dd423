//! Getting around a file.
