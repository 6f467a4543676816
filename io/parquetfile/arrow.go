package parquetfile

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"slices"

	flatbuffers "github.com/google/flatbuffers/go"
	"github.com/parquet-go/parquet-go"
)

// arrowSchemaKey is the entry in which Arrow's writers keep what Parquet's types
// cannot say, such as time zones and categories. It must list every column.
const arrowSchemaKey = "ARROW:schema"

// The numbers of the fields that are used here, as Arrow's Message.fbs and Schema.fbs have them.
const (
	messageVersion, messageHeaderType, messageHeader = 0, 1, 2
	schemaFields, schemaMetadata                     = 1, 2

	fieldName, fieldNullable, fieldTypeType, fieldType, fieldChildren = 0, 1, 2, 3, 5
)

// The members of their unions and enumerations.
const (
	headerIsSchema                       = 1
	typeIsInt, typeIsFloat, typeIsString = 2, 3, 5
	doublePrecision                      = 2
)

// continuation precedes a message's length, except in files from before 2019.
const continuation = "\xff\xff\xff\xff"

// extendArrowSchema adds columns to an encoded schema. The new message holds the
// whole of the old one and points into it, so the old fields need not be understood.
func extendArrowSchema(encoded string, added []Column) (extended string, err error) {
	framed, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return "", err
	}
	err = guarded(func() error {
		message := extendMessage(bytes.TrimPrefix(framed, []byte(continuation))[lengthBytes:], added)
		message = append(message, make([]byte, -len(message)&7)...) // to a multiple of eight
		framed = append(binary.LittleEndian.AppendUint32([]byte(continuation), uint32(len(message))), message...)
		return nil
	})
	return base64.StdEncoding.EncodeToString(framed), err
}

func extendMessage(old []byte, added []Column) []byte {
	b := flatbuffers.NewBuilder(len(old))
	b.Prep(8, len(old))
	for _, c := range slices.Backward(old) {
		b.PlaceByte(c)
	}
	oldStart := b.Offset() // a builder counts from the end
	message := flatbuffers.Table{Bytes: old, Pos: flatbuffers.GetUOffsetT(old)}
	schema := flatbuffers.Table{Bytes: old, Pos: target(message, messageHeader)}

	var fields []flatbuffers.UOffsetT
	vector := target(schema, schemaFields)
	for i := range schema.GetUint32(vector) {
		fields = append(fields, oldStart-schema.Indirect(vector+flatbuffers.UOffsetT(1+i)*flatbuffers.SizeUOffsetT))
	}
	for _, column := range added {
		fields = append(fields, buildField(b, column))
	}
	fieldVector := buildVector(b, fields)
	b.StartObject(schemaMetadata + 1)
	b.PrependUOffsetTSlot(schemaFields, fieldVector, 0)
	if metadata := target(schema, schemaMetadata); metadata != 0 {
		b.PrependUOffsetTSlot(schemaMetadata, oldStart-metadata, 0)
	}
	header := b.EndObject()
	b.StartObject(messageHeader + 1)
	b.PrependInt16Slot(messageVersion, message.GetInt16Slot(slotOf(messageVersion), 0), 0)
	b.PrependByteSlot(messageHeaderType, headerIsSchema, 0)
	b.PrependUOffsetTSlot(messageHeader, header, 0)
	b.Finish(b.EndObject())
	return b.FinishedBytes()
}

// slotOf returns the place of a field in a table's directory, after the directory's two sizes.
func slotOf(field int) flatbuffers.VOffsetT {
	return flatbuffers.VOffsetT(2+field) * flatbuffers.SizeVOffsetT
}

// target returns the position of what a table's field points to, or 0 if the table lacks the field.
func target(table flatbuffers.Table, field int) flatbuffers.UOffsetT {
	offset := flatbuffers.UOffsetT(table.Offset(slotOf(field)))
	if offset == 0 {
		return 0
	}
	return table.Indirect(table.Pos + offset)
}

func buildVector(b *flatbuffers.Builder, tables []flatbuffers.UOffsetT) flatbuffers.UOffsetT {
	b.StartVector(flatbuffers.SizeUOffsetT, len(tables), flatbuffers.SizeUOffsetT)
	for _, table := range slices.Backward(tables) {
		b.PrependUOffsetT(table)
	}
	return b.EndVector(len(tables))
}

func buildField(b *flatbuffers.Builder, column Column) flatbuffers.UOffsetT {
	name, children := b.CreateString(column.Name), buildVector(b, nil)
	var kind byte = typeIsString
	b.StartObject(2)
	switch column.Kind {
	case parquet.Int64:
		kind = typeIsInt
		b.PrependInt32Slot(0, 64, 0)      // bits
		b.PrependBoolSlot(1, true, false) // signed
	case parquet.Double:
		kind = typeIsFloat
		b.PrependInt16Slot(0, doublePrecision, 0)
	}
	details := b.EndObject()
	b.StartObject(fieldChildren + 1)
	b.PrependUOffsetTSlot(fieldName, name, 0)
	b.PrependBoolSlot(fieldNullable, true, false)
	b.PrependByteSlot(fieldTypeType, kind, 0)
	b.PrependUOffsetTSlot(fieldType, details, 0)
	b.PrependUOffsetTSlot(fieldChildren, children, 0)
	return b.EndObject()
}
