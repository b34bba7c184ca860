//go:build cuda

package gpu

import (
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestCommands runs testdata/*.txt on the binaries that `make test-gpu` builds:
// the ordinary ones, with their CUDA twins beside them.
func TestCommands(t *testing.T) {
	bin := os.Getenv("TDSDFT_TEST_BIN")
	if bin == "" {
		t.Skip("`make test-gpu` builds the binaries for this test")
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			for _, name := range []string{"TDSDFT_TEST_BIN", "TDSDFT_TEST_LIBRARIES", "LD_LIBRARY_PATH", "CUDA_VISIBLE_DEVICES"} {
				if value, set := os.LookupEnv(name); set {
					env.Setenv(name, value)
				}
			}
			return exec.Command(bin+"/tdsdft", "init", env.WorkDir).Run()
		},
		Condition: func(name string) (bool, error) {
			card, err := Choice{CUDA: true}.Probe()
			return name == "standin" && strings.HasPrefix(card.Name, "stand-in"), err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"agree": agree},
	})
}

// agree A B TOLERANCE NAME holds a column of two CSV files, or a key of two
// JSON files, to each other: Σ|a − b| ≤ TOLERANCE·Σ|b|.
func agree(ts *testscript.TestScript, _ bool, args []string) {
	tolerance, err := strconv.ParseFloat(args[2], 64)
	ts.Check(err)
	got, want := numbers(ts, args[0], args[3]), numbers(ts, args[1], args[3])
	if len(got) != len(want) {
		ts.Fatalf("%d values against %d", len(got), len(want))
	}
	var difference, size float64
	for i, x := range want {
		difference, size = difference+math.Abs(got[i]-x), size+math.Abs(x)
	}
	if ts.Logf("%s: difference %.2g", args[3], difference/size); !(difference/size <= tolerance) {
		ts.Fatalf("that is over %g", tolerance)
	}
}

func numbers(ts *testscript.TestScript, file, name string) (values []float64) {
	var texts []string
	if content := ts.ReadFile(file); strings.HasSuffix(file, ".json") {
		for _, match := range regexp.MustCompile(`"`+name+`": *([^,\s]+)`).FindAllStringSubmatch(content, 1) {
			texts = append(texts, match[1])
		}
	} else {
		rows, err := csv.NewReader(strings.NewReader(content)).ReadAll()
		ts.Check(err)
		for _, row := range rows[1:] {
			texts = append(texts, row[slices.Index(rows[0], name)])
		}
	}
	for _, text := range texts {
		x, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		values = append(values, x)
	}
	return values
}
