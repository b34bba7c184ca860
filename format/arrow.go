package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// An Arrow IPC file ends with a footer, the footer's length and the magic. The
// seal is padding at the end of the footer. The header is schema metadata.
const (
	arrowMagic   = "ARROW1"
	arrowTrailer = int64(4 + len(arrowMagic))
)

func arrowSealOffset(fileSize int64) int64 { return fileSize - arrowTrailer - int64(sealSize) }

// arrowHeader always checks the whole file, which is small, because the library
// must parse it.
func (a *artifact) arrowHeader() (seal, []byte, error) {
	s, err := a.checkSeal(arrowSealOffset(a.size), wholeFile)
	if err != nil {
		return s, nil, err
	}
	var text string
	err = a.withArrow(func(reader *ipc.FileReader) error {
		text, _ = reader.Schema().Metadata().GetValue(headerName)
		return nil
	})
	return s, []byte(text), err
}

func (a *artifact) withArrow(use func(*ipc.FileReader) error) (err error) {
	defer func() { // the library panics on some malformed files
		if cause := recover(); cause != nil {
			err = damaged(a.path, "it is not valid Arrow: %v", cause)
		}
	}()
	reader, err := ipc.NewFileReader(io.NewSectionReader(a.file, 0, a.size))
	if err != nil {
		return a.inconsistent(err)
	}
	return a.inconsistent(errors.Join(use(reader), reader.Close()))
}

// columns collects the one record batch of an Arrow artifact. Arrays come from
// the garbage-collected allocator, and so need no release.
type columns struct {
	fields []arrow.Field
	arrays []arrow.Array
	units  map[string]string
}

func (c *columns) add(name, unit string, values arrow.Array) {
	field := arrow.Field{Name: name, Type: values.DataType(), Nullable: true}
	if unit != "" {
		field.Metadata = arrow.NewMetadata([]string{"unit"}, []string{unit})
		c.units[name] = unit
	}
	c.fields, c.arrays = append(c.fields, field), append(c.arrays, values)
}

func (c *columns) addFloats(name, unit string, values []float64) {
	builder := array.NewFloat64Builder(memory.NewGoAllocator())
	for _, v := range values {
		if math.IsNaN(v) {
			builder.AppendNull()
		} else {
			builder.Append(v)
		}
	}
	c.add(name, unit, builder.NewArray())
}

type arrowContent interface {
	content
	store(*columns)
	load(*record)
}

func writeArrow(path string, value arrowContent, kind Kind, h *Header) error {
	if err := value.validate(); err != nil {
		return writeError(path, err)
	}
	c := columns{units: map[string]string{}}
	value.store(&c)
	text, err := h.stamp(kind, value, c.units)
	if err != nil {
		return writeError(path, err)
	}
	return replace(path, func(draft *os.File) error {
		if err := c.write(draft, text); err != nil {
			return err
		}
		offset, err := padFooter(draft)
		if err != nil {
			return err
		}
		h.Hash, err = writeSeal(draft, offset)
		return err
	})
}

func (c *columns) write(file *os.File, header []byte) error {
	metadata := arrow.NewMetadata([]string{headerName}, []string{string(header)})
	schema := arrow.NewSchema(c.fields, &metadata)
	writer, err := ipc.NewFileWriter(file, ipc.WithSchema(schema))
	if err != nil {
		return err
	}
	if err := writer.Write(array.NewRecord(schema, c.arrays, int64(c.arrays[0].Len()))); err != nil {
		return err
	}
	return writer.Close()
}

// padFooter makes room for the seal in a finished file, and returns its offset.
func padFooter(file *os.File) (int64, error) {
	offset, err := file.Seek(-arrowTrailer, io.SeekEnd)
	if err != nil {
		return 0, err
	}
	trailer := make([]byte, arrowTrailer)
	if _, err := file.ReadAt(trailer, offset); err != nil {
		return 0, err
	}
	binary.LittleEndian.PutUint32(trailer, binary.LittleEndian.Uint32(trailer)+uint32(sealSize))
	_, err = file.Write(append(bytes.Repeat([]byte{0}, sealSize), trailer...))
	return offset, err
}

func readArrow(path string, value arrowContent, kind Kind, h *Header) error {
	a, err := openAs(path, kind, wholeFile, h, value)
	if err != nil {
		return err
	}
	defer a.close()
	return a.load(value)
}

func (a *artifact) load(value arrowContent) error {
	return a.withArrow(func(reader *ipc.FileReader) error {
		if n := reader.NumRecords(); n != 1 {
			return fmt.Errorf("it has %d record batches, not 1", n)
		}
		batch, err := reader.Record(0)
		if err != nil {
			return err
		}
		r := record{Record: batch}
		if value.load(&r); r.err != nil {
			return r.err
		}
		return value.validate()
	})
}

// record is a record batch that remembers the first column it failed to give.
type record struct {
	arrow.Record
	err error
}

func column[T arrow.Array](r *record, name string) (values T, found bool) {
	if indices := r.Schema().FieldIndices(name); len(indices) == 1 {
		values, found = r.Column(indices[0]).(T)
	}
	r.err = first(r.err, require(found, "the column %q is missing or of another type", name))
	return values, found
}

func (r *record) floats(name string) []float64 {
	values, found := column[*array.Float64](r, name)
	if !found {
		return nil
	}
	return copyFloats(values, 0, values.Len())
}

func copyFloats(values *array.Float64, start, end int) []float64 {
	copied := append([]float64{}, values.Float64Values()[start:end]...)
	for i := range copied {
		if values.IsNull(start + i) {
			copied[i] = math.NaN()
		}
	}
	return copied
}
