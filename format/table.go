package format

import (
	"math"
	"slices"
)

// WriteTable writes a table.
func WriteTable(path string, t *Table) error { return writeArrow(path, t, KindTable, &t.Header) }

// ReadTable reads a table.
func ReadTable(path string) (*Table, error) {
	t := new(Table)
	return result(t, readArrow(path, t, KindTable, &t.Header))
}

func (t *Table) store(c *columns) {
	for _, column := range t.Columns {
		c.addFloats(column.Name, column.Unit, column.Values)
	}
}

func (t *Table) load(r *record) {
	for _, field := range r.Schema().Fields() {
		t.Columns = append(t.Columns, Column{field.Name, t.Header.Units[field.Name], r.floats(field.Name)})
	}
}

func (t *Table) validate() error {
	err := require(len(t.Columns) > 0, "the table has no column")
	seen := map[string]bool{"": true}
	for _, c := range t.Columns {
		rows := len(t.Columns[0].Values)
		infinite := slices.ContainsFunc(c.Values, func(v float64) bool { return math.IsInf(v, 0) })
		err = first(err, require(!seen[c.Name], "the column name %q is empty or repeated", c.Name),
			require(len(c.Values) == rows, "the column %q has %d values, not %d", c.Name, len(c.Values), rows),
			require(!infinite, "the column %q is not finite", c.Name))
		seen[c.Name] = true
	}
	return err
}
