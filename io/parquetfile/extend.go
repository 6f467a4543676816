package parquetfile

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A Column is an optional column of doubles, 64-bit integers or strings, to add to a file.
type Column struct {
	Name string
	Kind parquet.Kind // Double, Int64 or ByteArray
}

// An Extension copies rows of a file that any program wrote, and adds columns to them.
//
// The library knows only the physical types of the copied columns. The footer gets
// their description from the original, so every type stays as it was, known or not.
type Extension struct {
	original *parquet.File
	added    []Column
}

// groupBytes is about how much of a copy is held in memory.
const groupBytes = 32 << 20

// OpenExtension reads a file's footer.
func OpenExtension(r io.ReaderAt, size int64, added []Column) (*Extension, error) {
	e := &Extension{added: added}
	return e, guarded(func() (err error) {
		if e.original, err = readFooter(r, size); err != nil {
			return err
		}
		return checkPages(r, size, e.original.Metadata())
	})
}

// Names returns the names of the original's top-level columns.
func (e *Extension) Names() (names []string) {
	for _, field := range e.original.Root().Fields() {
		names = append(names, field.Name())
	}
	return names
}

// Write writes the copy, stamped with a format. It calls next for each row, in order,
// which returns the values to add, or nil to leave the row out.
func (e *Extension) Write(w io.Writer, stamp Format, next func() ([]parquet.Value, error)) error {
	out := &sink{Writer: w}
	writer, err := NewWriter[any](out, stamp, struct{}{}, parquet.NewSchema("schema", e.physicalSchema()))
	if err != nil {
		return err
	}
	c := rowCopier{file: writer.file, next: next, firstAdded: len(e.original.Schema().Columns())}
	for _, group := range e.original.RowGroups() {
		if err := guarded(func() error { return c.copyGroup(group) }); err != nil {
			return err
		}
	}
	if err := writer.file.Flush(); err != nil {
		return err
	}
	out.tail = new(bytes.Buffer)
	if err := writer.Close(); err != nil {
		return err
	}
	before, footer, err := cutFooter(out.tail.Bytes())
	if err != nil {
		return err
	}
	e.describe(footer, c.firstAdded)
	encoded, err := encodeFooter(footer)
	if err == nil {
		_, err = w.Write(append(before, encoded...))
	}
	return err
}

type rowCopier struct {
	file       *parquet.GenericWriter[any]
	next       func() ([]parquet.Value, error)
	firstAdded int
	held       int // bytes of the current row group
}

func (c *rowCopier) copyGroup(group parquet.RowGroup) error {
	rows := group.Rows()
	defer rows.Close()
	row := make([]parquet.Row, 1)
	for range group.NumRows() {
		if n, err := rows.ReadRows(row); n == 0 {
			return fmt.Errorf("a row group is damaged: %w", err)
		}
		added, err := c.next()
		if err == nil && added != nil {
			err = c.copyRow(row, added)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *rowCopier) copyRow(row []parquet.Row, added []parquet.Value) error {
	for i, value := range added {
		defined := 1
		if value.IsNull() {
			defined = 0
		}
		row[0] = append(row[0], value.Level(0, defined, c.firstAdded+i))
	}
	for _, value := range row[0] {
		c.held += 8
		if kind := value.Kind(); kind == parquet.ByteArray || kind == parquet.FixedLenByteArray {
			c.held += len(value.ByteArray())
		}
	}
	if _, err := c.file.WriteRows(row); err != nil || c.held < groupBytes {
		return err
	}
	c.held = 0
	return c.file.Flush()
}

// describe gives the copied columns their own types again, and the file its metadata.
func (e *Extension) describe(footer *format.FileMetaData, copied int) {
	original := e.original.Metadata()
	root := original.Schema[0]
	root.NumChildren = footer.Schema[0].NumChildren
	footer.Schema = slices.Concat([]format.SchemaElement{root}, original.Schema[1:],
		footer.Schema[len(original.Schema):])
	// Bounds that were found in the order of a physical type would mislead filters on any other.
	for _, group := range footer.RowGroups {
		for i := range group.Columns[:copied] {
			statistics := &group.Columns[i].MetaData.Statistics
			*statistics = format.Statistics{NullCount: statistics.NullCount}
		}
	}
	for _, entry := range original.KeyValueMetadata {
		var err error
		if entry.Key == arrowSchemaKey {
			entry.Value, err = extendArrowSchema(entry.Value, e.added)
		}
		// Spark would see only the columns that its own entry lists.
		if err == nil && !strings.HasPrefix(entry.Key, "wasl.") && !strings.HasPrefix(entry.Key, "org.apache.spark.") &&
			!strings.Contains(entry.Key, "avro.schema") {
			footer.KeyValueMetadata = append(footer.KeyValueMetadata, entry)
		}
	}
}

func (e *Extension) physicalSchema() parquet.Node {
	elements := e.original.Metadata().Schema
	root, _ := physicalGroup(elements)
	for _, column := range e.added {
		node := map[parquet.Kind]parquet.Node{
			parquet.Double: parquet.Leaf(parquet.DoubleType), parquet.Int64: parquet.Int(64),
			parquet.ByteArray: parquet.String(),
		}[column.Kind]
		root.add(column.Name, parquet.Optional(node))
	}
	return root
}

// An orderedGroup keeps its fields in order, where the library's sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g *orderedGroup) Fields() []parquet.Field { return g.fields }

func (g *orderedGroup) add(name string, node parquet.Node) {
	g.Group[name] = node
	g.fields = append(g.fields, parquet.Group{name: node}.Fields()...)
}

// physicalGroup builds the group that elements begin with, and returns the elements after it.
func physicalGroup(elements []format.SchemaElement) (*orderedGroup, []format.SchemaElement) {
	group, rest := &orderedGroup{Group: parquet.Group{}}, elements[1:]
	for range elements[0].NumChildren.V {
		element := rest[0]
		var node parquet.Node
		if element.NumChildren.V > 0 || !element.Type.Valid {
			node, rest = physicalGroup(rest)
		} else {
			node, rest = parquet.Leaf(physicalType(element)), rest[1:]
		}
		switch element.RepetitionType.V {
		case format.Optional:
			node = parquet.Optional(node)
		case format.Repeated:
			node = parquet.Repeated(node)
		}
		group.add(element.Name, node)
	}
	return group, rest
}

func physicalType(element format.SchemaElement) parquet.Type {
	if element.Type.V == format.FixedLenByteArray {
		return parquet.FixedLenByteArrayType(int(element.TypeLength.V))
	}
	return map[format.Type]parquet.Type{
		format.Boolean: parquet.BooleanType, format.Int32: parquet.Int32Type, format.Int64: parquet.Int64Type,
		format.Int96: parquet.Int96Type, format.Float: parquet.FloatType, format.Double: parquet.DoubleType,
		format.ByteArray: parquet.ByteArrayType,
	}[element.Type.V]
}
