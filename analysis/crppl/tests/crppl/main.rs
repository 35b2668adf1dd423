mod file;
mod guard;
mod names;
mod program;
mod robustness;
mod types;
