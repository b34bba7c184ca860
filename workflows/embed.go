// Package workflows carries the workflow files, which `tdsdft init` copies into
// a working folder.
package workflows

import "embed"

// Files holds one folder for each workflow engine, beside this package's source.
//
//go:embed *
var Files embed.FS
