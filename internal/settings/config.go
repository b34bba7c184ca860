package settings

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"tdsdft/internal/fault"
	"tdsdft/internal/textfile"
)

const maxConfigBytes = 1 << 20

// readConfig returns the keys of a TOML file, in the order of its lines.
func readConfig(file string) ([]assignment, error) {
	file = atHome(file)
	text, err := textfile.Read(file, maxConfigBytes)
	if err != nil {
		return nil, fmt.Errorf("CONFIG: %w", err)
	}
	table, err := parseTOML(file, text)
	if err != nil {
		return nil, err
	}
	keys := slices.Sorted(maps.Keys(table))
	slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(lineOf(text, a), lineOf(text, b)) })
	var layer []assignment
	for _, key := range keys {
		a := assignment{place: fmt.Sprintf("%s:%d: ", file, lineOf(text, key)), name: key}
		if a.text, err = valueText(table[key]); err != nil {
			return nil, fault.Inputf("%s%s %w", a.place, key, err)
		}
		if s, err := Find(key); err == nil && s.path {
			a.text = beside(file, s, atHome(a.text))
		}
		layer = append(layer, a)
	}
	return layer, nil
}

// parseTOML takes valid TOML as it is. Other text gets a second chance with
// the typography of a word processor or a PDF made plain.
func parseTOML(file, text string) (map[string]any, error) {
	table := map[string]any{}
	if toml.Unmarshal([]byte(text), &table) == nil {
		return table, nil
	}
	table = map[string]any{}
	err := toml.Unmarshal([]byte(textfile.Plain(text)), &table)
	var syntax *toml.DecodeError
	if errors.As(err, &syntax) {
		line, _ := syntax.Position()
		return nil, fault.Inputf(`%s:%d: %w; write each key once, as tmax = 7.5 or, for anything but a plain number, xc = "pbe"`, file, line, err)
	}
	if err != nil {
		return nil, fault.Inputf("%s: %w", file, err)
	}
	return table, nil
}

// lineOf returns the line on which a key or a table begins, which the TOML
// library does not tell.
func lineOf(text, key string) int {
	at := regexp.MustCompile(`(?m)^[^\pL\pN#\n]*` + regexp.QuoteMeta(key) + `["']?[\pZ\t]*[=.\]]`).FindStringIndex(text)
	if at == nil {
		return 1
	}
	return 1 + strings.Count(text[:at[0]], "\n")
}

func valueText(value any) (string, error) {
	switch x := value.(type) {
	case map[string]any:
		return "", errors.New("is a table, and settings have none: remove the heading")
	case []any:
		texts := make([]string, len(x))
		for i, item := range x {
			var err error
			if texts[i], err = valueText(item); err != nil {
				return "", err
			}
		}
		return strings.Join(texts, ","), nil
	}
	return fmt.Sprint(value), nil
}

// beside resolves a path that file gives. A SYS with neither a folder nor an
// extension is a built-in name.
func beside(file string, s *Setting, path string) string {
	if strings.TrimSpace(path) == "" || filepath.IsAbs(path) || s == Sys.Setting && !strings.ContainsAny(path, "./") {
		return path
	}
	return filepath.Join(filepath.Dir(file), path)
}
