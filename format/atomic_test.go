package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func wantOnly(t *testing.T, path string, content []byte) {
	t.Helper()
	got, err := os.ReadFile(path)
	check(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	check(t, err)
	if !bytes.Equal(got, content) || len(entries) != 1 {
		t.Errorf("%s changed, or is not alone among %v", path, entries)
	}
}

func writeText(path, text string, failure error) error {
	return WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	})
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "spectrum.csv"), errors.New("no result")
	check(t, writeText(path, "old", nil))
	if err := writeText(path, strings.Repeat("new", 10000), failure); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, []byte("old"))
	wantInputError(t, writeText(filepath.Join(path, "below"), "", nil), "choose a file")
}

// A limit on file size makes write(2) fail part of the way, as a full disk does.
// It binds a whole process, so the test starts one of its own.
func TestFullDiskKeepsTheOldFile(t *testing.T) {
	if os.Getenv("TDSDFT_TEST_CHILD") == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "TDSDFT_TEST_CHILD=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	var unlimited syscall.Rlimit
	check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &unlimited))
	for _, s := range samples() {
		path, data := written(t, s)
		for room := len(data) - 1; room >= 0; room -= 997 {
			check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(room), Max: unlimited.Max}))
			_, err := s.write(path)
			check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &unlimited))
			if !errors.Is(err, syscall.EFBIG) || !strings.Contains(err.Error(), "free some space") {
				t.Fatalf("%s with room for %d bytes: got %v", s.file, room, err)
			}
			wantOnly(t, path, data)
		}
		_, err := s.write(path)
		check(t, err)
		wantOnly(t, path, data)
	}
}

func TestDraftsOfDeadWritersAreRemoved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ground.h5")
	host, err := os.Hostname()
	check(t, err)
	const impossiblePID = 1 << 30
	stays := map[string]bool{
		fmt.Sprintf("%d-0000abcd-%s", impossiblePID, host):           false,
		fmt.Sprintf("%d-0000abcd-%s", os.Getpid(), host):             true,
		fmt.Sprintf("%d-0000abcd-%s", impossiblePID, "another"+host): true,
	}
	draft := func(suffix string) string { return filepath.Join(filepath.Dir(path), draftPrefix(path)+suffix) }
	for suffix := range stays {
		check(t, os.WriteFile(draft(suffix), nil, 0o600))
	}
	check(t, writeText(path, "", nil))
	for suffix, want := range stays {
		if _, err := os.Stat(draft(suffix)); (err == nil) != want {
			t.Errorf("%s: %v", suffix, err)
		}
	}
}
