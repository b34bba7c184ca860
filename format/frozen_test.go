package format

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

var freeze = flag.Bool("freeze", false, "write the samples of format versions that testdata lacks")

// Files in testdata are never rewritten: every later release must read them.
func TestEveryFormatVersionStillOpens(t *testing.T) {
	for _, s := range samples() {
		info, _ := s.kind.info()
		for version := 1; version <= info.version; version++ {
			path := filepath.Join("testdata", fmt.Sprintf("v%d", version), s.file)
			if _, err := os.Stat(path); *freeze && version == info.version && errors.Is(err, fs.ErrNotExist) {
				_, err = s.write(path)
				check(t, err)
			}
			got, err := s.read(path)
			check(t, err)
			want, err := s.write(filepath.Join(t.TempDir(), s.file))
			check(t, err)
			if forgetEncoding(got, want); !reflect.DeepEqual(got, want) {
				t.Errorf("%s:\n got %+v\nwant %+v", path, got, want)
			}
		}
	}
}

// forgetEncoding clears what changes with the format's or a library's version.
func forgetEncoding(values ...any) {
	for _, value := range values {
		header := reflect.ValueOf(value).Elem().FieldByName("Header")
		header.FieldByName("Hash").SetZero()
		header.FieldByName("Version").SetZero()
		if g, ok := value.(*Ground); ok {
			g.Summary.Hash = ""
		}
	}
}
