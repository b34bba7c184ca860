// Package format reads and writes the artifacts that join the stages. It is the
// only code that knows their schemas, versions and checksums.
//
// Fields and orbitals are HDF5 files; signals and tables are Arrow IPC files.
// Each starts with a [Header], and a SHA-256 checksum covers every byte of it.
// The Read functions check that sum before a library parses the file. The
// Write functions replace a file atomically, give the same bytes for the same
// value, and fill in the value's header as a later read would.
//
// All quantities are in atomic units unless a name says otherwise. A file that
// is missing, damaged, too new or of the wrong kind is reported as bad input.
// docs/formats.md describes the layout on disk.
package format
