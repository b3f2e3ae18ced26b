"""The console: a page that the package's build hook compiles from `src/` into `dist/`."""
